using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>A change to a patrol that a flag asks for.</summary>
/// <param name="Flag">The flag's name.</param>
/// <param name="NeedsFreeFlight">Whether it is refused for a mission with edges.</param>
/// <param name="Apply">Makes the change.</param>
internal sealed record PatrolSetting(string Flag, bool NeedsFreeFlight, Action<Patrol> Apply);

/// <summary>
/// What a ground station's file does not say about the vehicle and the day. It overrides a mission file too.
/// </summary>
internal sealed record ImportOptions(
    double? CapacityWh = null,
    double? WhPerKm = null,
    double? Uncertainty = null,
    double? ReservePercent = null
)
{
    /// <summary>Further settings, which are applied last.</summary>
    public IReadOnlyList<PatrolSetting> Settings { get; init; } = [];

    /// <summary>Where there are chargers besides home.</summary>
    public IReadOnlyList<GeoPoint> Depots { get; init; } = [];

    public KindOptions Kinds { get; init; } = new();

    public bool DepotsFromRallyPoints { get; init; }

    public bool Gives(string flag) => Settings.Any(setting => setting.Flag == flag);

    public void Check()
    {
        Require.Positive(CapacityWh ?? 1, "--capacity-wh");
        Require.Positive(WhPerKm ?? 1, "--wh-per-km");
        Require.Between(Uncertainty ?? 0, 0, 1, "--uncertainty");
        Require.Between(ReservePercent ?? 0, 0, 99, "--reserve-percent");
        if (WhPerKm is not null && Gives("--cruise-power-w"))
            throw new InvalidInputException("--cruise-power-w", "give this or --wh-per-km, not both");
    }

    public void ApplyTo(MissionSpec spec)
    {
        if (spec.Patrol is null)
            RefusePatrolFlags();
        else if (spec.Patrol.Vehicles.Count > 0)
            ApplyTo(spec.Patrol);
        Kinds.ApplyTo(spec);
    }

    private static string FreeDepotId(Patrol patrol)
    {
        var number = 1;
        while (patrol.Nodes.Any(node => node.Id == $"depot{number}"))
            number++;
        return $"depot{number}";
    }

    /// <summary>A full battery stays full, and a full refill stays one.</summary>
    private static void SetCapacity(Patrol patrol, double capacity)
    {
        var largest = patrol.Vehicles.Max(vehicle => vehicle.Capacity);
        foreach (var node in patrol.Nodes)
        {
            if (capacity > largest && node.Recharge is { HasMax: false } refill && refill.Mean >= largest)
                refill.Mean = Math.Max(refill.Mean, capacity);
        }
        foreach (var vehicle in patrol.Vehicles)
        {
            if (!vehicle.HasEnergy || vehicle.Energy == vehicle.Capacity)
                vehicle.Energy = capacity;
            vehicle.Capacity = capacity;
        }
    }

    private void RefusePatrolFlags()
    {
        var setsEnergy = (CapacityWh ?? WhPerKm ?? Uncertainty ?? ReservePercent) is not null;
        if (setsEnergy || Settings.Count > 0 || Depots.Count > 0)
        {
            var flag = Settings.Count > 0 ? Settings[0].Flag : "the energy flags";
            throw new InvalidInputException(flag, "only a patrol has a battery to set");
        }
    }

    private void ApplyTo(Patrol patrol)
    {
        if (patrol.Edges.Count > 0 && FirstFreeFlightFlag() is { } flag)
            throw new InvalidInputException(flag, "does not apply: this mission's edges have their own costs");

        if (CapacityWh is { } capacity)
            SetCapacity(patrol, capacity);
        foreach (var vehicle in patrol.Vehicles)
            SetEnergyModel(vehicle);
        if (ReservePercent is { } percent)
        {
            patrol.Safety ??= new Safety();
            patrol.Safety.Reserve = percent * patrol.Vehicles.Min(vehicle => vehicle.Capacity) / 100;
        }
        AddDepots(patrol);
        foreach (var setting in Settings)
            setting.Apply(patrol);
    }

    private string? FirstFreeFlightFlag()
    {
        if (WhPerKm is not null)
            return "--wh-per-km";
        if (Uncertainty is not null)
            return "--uncertainty";
        if (Depots.Count > 0)
            return "--depot";
        return Settings.FirstOrDefault(setting => setting.NeedsFreeFlight)?.Flag;
    }

    private void SetEnergyModel(PatrolVehicle vehicle)
    {
        if (WhPerKm is { } perKm)
        {
            vehicle.EnergyModel ??= new();
            vehicle.EnergyModel.WhPerKm = perKm;
            vehicle.EnergyModel.CruisePowerW = 0;
        }
        if (Uncertainty is { } uncertainty)
        {
            vehicle.EnergyModel ??= new();
            vehicle.EnergyModel.Uncertainty = uncertainty;
        }
    }

    /// <summary>Each new depot refills the largest battery.</summary>
    private void AddDepots(Patrol patrol)
    {
        var largest = patrol.Vehicles.Max(vehicle => vehicle.Capacity);
        if (DepotsFromRallyPoints)
        {
            foreach (var site in patrol.Nodes.Where(node => node.Landing))
                site.Recharge ??= new() { Mean = largest };
        }
        foreach (var place in Depots)
            patrol.Nodes.Add(
                new Node
                {
                    Id = FreeDepotId(patrol),
                    Geo = place,
                    Recharge = new() { Mean = largest },
                }
            );
    }
}
