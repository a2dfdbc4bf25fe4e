using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Export;

/// <summary>One sortie of a plan, from take-off to landing, with every point that it flies through.</summary>
/// <param name="Vehicle">Who flies it.</param>
/// <param name="From">Where it takes off.</param>
/// <param name="Setup">What is done after the take-off.</param>
/// <param name="Points">With what is done at each.</param>
/// <param name="To">Where it lands.</param>
internal sealed record ExportedFlight(
    PatrolVehicle Vehicle,
    Node From,
    List<NodeAction> Setup,
    List<Waypoint> Points,
    Node To
)
{
    // Above home, for a flight with no point between its take-off and its landing.
    public const double DefaultTakeOffMetres = 30;

    private const int SecondsDigits = 3;

    public string VehicleId => Vehicle.Id;

    public IEnumerable<GeoPoint> Track => [From.Geo, .. Points.Select(point => point.Geo), To.Geo];

    /// <summary>The take-off site's height above the sea; null if the mission does not give it.</summary>
    public double? Ground => From.Geo.AltitudeFrame == AltitudeFrame.SeaLevel ? From.Geo.AltitudeM : null;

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

    /// <summary>A point's actions with the wait before each, and last a wait with no action.</summary>
    public static IEnumerable<(double Seconds, NodeAction? Action)> StepsAt(Waypoint point)
    {
        // Actions that say nothing of time are done once the vehicle has settled.
        var holdsFirst = point.Actions.All(action => action is { HasDelaySeconds: false, Channel: "" });
        var left = point.HoldSeconds;
        foreach (var action in point.Actions)
        {
            var seconds = holdsFirst ? left : action.DelaySeconds;
            left -= seconds;
            yield return (Math.Round(seconds, SecondsDigits), action);
        }
        yield return (Math.Round(left, SecondsDigits), null);
    }

    /// <summary>The author's, or else that of the first point.</summary>
    public GeoPoint TakeOffLevel(Transit? transit)
    {
        if (transit is { HasAltitudeM: true })
            return TransitHeight.LevelOf(transit);
        return Points.Count > 0
            ? Points[0].Geo
            : new() { AltitudeM = DefaultTakeOffMetres, AltitudeFrame = AltitudeFrame.Home };
    }

    /// <summary>A vehicle sent to an altitude that nobody stated would fly at 0.</summary>
    public void RequireAltitudes()
    {
        if (Points.Find(point => point.Geo.AltitudeFrame == AltitudeFrame.Unspecified) is not { } point)
            return;
        var name = point.NodeId.Length > 0 ? point.NodeId : "a turn";
        throw new InvalidInputException("--altitude-m", $"is needed, as the mission gives no altitude for {name}");
    }

    private static List<ExportedFlight> Of(Route route, Dictionary<string, Node> nodes, Patrol patrol)
    {
        // A step that stays at the same node is no flight.
        var steps = route.Steps.Where((step, i) => i == 0 || step.NodeId != route.Steps[i - 1].NodeId).ToList();
        var vehicle = patrol.Vehicles.First(vehicle => vehicle.Id == route.VehicleId);
        var flights = new List<ExportedFlight>();
        var from = nodes[steps[0].NodeId];
        var sortie = new SortieBuilder();
        foreach (var (i, step) in steps.Index().Skip(1))
        {
            sortie.BeginHop(step.LeavingActions);
            foreach (var via in step.Via)
                sortie.Add(via);

            var node = nodes[step.NodeId];
            var lands = step.HasRechargedEnergy || i == steps.Count - 1;
            if (!lands || node.Reward > 0)
            {
                sortie.Add(
                    new Waypoint
                    {
                        NodeId = node.Id,
                        Geo = node.Geo,
                        Actions = { step.Actions },
                        HoldSeconds = step.HoldSeconds,
                    }
                );
            }

            if (!lands)
                continue;

            var (setup, points) = sortie.Finish();
            flights.Add(new ExportedFlight(vehicle, from, setup, points, node));
            from = node;
            sortie = new SortieBuilder();
        }
        return flights;
    }
}
