using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>What a ground station's file does not say about the vehicle and the day. It overrides a mission file too.</summary>
internal sealed record ImportOptions(
    double? CapacityWh = null,
    double? WhPerKm = null,
    double? Uncertainty = null,
    double? ReservePercent = null
)
{
    /// <summary>Further settings, each with its flag's name and whether it applies only to free flight.</summary>
    public IReadOnlyList<(string Flag, bool NeedsFreeFlight, Action<Patrol> Apply)> Settings { get; init; } = [];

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

    /// <summary>A full battery stays full, and a full refill stays one.</summary>
    public void ApplyTo(MissionSpec spec)
    {
        if (spec.Patrol is { Vehicles.Count: > 0 } patrol)
            ApplyTo(patrol);
        else if (
            spec.Patrol is null
            && (
                (CapacityWh ?? WhPerKm ?? Uncertainty ?? ReservePercent) is not null
                || Settings.Count + Depots.Count > 0
            )
        )
        {
            throw new InvalidInputException(
                Settings.Count > 0 ? Settings[0].Flag : "the energy flags",
                "only a patrol has a battery to set"
            );
        }

        Kinds.ApplyTo(spec);
    }

    private void ApplyTo(Patrol patrol)
    {
        var forFreeFlight =
            WhPerKm is not null ? "--wh-per-km"
            : Uncertainty is not null ? "--uncertainty"
            : Depots.Count > 0 ? "--depot"
            : Settings.FirstOrDefault(setting => setting.NeedsFreeFlight).Flag;
        if (forFreeFlight is not null && patrol.Edges.Count > 0)
            throw new InvalidInputException(forFreeFlight, "does not apply: this mission's edges have their own costs");

        var largest = patrol.Vehicles.Max(vehicle => vehicle.Capacity);
        foreach (
            var node in patrol.Nodes.Where(node =>
                CapacityWh > largest && node.Recharge is { HasMax: false } gain && gain.Mean >= largest
            )
        )
        {
            node.Recharge.Mean = Math.Max(node.Recharge.Mean, CapacityWh!.Value);
        }

        foreach (var vehicle in patrol.Vehicles)
        {
            if (CapacityWh is { } capacity)
            {
                (vehicle.Energy, vehicle.Capacity, largest) = (
                    !vehicle.HasEnergy || vehicle.Energy == vehicle.Capacity ? capacity : vehicle.Energy,
                    capacity,
                    capacity
                );
            }

            if (WhPerKm is { } perKm)
                ((vehicle.EnergyModel ??= new()).WhPerKm, vehicle.EnergyModel.CruisePowerW) = (perKm, 0);
            if (Uncertainty is { } uncertainty)
                (vehicle.EnergyModel ??= new()).Uncertainty = uncertainty;
        }
        if (ReservePercent is { } percent)
            (patrol.Safety ??= new Safety()).Reserve = percent * patrol.Vehicles.Min(vehicle => vehicle.Capacity) / 100;

        foreach (var site in patrol.Nodes.Where(node => DepotsFromRallyPoints && node.Landing))
            site.Recharge ??= new() { Mean = largest };
        foreach (var place in Depots)
        {
            var id = Enumerable
                .Range(1, int.MaxValue)
                .Select(number => $"depot{number}")
                .First(free => patrol.Nodes.All(node => node.Id != free));
            patrol.Nodes.Add(
                new Node
                {
                    Id = id,
                    Geo = place,
                    Recharge = new() { Mean = largest },
                }
            );
        }
        foreach (var setting in Settings)
            setting.Apply(patrol);
    }
}
