using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>What a flag is about, which decides the missions that it applies to.</summary>
internal enum SettingScope
{
    /// <summary>The fence, the wind or the limit on risk.</summary>
    Mission,

    /// <summary>The vehicles' batteries and costs. A vehicle that has no battery is given one.</summary>
    Battery,

    /// <summary>Something that only a patrol has.</summary>
    Patrol,
}

/// <summary>A change to a mission that a flag asks for.</summary>
/// <param name="Flag">The flag's name.</param>
/// <param name="Scope">What it is about.</param>
/// <param name="NeedsFreeFlight">Whether it is refused for a patrol with edges.</param>
/// <param name="Apply">Makes the change.</param>
internal sealed record MissionSetting(string Flag, SettingScope Scope, bool NeedsFreeFlight, Action<MissionSpec> Apply);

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
    public const string AcceptChangesFlag = "--accept-changes";
    public const string OffValueFlag = "--off-value";
    public const string NoFlyFlag = "--no-fly";
    public const string FenceFlag = "--fence";

    /// <summary>Further settings, which are applied last.</summary>
    public IReadOnlyList<MissionSetting> Settings { get; init; } = [];

    /// <summary>Where there are chargers besides home.</summary>
    public IReadOnlyList<GeoPoint> Depots { get; init; } = [];

    /// <summary>The paths of files whose every shape is to be stayed out of.</summary>
    public IReadOnlyList<string> NoFlyFiles { get; init; } = [];

    /// <summary>The paths of files whose shapes together are to be stayed in.</summary>
    public IReadOnlyList<string> FenceFiles { get; init; } = [];

    public KindOptions Kinds { get; init; } = new();

    public bool DepotsFromRallyPoints { get; init; }

    /// <summary>Whether what would change the flight may be left out, with a note, in place of being refused.</summary>
    public bool AcceptsChanges { get; init; }

    /// <summary>The value at which an output is off, by a name such as "servo9".</summary>
    public IReadOnlyDictionary<string, double> OffValues { get; init; } = new Dictionary<string, double>();

    /// <summary>If the files are to be read and planned within one time limit: that limit.</summary>
    public double? TimeLimitSeconds { get; init; }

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

    /// <param name="spec">Is changed.</param>
    /// <param name="notes">Gets what had to be assumed.</param>
    public void ApplyTo(MissionSpec spec, List<string> notes)
    {
        if (spec.Patrol is { } patrol)
        {
            if (patrol.Vehicles.Count > 0)
                ApplyToPatrol(spec);
            Kinds.ApplyTo(spec);
            return;
        }

        // These come first, as they may be what ties a grid to the ground.
        Kinds.ApplyTo(spec);
        if (spec.ProblemCase != MissionSpec.ProblemOneofCase.None)
            ApplyToOtherKind(spec, notes);
    }

    private static IEnumerable<string> FreeDepotIds(Patrol patrol)
    {
        var taken = patrol.Nodes.Select(node => node.Id).ToHashSet();
        for (var number = 1; ; number++)
        {
            if (!taken.Contains($"depot{number}"))
                yield return $"depot{number}";
        }
    }

    /// <summary>A depot that fills the largest battery also fills one of a new capacity.</summary>
    private static void KeepRefillsFull(Patrol patrol, double capacity)
    {
        var largest = patrol.Vehicles.Max(vehicle => vehicle.Capacity);
        foreach (var node in patrol.Nodes)
        {
            if (capacity > largest && node.Recharge is { HasMax: false } refill && refill.Mean >= largest)
                refill.Mean = Math.Max(refill.Mean, capacity);
        }
    }

    /// <summary>What a mission other than a patrol lacks to be tied to the ground; null if it is.</summary>
    private static string? MissingPositions(MissionSpec spec) =>
        spec switch
        {
            { Search.Ground: null } or { Coverage.Ground: null } =>
                "needs the grid to be tied to the ground; give --origin and --cell-size-m",
            { Recon: { } recon } when recon.Nodes.Any(node => node.Geo is null) =>
                "needs positions; give every node its geo in the mission file",
            { Assignment: { } assignment } when assignment.Sites.Any(site => site.Geo is null) =>
                "needs positions; give every site its geo in the mission file",
            _ => null,
        };

    private void ApplyToPatrol(MissionSpec spec)
    {
        var patrol = spec.Patrol;
        if (patrol.Edges.Count > 0 && FirstFreeFlightFlag() is { } flag)
            throw new InvalidInputException(flag, "does not apply: this mission's edges have their own costs");

        if (CapacityWh is { } capacity)
            KeepRefillsFull(patrol, capacity);
        SetBatteries(new FlightFields(spec));
        AddDepots(patrol);
        ApplySettings(spec);
    }

    private void ApplyToOtherKind(MissionSpec spec, List<string> notes)
    {
        if ((Depots.Count > 0 ? "--depot" : FirstFlagOf(SettingScope.Patrol)) is { } patrolFlag)
            throw new InvalidInputException(patrolFlag, $"does not apply: this mission's kind is {spec.KindName()}");

        var batteryFlag = FirstBatteryFlag();
        if ((batteryFlag ?? FirstFlagOf(SettingScope.Mission)) is not { } flag)
            return;
        if (MissingPositions(spec) is { } missing)
            throw new InvalidInputException(flag, missing);
        if (batteryFlag is not null && spec.Assignment is { Options.Count: > 0 })
            throw new InvalidInputException(flag, "does not apply: this assignment has options, and no vehicles");

        var flight = new FlightFields(spec);
        if (batteryFlag is not null && flight.Vehicles.Count > 0)
        {
            AssumeMissingBatteries(spec, flight, notes);
            SetBatteries(flight);
        }
        if (Gives("--wind-speed") && !flight.HasAnyBattery)
            notes.Add("the wind changes nothing, as no vehicle has a battery; give --capacity-wh");
        ApplySettings(spec);
    }

    private string? FirstFlagOf(SettingScope scope) => Settings.FirstOrDefault(setting => setting.Scope == scope)?.Flag;

    private string? FirstBatteryFlag() =>
        this switch
        {
            { CapacityWh: not null } => "--capacity-wh",
            { WhPerKm: not null } => "--wh-per-km",
            { Uncertainty: not null } => "--uncertainty",
            { ReservePercent: not null } => "--reserve-percent",
            _ => FirstFlagOf(SettingScope.Battery),
        };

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

    /// <summary>A mission that had a battery keeps its own reserve, even if that is none.</summary>
    private void AssumeMissingBatteries(MissionSpec spec, FlightFields flight, List<string> notes)
    {
        var assumed = new AssumedBattery(this);
        var needsReserve = !flight.HasAnyBattery && flight.Safety is null or { Reserve: 0 };
        foreach (var vehicle in flight.Vehicles)
        {
            if (vehicle.Capacity == 0)
                vehicle.Capacity = assumed.CapacityWh();
            vehicle.Model ??= assumed.Model(needsSpeed: spec.Assignment is null);
        }
        if (needsReserve)
            flight.EnsureSafety().Reserve = assumed.ReserveWh(flight.Vehicles.Min(vehicle => vehicle.Capacity));
        assumed.AddNoteTo(notes);
    }

    private void SetBatteries(FlightFields flight)
    {
        foreach (var vehicle in flight.Vehicles)
            SetBattery(vehicle);
        if (ReservePercent is { } percent)
            flight.EnsureSafety().Reserve = percent * flight.Vehicles.Min(vehicle => vehicle.Capacity) / 100;
    }

    private void SetBattery(VehicleFields vehicle)
    {
        if (CapacityWh is { } capacity)
        {
            // A full battery stays full.
            if (vehicle.Energy == vehicle.Capacity)
                vehicle.Energy = capacity;
            vehicle.Capacity = capacity;
        }
        if (WhPerKm is { } perKm)
        {
            var model = vehicle.EnsureModel();
            model.WhPerKm = perKm;
            model.CruisePowerW = 0;
        }
        if (Uncertainty is { } uncertainty)
            vehicle.EnsureModel().Uncertainty = uncertainty;
    }

    private void ApplySettings(MissionSpec spec)
    {
        foreach (var setting in Settings)
            setting.Apply(spec);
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
        foreach (var (place, id) in Depots.Zip(FreeDepotIds(patrol)))
        {
            patrol.Nodes.Add(
                new Node
                {
                    Id = id,
                    Geo = place,
                    Recharge = new() { Mean = largest },
                }
            );
        }
    }
}
