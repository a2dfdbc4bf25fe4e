using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Export;

/// <summary>A plan from one take-off to the next landing, with every point that it flies through.</summary>
internal sealed record Sortie(string VehicleId, Node From, List<(Waypoint Point, double HoldSeconds)> Points, Node To)
{
    public IEnumerable<GeoPoint> Track => [From.Geo, .. Points.Select(stop => stop.Point.Geo), To.Geo];

    public static List<Sortie> Of(Plan plan, Patrol patrol)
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

    private static List<Sortie> Of(Route route, Dictionary<string, Node> nodes, Patrol patrol)
    {
        var steps = route.Steps.Where((step, i) => i == 0 || step.NodeId != route.Steps[i - 1].NodeId).ToList();
        var (sorties, from, points) = (new List<Sortie>(), nodes[steps[0].NodeId], new List<(Waypoint, double)>());
        foreach (var (i, step) in steps.Index().Skip(1))
        {
            var (node, lands) = (nodes[step.NodeId], step.HasRechargedEnergy || i == steps.Count - 1);
            points.AddRange(step.Via.Select(point => (point, nodes.GetValueOrDefault(point.NodeId)?.HoldSeconds ?? 0)));
            var legEnd = patrol.Legs.FirstOrDefault(leg => leg.NodeIds.Contains(node.Id))?.EndActions ?? [];
            if (!lands || node.Reward > 0)
            {
                points.Add(
                    (
                        new Waypoint
                        {
                            NodeId = node.Id,
                            Geo = node.Geo,
                            Actions = { node.Actions, legEnd },
                        },
                        node.HoldSeconds
                    )
                );
            }

            if (lands)
            {
                sorties.Add(new Sortie(route.VehicleId, from, points, node));
                (from, points) = (node, []);
            }
        }
        return sorties;
    }

    /// <summary>Take-off, the points with their actions, and the landing.</summary>
    public List<MavItem> Items()
    {
        // A vehicle sent to an altitude that nobody stated would fly at 0.
        if (
            Points.FirstOrDefault(stop => stop.Point.Geo.AltitudeFrame == AltitudeFrame.Unspecified).Point is
            { } unknown
        )
        {
            throw new InvalidInputException(
                "--altitude-m",
                $"is needed, as the mission gives no altitude for {(unknown.NodeId.Length > 0 ? unknown.NodeId : "a turn")}"
            );
        }

        var items = new List<MavItem>();
        void Add(int command, GeoPoint place, GeoPoint level, double first = 0) =>
            items.Add(
                new MavItem(
                    "",
                    items.Count + 1,
                    command,
                    level.AltitudeFrame switch
                    {
                        AltitudeFrame.SeaLevel => 0,
                        AltitudeFrame.Terrain => 10,
                        _ => 3,
                    },
                    [first, 0, 0, double.NaN, place.LatitudeDeg, place.LongitudeDeg, level.AltitudeM]
                )
            );

        Add(22, From.Geo, Points.Count > 0 ? Points[0].Point.Geo : new GeoPoint { AltitudeM = 30 });
        foreach (var (point, hold) in Points)
        {
            Add(MavCommand.Waypoint, point.Geo, point.Geo, hold);
            foreach (var action in point.Actions)
            {
                items.Add(
                    new MavItem(
                        "",
                        items.Count + 1,
                        (int)action.Command,
                        2,
                        [
                            .. Enumerable
                                .Range(1, 7)
                                .Select(i => action.Parameters.GetValueOrDefault((uint)i, double.NaN)),
                        ]
                    )
                );
            }
        }
        Add(21, To.Geo, new GeoPoint());
        return items;
    }
}
