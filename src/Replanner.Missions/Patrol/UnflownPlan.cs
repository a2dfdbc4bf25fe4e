using System.Collections.Immutable;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>
/// A plan that is put together from the planner's own routes, with no flight simulated. The targets are shared out
/// once. Each vehicle's are then planned a window at a time, from where the last one ended; what is left over
/// is offered to the others.
/// </summary>
internal sealed class UnflownPlan
{
    private const double SharingShareOfTime = 0.3;
    private const double LeftoversShareOfTime = 0.2;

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
        routes = [.. routes.Select(plan.BroughtHome)];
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
        List<RouteStep>[] routes =
        [
            .. _mission.Problem.Vehicles.Select(vehicle => new List<RouteStep>
            {
                new(vehicle.Start, vehicle.Energy, vehicle.Energy),
            }),
        ];
        var targetsOfOthers = shares.Sum(share => share.Count);
        var keptForLeftovers = _mission.IsFleet ? (int)(LeftoversShareOfTime * targetsOfOthers) : 0;
        foreach (var (vehicle, share) in shares.Index())
        {
            targetsOfOthers -= share.Count;
            Extend(routes[vehicle], vehicle, share, targetsOfOthers + keptForLeftovers);
        }

        // The sharing is rough, and may have given a vehicle targets that only another can reach.
        foreach (var (vehicle, share) in shares.Index())
        {
            var leftovers = _mission.Targets.Sought.Except(share);
            var hasEnergy = routes[vehicle].Count == 1 || _mission.Vehicles[vehicle].Graph.Depots.Length > 0;
            if (hasEnergy && !_isOutOfTime)
                Extend(routes[vehicle], vehicle, leftovers, (shares.Length - vehicle) * leftovers.Count);
        }
        return [.. routes.Select(steps => steps.ToImmutableArray())];
    }

    private void Extend(List<RouteStep> steps, int vehicle, NodeSet targets, int targetsOfOthers)
    {
        var map = _mission.Vehicles[vehicle].Map;
        var graph = map.Graph;
        var left = targets.Where(target => _mission.Targets.Sought.Contains(target) && !IsBeyond(map, target));
        while (left.Count > 0)
        {
            var end = steps[^1];
            var recharged = graph.AfterMeanRecharge(end.Node, end.Arrival);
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
    }

    /// <summary>A vehicle with no targets, or whose last window ended at a depot, has yet to come to its end.</summary>
    private ImmutableArray<RouteStep> BroughtHome(ImmutableArray<RouteStep> steps, int vehicle)
    {
        var graph = _mission.Vehicles[vehicle].Graph;
        var last = steps[^1];
        var recharged = graph.AfterMeanRecharge(last.Node, last.Arrival);
        if (HomewardSearch.Find(new Situation(graph, last.Node, recharged, _mission.Targets.Sought)) is not { } home)
            return steps;

        foreach (var step in home.Steps)
            _mission = _mission.Visit(step.Node);
        return [.. steps[..^1], last with { Departure = recharged }, .. home.Steps[1..]];
    }

    /// <summary>Targets beyond its range would fill its windows. With one vehicle they are given up.</summary>
    private bool IsBeyond(PatrolMap map, int target) =>
        _mission.IsFleet && _mission.Problem.Safety.IsGuarded && map.Reach.IsPlainlyBeyond(target);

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

    private ImmutableArray<LeftOut> ListLeftOut()
    {
        var targets = _isOutOfTime ? _mission.Targets.GiveUp(_ => PatrolPlan.TimeLimitPassed) : _mission.Targets;
        return (_mission with { Targets = targets }).ListLeftOut(Outcome.DeadEnd);
    }
}
