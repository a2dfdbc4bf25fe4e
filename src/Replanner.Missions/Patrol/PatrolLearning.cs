using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Patrol;

/// <summary>What a patrol makes of the energies that its vehicle reports on arrival.</summary>
internal static class PatrolLearning
{
    // Readings wander by about this share of the capacity; a greater rise, with no recharge, is not believed.
    public const double ReadingTolerance = 0.02;

    // Planners work with costs this many standard deviations above the estimate, so that the guard seldom has to refuse them.
    private const double Caution = 1;

    // A smaller change in any direction's cost is not worth a new graph.
    private const double WorthReplanning = 0.04;

    /// <summary>The reported energy or, if that has risen by itself, what the hop leaves at its dearest.</summary>
    public static double Trusted(this Patroller vehicle, int node, double reported) =>
        reported <= vehicle.Energy + ReadingTolerance * vehicle.Graph.Capacity
            ? reported
            : Math.Max(
                double.Epsilon,
                vehicle.Energy
                    - (
                        vehicle.Graph.FindEdge(vehicle.Node, node) is >= 0 and var edge
                            ? vehicle.Graph.CostOf(edge).Max
                            : 0
                    )
            );

    /// <summary>With what the hop to a node has shown.</summary>
    public static Patroller Taught(this Patroller vehicle, int node, double energy) =>
        !vehicle.Belief.IsLearning
            ? vehicle
            : vehicle with
            {
                Belief = vehicle.Belief.After(
                    vehicle.Graph.Exposure(vehicle.Node, [vehicle.Graph.FindEdge(vehicle.Node, node)]),
                    vehicle.Energy - energy,
                    vehicle.Graph.Capacity
                ),
            };

    /// <summary>A hop to the nearest target, if the guard allows it: what it shows may make a longer one safe.</summary>
    public static Route? Probe(this PatrolMission mission, Patroller vehicle)
    {
        var graph = vehicle.Graph;
        if (!vehicle.Belief.IsLearning || mission.Problem.KeepsOrder)
            return null;
        var edge = mission
            .Targets.Sought.Select(target => graph.FindEdge(vehicle.Node, target))
            .Where(edge => edge >= 0)
            .OrderBy(edge => graph.CostOf(edge).Mean)
            .FirstOrDefault(-1);
        return
            edge >= 0
            && vehicle
                .Guard.Judge(vehicle.Node, graph.Head[edge], vehicle.Energy, vehicle.RiskLeft, vehicle.Belief)
                .IsAllowed
            ? Route.Along(
                [edge],
                new Situation(graph, vehicle.Node, vehicle.Energy, mission.Targets.Sought),
                RouteMode.Normal
            )
            : null;
    }

    /// <summary>With costs that match what has been learned, if they no longer do. A way to safety is flown to its end first.</summary>
    public static PatrolMission Corrected(this PatrolMission mission, int index)
    {
        var vehicle = mission.Vehicles[index];
        if (vehicle.Belief.Weight == 0 || vehicle.IsRetreating)
            return mission;
        var (mean, uncertainty) = vehicle.Belief.Estimate();
        var (before, after) = (
            vehicle.Graph.Correction,
            mean with
            {
                Factor = mean.Factor * Math.Exp(Caution * uncertainty),
            }
        );
        double[] changes =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(i => Math.SinCos(Math.Tau * i / 8))
                .Select(course =>
                    Math.Log(
                        after.Factor
                            * after.Wind.Slowing(course.Sin, course.Cos, vehicle.Belief.Prior.Airspeed)
                            / (
                                before.Factor
                                * before.Wind.Slowing(course.Sin, course.Cos, vehicle.Belief.Prior.Airspeed)
                            )
                    )
                ),
        ];
        if (changes.Max(Math.Abs) < WorthReplanning)
            return mission;

        // What the guard refused while it knew less may be safe now.
        var targets =
            changes.Sum() < 0 && vehicle.FruitlessStops == 0 && !vehicle.OnlyMoved
                ? mission.Targets.Reconsider(PatrolOrders.Refused, mission.Problem)
                : mission.Targets;
        return (mission with { Targets = targets }).With(
            index,
            vehicle.On(new PatrolGraph(mission.Problem, index, mission.Blocked, after), ReplanReason.Learned)
        );
    }
}
