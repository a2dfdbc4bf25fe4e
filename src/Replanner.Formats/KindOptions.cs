using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>What a map or table does not say about a mission other than a patrol, and how many vehicles any mission has. It overrides a mission file too.</summary>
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
        var misplaced =
            Kind is not null && Kind != kind ? "--kind"
            : spec.Search is null && (Horizon, Alpha, IsStrict, Stations.Count) != (null, null, false, 0)
                ? Horizon is not null ? "--horizon"
                    : Alpha is not null ? "--alpha"
                    : IsStrict ? "--strict"
                    : "--station"
            : spec is { Search: null, Coverage: null } && (Origin, CellSizeM) != (null, null)
                ? Origin is null ? "--cell-size-m"
                    : "--origin"
            : spec.Assignment is null && SensorRadiusM is not null ? "--sensor-radius-m"
            : spec.Assignment is not null && Vehicles is not null ? "--vehicles"
            : null;
        if (misplaced is not null)
            throw new InvalidInputException(misplaced, $"does not apply: this mission's kind is {kind}");

        Resize(spec.Patrol?.Vehicles, Vehicles, vehicle => vehicle.Id, (first, id) => new(first) { Id = id });
        Resize(spec.Coverage?.Vehicles, Vehicles, vehicle => vehicle.Id, (first, id) => new(first) { Id = id });
        Resize(spec.Recon?.Vehicles, Vehicles, vehicle => vehicle.Id, (_, id) => new() { Id = id });
        spec.Assignment?.SensorRadiusM = SensorRadiusM ?? spec.Assignment.SensorRadiusM;
        spec.Coverage?.Ground = Placed(spec.Coverage.Ground);
        if (spec.Search is not { } search)
            return;
        Resize(
            search.Vehicles,
            Vehicles ?? (Stations.Count > search.Vehicles.Count ? Stations.Count : null),
            vehicle => vehicle.Id,
            (first, id) => new(first) { Id = id }
        );
        foreach (var (index, vehicle) in search.Vehicles.Index().Where(_ => Stations.Count > 0))
            vehicle.Station = Stations[index % Stations.Count];
        (search.Horizon, search.Strict, search.Ground) = (
            Horizon ?? search.Horizon,
            search.Strict || IsStrict,
            Placed(search.Ground)
        );
        if (Alpha is { } alpha)
            search.Alpha = alpha;
    }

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

    private GridGround? Placed(GridGround? ground)
    {
        ground = CellSizeM is { } metres ? new GridGround { Origin = ground?.Origin, CellSizeM = metres } : ground;
        if (Origin is not null)
            (ground ?? throw new InvalidInputException("--origin", "needs --cell-size-m")).Origin = Origin;
        return ground?.Origin is not null ? ground
            : CellSizeM is null ? null
            : throw new InvalidInputException("--cell-size-m", "needs --origin");
    }
}
