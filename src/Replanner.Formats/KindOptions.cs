using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>
/// What a map or table does not say about a mission other than a patrol, and how many vehicles any mission has. It
/// overrides a mission file too.
/// </summary>
internal sealed record KindOptions
{
    /// <summary>What a table of numbers is; a patrol's files need no such word.</summary>
    public string? Kind { get; init; }

    /// <summary>The first vehicle is copied until there are so many.</summary>
    public int? Vehicles { get; init; }

    public uint? Horizon { get; init; }

    public double? Alpha { get; init; }

    public bool IsStrict { get; init; }

    /// <summary>One for each vehicle, in turn.</summary>
    public IReadOnlyList<string> Stations { get; init; } = [];

    public GeoPoint? Origin { get; init; }

    public double? CellSizeM { get; init; }

    public double? SensorRadiusM { get; init; }

    public bool SaysAssignment => Kind == "assignment" || (Kind is null && SensorRadiusM is not null);

    public bool SaysSearch => Kind == "search" || (Kind is null && Horizon is not null);

    public void ApplyTo(MissionSpec spec)
    {
        var kind = spec.KindName();
        if (FirstMisplacedFlag(spec, kind) is { } misplaced)
            throw new InvalidInputException(misplaced, $"does not apply: this mission's kind is {kind}");

        Resize(spec.Patrol?.Vehicles, Vehicles, vehicle => vehicle.Id, (first, id) => new(first) { Id = id });
        Resize(spec.Recon?.Vehicles, Vehicles, vehicle => vehicle.Id, (first, id) => new(first) { Id = id });
        if (spec.Assignment is { } assignment && SensorRadiusM is { } radius)
            assignment.SensorRadiusM = radius;
        if (spec.Coverage is { } coverage)
            ApplyTo(coverage);
        if (spec.Search is { } search)
            ApplyTo(search);
    }

    private string? FirstMisplacedFlag(MissionSpec spec, string kind)
    {
        var isSearch = spec.Search is not null;
        var isGrid = isSearch || spec.Coverage is not null;
        var isAssignment = spec.Assignment is not null;
        (string Flag, bool IsGiven, bool Applies)[] flags =
        [
            ("--kind", Kind is not null, Kind == kind),
            ("--horizon", Horizon is not null, isSearch),
            ("--alpha", Alpha is not null, isSearch),
            ("--strict", IsStrict, isSearch),
            ("--station", Stations.Count > 0, isGrid),
            ("--origin", Origin is not null, isGrid),
            ("--cell-size-m", CellSizeM is not null, isGrid),
            ("--sensor-radius-m", SensorRadiusM is not null, isAssignment),
            ("--vehicles", Vehicles is not null, !isAssignment),
        ];
        return flags.FirstOrDefault(flag => flag.IsGiven && !flag.Applies).Flag;
    }

    private void ApplyTo(Coverage coverage)
    {
        var count = Vehicles ?? Math.Max(Stations.Count, coverage.Vehicles.Count);
        Resize(coverage.Vehicles, count, vehicle => vehicle.Id, (first, id) => new(first) { Id = id });
        if (Stations.Count > 0)
        {
            foreach (var (index, vehicle) in coverage.Vehicles.Index())
                vehicle.Station = Stations[index % Stations.Count];
        }
        coverage.Ground = Placed(coverage.Ground);
    }

    private void ApplyTo(Search search)
    {
        var count = Vehicles ?? Math.Max(Stations.Count, search.Vehicles.Count);
        Resize(search.Vehicles, count, vehicle => vehicle.Id, (first, id) => new(first) { Id = id });
        if (Stations.Count > 0)
        {
            foreach (var (index, vehicle) in search.Vehicles.Index())
                vehicle.Station = Stations[index % Stations.Count];
        }
        search.Horizon = Horizon ?? search.Horizon;
        search.Strict |= IsStrict;
        search.Ground = Placed(search.Ground);
        if (Alpha is { } alpha)
            search.Alpha = alpha;
    }

    /// <summary>Drops the last vehicles, or adds copies of the first under the free ids from "v2" on.</summary>
    private static void Resize<T>(IList<T>? vehicles, int? count, Func<T, string> idOf, Func<T, string, T> copy)
    {
        while (vehicles?.Count > count)
            vehicles.RemoveAt(vehicles.Count - 1);
        for (var number = 2; vehicles is [var first, ..] && vehicles.Count < count; number++)
        {
            if (vehicles.All(vehicle => idOf(vehicle) != $"v{number}"))
                vehicles.Add(copy(first, $"v{number}"));
        }
    }

    /// <summary>The ground with the flags applied; null if nothing ties the grid to a place.</summary>
    private GridGround? Placed(GridGround? ground)
    {
        if (CellSizeM is { } metres)
            ground = new GridGround { Origin = ground?.Origin, CellSizeM = metres };
        if (Origin is not null)
        {
            if (ground is null)
                throw new InvalidInputException("--origin", "needs --cell-size-m");
            ground.Origin = Origin;
        }

        if (ground?.Origin is not null)
            return ground;
        if (CellSizeM is not null)
            throw new InvalidInputException("--cell-size-m", "needs --origin");
        return null;
    }
}
