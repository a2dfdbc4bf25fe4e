using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Vehicles.Bridge;

/// <summary>What a bridge needs to know of its mission; commands bring the rest.</summary>
/// <param name="VehicleId">Which vehicle it flies.</param>
/// <param name="Capacity">The energy of a full battery. A mission that gives none is told percentages.</param>
/// <param name="Start">The place that altitudes above home are measured from.</param>
internal sealed record BridgeMission(string VehicleId, double Capacity, GeoPoint Start)
{
    private const double PercentCapacity = 100;

    /// <summary>The other places from which the vehicle may take off.</summary>
    public IReadOnlyList<GeoPoint> OtherSites { get; init; } = [];

    public bool FollowsTerrain { get; init; }

    /// <summary>For the vehicle named, or else the mission's only one.</summary>
    public static BridgeMission Of(MissionSpec spec, string? vehicleId)
    {
        var definition = MissionDefinition.Reread(spec.Clone());
        if (spec.Assignment is not null)
            throw new InvalidInputException("--mission", "is an assignment, whose timetable the bridge cannot keep");
        var vehicleIds = definition.Mission.VehicleIds.ToList();
        var vehicle = FindVehicle(vehicleIds, vehicleId);
        var start = Math.Max(0, definition.Mission.VehicleAtStart(vehicle).Node);
        var places = PlacesOf(spec, definition);

        // A grid's altitude is that of flight, and says nothing of the ground.
        var ground = spec.Patrol is null
            ? new GeoPoint(definition.PlaceOf(start)) { AltitudeM = 0 }
            : definition.PlaceOf(start)!;
        var model = definition.Mission.GuardOf(vehicle).Model;
        var capacity = model.HasBattery ? model.Capacity : PercentCapacity;
        var depots = spec.Patrol is { } patrol
            ? Enumerable.Range(0, patrol.Nodes.Count).Where(node => patrol.Nodes[node].Recharge is not null)
            : definition.Problem!.Ground!.Stations.Where(model.IsDepot);

        bool IsTerrainTarget(GeoPoint place, int node) =>
            place.AltitudeFrame == AltitudeFrame.Terrain && spec.Patrol?.Nodes[node].Reward is not 0;
        return new BridgeMission(vehicleIds[vehicle], capacity, ground)
        {
            OtherSites = [.. depots.Where(node => node != start).Select(node => definition.PlaceOf(node)!)],
            FollowsTerrain = places.Where(IsTerrainTarget).Any(),
        };
    }

    private static int FindVehicle(List<string> vehicleIds, string? wanted)
    {
        if (wanted is null)
        {
            if (vehicleIds.Count != 1)
                throw new InvalidInputException("--vehicle", "is required, as the mission has several");
            return 0;
        }
        var index = vehicleIds.IndexOf(wanted);
        if (index < 0)
            throw new InvalidInputException("--vehicle", $"the mission has no vehicle {Fields.Quote(wanted)}");
        return index;
    }

    /// <summary>Every node's position. A grid's cells all have one or none does, so its first stands for all.</summary>
    private static List<GeoPoint> PlacesOf(MissionSpec spec, MissionDefinition definition)
    {
        var isGrid = spec.Search is not null || spec.Coverage is not null;
        var count = spec.Patrol?.Nodes.Count ?? (isGrid ? 1 : definition.Problem!.NodeCount);
        var places = new List<GeoPoint>();
        for (var node = 0; node < count; node++)
        {
            if (definition.PlaceOf(node) is not { } place)
            {
                var id = Fields.Quote(definition.Mission.NodeId(node));
                throw new InvalidInputException(
                    "--mission",
                    $"node {id} has no position, so an autopilot cannot fly there"
                );
            }
            places.Add(place);
        }
        return places;
    }
}
