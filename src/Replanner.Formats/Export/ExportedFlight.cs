using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Export;

/// <summary>One sortie of a plan, from take-off to landing, with every point that it flies through.</summary>
internal sealed record ExportedFlight(
    string VehicleId,
    Node From,
    List<(Waypoint Point, double HoldSeconds)> Points,
    Node To
)
{
    // Above home, for a flight with no point between its take-off and its landing.
    private const double DefaultTakeOffMetres = 30;

    public IEnumerable<GeoPoint> Track => [From.Geo, .. Points.Select(stop => stop.Point.Geo), To.Geo];

    public static List<ExportedFlight> Of(Plan plan, Patrol patrol)
    {
        if (patrol.Nodes.FirstOrDefault(node => node.Geo is null) is { } unplaced)
        {
            throw new InvalidInputException(
                "export",
                $"node \"{unplaced.Id}\" has no position, so the mission cannot be put on a map"
            );
        }

        var nodes = patrol.Nodes.ToDictionary(node => node.Id);
        return [.. plan.Routes.Where(route => route.Steps.Count > 0).SelectMany(route => Of(route, nodes, patrol))];
    }

    private static List<ExportedFlight> Of(Route route, Dictionary<string, Node> nodes, Patrol patrol)
    {
        // A step that stays at the same node is no flight.
        var steps = route.Steps.Where((step, i) => i == 0 || step.NodeId != route.Steps[i - 1].NodeId).ToList();
        var flights = new List<ExportedFlight>();
        var from = nodes[steps[0].NodeId];
        var points = new List<(Waypoint, double)>();
        foreach (var (i, step) in steps.Index().Skip(1))
        {
            foreach (var via in step.Via)
                points.Add((via, nodes.GetValueOrDefault(via.NodeId)?.HoldSeconds ?? 0));

            var node = nodes[step.NodeId];
            var lands = step.HasRechargedEnergy || i == steps.Count - 1;
            if (!lands || node.Reward > 0)
                points.Add((WaypointAt(node, patrol), node.HoldSeconds));
            if (lands)
            {
                flights.Add(new ExportedFlight(route.VehicleId, from, points, node));
                from = node;
                points = [];
            }
        }
        return flights;
    }

    /// <summary>With the node's own actions, and then those that end its leg.</summary>
    private static Waypoint WaypointAt(Node node, Patrol patrol)
    {
        var legEnd = patrol.Legs.FirstOrDefault(leg => leg.NodeIds.Contains(node.Id))?.EndActions ?? [];
        return new Waypoint
        {
            NodeId = node.Id,
            Geo = node.Geo,
            Actions = { node.Actions, legEnd },
        };
    }

    /// <summary>Take-off, the points with their actions, and the landing.</summary>
    public List<MavItem> Items()
    {
        RequireAltitudes();
        var items = new List<MavItem>();
        void Add(int command, int frame, double[] parameters) =>
            items.Add(new MavItem("", items.Count + 1, command, frame, parameters));
        void AddMove(int command, GeoPoint place, GeoPoint level, double holdSeconds = 0) =>
            Add(
                command,
                FrameOf(level),
                [holdSeconds, 0, 0, double.NaN, place.LatitudeDeg, place.LongitudeDeg, level.AltitudeM]
            );

        var firstLevel = Points.Count > 0 ? Points[0].Point.Geo : new GeoPoint { AltitudeM = DefaultTakeOffMetres };
        AddMove(MavCommand.Takeoff, From.Geo, firstLevel);
        foreach (var (point, holdSeconds) in Points)
        {
            AddMove(MavCommand.Waypoint, point.Geo, point.Geo, holdSeconds);
            foreach (var action in point.Actions)
                Add((int)action.Command, MavFrame.Mission, MavItem.ParametersOf(action));
        }
        AddMove(MavCommand.Land, To.Geo, level: new GeoPoint());
        return items;
    }

    private static byte FrameOf(GeoPoint point) =>
        point.AltitudeFrame switch
        {
            AltitudeFrame.SeaLevel => MavFrame.Global,
            AltitudeFrame.Terrain => MavFrame.GlobalTerrainAlt,
            _ => MavFrame.GlobalRelativeAlt,
        };

    /// <summary>A vehicle sent to an altitude that nobody stated would fly at 0.</summary>
    private void RequireAltitudes()
    {
        foreach (var (point, _) in Points)
        {
            if (point.Geo.AltitudeFrame != AltitudeFrame.Unspecified)
                continue;
            var name = point.NodeId.Length > 0 ? point.NodeId : "a turn";
            throw new InvalidInputException("--altitude-m", $"is needed, as the mission gives no altitude for {name}");
        }
    }
}
