using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Vehicles.Bridge;

/// <summary>What a bridge needs to know of its mission; commands bring the rest.</summary>
/// <param name="VehicleId">Which vehicle it flies.</param>
/// <param name="Capacity">The energy of a full battery. Only a patrol has one; any other kind is told percentages.</param>
/// <param name="Start">The place that altitudes above home are measured from.</param>
internal sealed record Briefing(string VehicleId, double Capacity, GeoPoint Start)
{
    /// <summary>The other places from which it may take off.</summary>
    public IReadOnlyList<GeoPoint> OtherSites { get; init; } = [];

    public bool FollowsTerrain { get; init; }

    /// <summary>For the vehicle named, or else the mission's only one.</summary>
    public static Briefing Of(MissionSpec spec, string? vehicleId)
    {
        var definition = MissionDefinition.Reread(spec.Clone());
        if (spec.Assignment is not null)
            throw new InvalidInputException("--mission", "is an assignment, whose timetable the bridge cannot keep");
        var ids = definition.Mission.VehicleIds.ToList();
        vehicleId ??= ids is [var only]
            ? only
            : throw new InvalidInputException("--vehicle", "is required, as the mission has several");
        var index = ids.IndexOf(vehicleId) is >= 0 and var found
            ? found
            : throw new InvalidInputException("--vehicle", $"the mission has no vehicle {Fields.Quote(vehicleId)}");
        var start = Math.Max(0, definition.Mission.NodeOf(index));
        var nodes = Enumerable
            .Range(
                0,
                spec.Patrol?.Nodes.Count
                    ?? (spec is { Search: null, Coverage: null } ? definition.Problem!.NodeCount : 1)
            )
            .ToList();
        if (nodes.FindIndex(node => definition.PlaceOf(node) is null) is >= 0 and var nowhere)
        {
            throw new InvalidInputException(
                "--mission",
                $"node {Fields.Quote(definition.Mission.NodeId(nowhere))} has no position, so an autopilot cannot fly there"
            );
        }

        // A grid's altitude is that of flight, and says nothing of the ground.
        var ground = spec.Patrol is null
            ? new GeoPoint(definition.PlaceOf(start)) { AltitudeM = 0 }
            : definition.PlaceOf(start)!;
        return new Briefing(vehicleId, spec.Patrol?.Vehicles[index].Capacity ?? 100, ground)
        {
            OtherSites =
            [
                .. spec.Patrol?.Nodes.Where((node, i) => node.Recharge is not null && i != start)
                    .Select(node => node.Geo)
                    ?? [],
            ],
            FollowsTerrain = nodes.Exists(node =>
                definition.PlaceOf(node)!.AltitudeFrame == AltitudeFrame.Terrain
                && spec.Patrol?.Nodes[node].Reward is not 0
            ),
        };
    }
}
