using System.Collections.Immutable;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>
/// A plan that is put together from the planner's own routes, with no flight simulated. The targets are shared out
/// once. Each vehicle's are then planned a window at a time, from where the last one ended.
/// </summary>
internal sealed class UnflownPlan
{
    private const double SharingShareOfTime = 0.3;

    private readonly Deadline _deadline;
    private PatrolMission _mission;
    private long _searches;
    private bool _isOutOfTime;

    private UnflownPlan(PatrolMission started, Deadline deadline)
    {
        _mission = started;
        _deadline = deadline;
    }

    /// <summary>Null if the planner has no route that ends safely, and there is time to try otherwise.</summary>
    public static PatrolPlan? For(PatrolMission mission, Deadline deadline)
    {
        var start = MissionLoop.Step(MissionState.Of(mission), new MissionInput.Start());
        var plan = new UnflownPlan((PatrolMission)start.State.Kind, deadline);
        var routes = plan.RoutesFor(plan.SharesAt(start));
        if (!plan._isOutOfTime && routes.All(steps => steps.Length == 1))
            return null;
        return new PatrolPlan(routes, plan._mission.Score.Reward, plan.ListLeftOut(), plan._isOutOfTime);
    }

    private NodeSet[] SharesAt(Turn start)
    {
        var sought = _mission.Targets.Sought;
        if (start.PlanRequests.OfType<ShareRequest>().FirstOrDefault() is not { } request)
            return [.. _mission.Vehicles.Select(_ => sought)];

        var shares = ((SharesPlanned)request.Solve(_deadline.Part(SharingShareOfTime))).Shares;
        var nodeCount = _mission.Problem.Nodes.Length;
        return [.. _mission.Vehicles.Select((_, vehicle) => new NodeSet(nodeCount, shares[vehicle]))];
    }

    private ImmutableArray<ImmutableArray<RouteStep>> RoutesFor(NodeSet[] shares)
    {
        var routes = ImmutableArray.CreateBuilder<ImmutableArray<RouteStep>>(shares.Length);
        var targetsOfOthers = shares.Sum(share => share.Count);
        foreach (var (vehicle, share) in shares.Index())
        {
            targetsOfOthers -= share.Count;
            routes.Add(RouteFor(_mission.Vehicles[vehicle].Graph, share, targetsOfOthers));
        }
        return routes.MoveToImmutable();
    }

    private ImmutableArray<RouteStep> RouteFor(PatrolGraph graph, NodeSet share, int targetsOfOthers)
    {
        List<RouteStep> steps = [new(graph.Vehicle.Start, graph.Vehicle.Energy, graph.Vehicle.Energy)];
        var left = share.Where(_mission.Targets.Sought.Contains);
        while (left.Count > 0)
        {
            var end = steps[^1];
            var recharged = Math.Min(graph.Capacity, end.Arrival + GainAt(end.Node, graph));
            var situation = new Situation(
                graph,
                end.Node,
                recharged,
                left,
                SeededRandom.Derive(_mission.Seed, _searches + 1)
            )
            {
                MustHoldAtMeans = true,
                TargetsOfOthers = targetsOfOthers,
            };
            if (Search(situation) is not { } route)
                break;

            steps[^1] = end with { Departure = recharged };
            steps.AddRange(route.Steps[1..]);
            foreach (var step in route.Steps)
                _mission = _mission.Visit(step.Node);
            if (route.IsWholeMission)
                break;
            left = left.Where(_mission.Targets.Sought.Contains);
        }
        return [.. steps];
    }

    /// <summary>A route that visits a target and ends safely; null if there is none, or no time.</summary>
    private Route? Search(Situation situation)
    {
        _isOutOfTime = _searches > 0 && _deadline.HasPassed;
        if (_isOutOfTime)
            return null;

        _searches++;
        var route = _mission.Planner.Plan(situation, _deadline);
        if (route is { IsComplete: true } && route.Steps.Any(step => situation.Targets.Contains(step.Node)))
            return route;
        _isOutOfTime = route is not null && _deadline.HasPassed;
        return null;
    }

    private static double GainAt(int node, PatrolGraph graph) =>
        graph.IsDepot(node) ? graph.Problem.Nodes[node].Recharge!.Value.Mean : 0;

    private ImmutableArray<LeftOut> ListLeftOut()
    {
        var targets = _isOutOfTime ? _mission.Targets.GiveUp(_ => PatrolPlan.TimeLimitPassed) : _mission.Targets;
        return (_mission with { Targets = targets }).ListLeftOut(Outcome.DeadEnd);
    }
}
