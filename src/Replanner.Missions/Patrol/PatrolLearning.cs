using Replanner.Missions.Execution;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Patrol;

/// <summary>What a patrol's planning makes of the error that a vehicle has learned.</summary>
internal static class PatrolLearning
{
    // Planners work with costs this many standard deviations above the estimate, unless the vehicle can be turned.
    private const double Caution = 1;

    // A smaller change in the cost of any of so many courses is not worth a new graph.
    private const double WorthReplanning = 0.04;
    private const int CoursesCompared = 8;

    // A probe goes to the cheapest of so many near targets.
    private const int TargetsCompared = 32;

    /// <summary>
    /// A hop to the nearest target, if the guard allows it: what it shows may make a longer one safe.
    /// </summary>
    public static Route? Probe(this PatrolMission mission, VehicleState state, int index)
    {
        if (!state.Belief.IsLearning || mission.Problem.KeepsOrder)
            return null;

        // A probe that has itself been refused is not tried again.
        var vehicle = mission.Vehicles[index];
        if (vehicle.Dropped is not null)
            return null;

        var graph = vehicle.Graph;
        var sought = mission.Targets.Sought;
        var nearest = graph
            .NearestFirst(state.Node)
            .Where(target => sought.Contains(target) && graph.CostOf(state.Node, target) is not null)
            .Take(TargetsCompared)
            .OrderBy(target => (graph.LoadOf(state.Node, target).Mean, target))
            .FirstOrDefault(-1);
        if (nearest < 0 || !vehicle.Map.Guard.Judge(state.Node, nearest, state.Budget).IsAllowed)
            return null;
        return Route.Through([nearest], new Situation(graph, state.Node, state.Energy, sought));
    }

    /// <summary>With costs that match what has been learned. A way to land is flown to its end first.</summary>
    public static PatrolMission Corrected(this PatrolMission mission, VehicleState state, int index)
    {
        if (!state.Belief.HasEvidence || state.Return is not null)
            return mission;

        var vehicle = mission.Vehicles[index];
        var (mean, uncertainty) = state.Belief.Estimate();
        var caution = state.Sampling.StrideMetres is null ? Caution : 0;
        var correction = mean with { Factor = mean.Factor * Math.Exp(caution * uncertainty) };
        var changes = LogChanges(vehicle.Graph.Correction, correction, state.Belief.Prior.Cruise);
        if (changes.Max(Math.Abs) < WorthReplanning)
            return mission;

        // What the guard refused while it knew less may be safe now.
        var hasJustVisited = vehicle.FruitlessStops == 0 && !vehicle.OnlyMoved;
        if (changes.Sum() < 0 && hasJustVisited)
            mission = mission with { Targets = mission.Targets.Reconsider(PatrolRouting.Refused, mission.Problem) };
        var map = PatrolMap.Of(mission.Problem, index, mission.BlockedHops, correction);
        return mission.With(index, vehicle.On(map, ReplanReason.Learned));
    }

    /// <summary>For courses all round the compass, the logarithm of how many times dearer each has become.</summary>
    private static double[] LogChanges(Correction before, Correction after, Cruise cruise)
    {
        var changes = new double[CoursesCompared];
        for (var i = 0; i < changes.Length; i++)
        {
            var (east, north) = Math.SinCos(Math.Tau * i / CoursesCompared);
            var costBefore = before.Factor * cruise.CostFactor(before.Wind, east, north);
            var costAfter = after.Factor * cruise.CostFactor(after.Wind, east, north);
            changes[i] = Math.Log(costAfter / costBefore);
        }
        return changes;
    }
}
