using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Planning.Patrol;

namespace Replanner.Api;

/// <summary>Turns a patrol's plan into its message.</summary>
internal static class PlanWriter
{
    public static V1.Plan Write(PatrolPlan plan, MissionDefinition definition) =>
        new()
        {
            Planner = definition.Mission.PlannerName,
            Objective = plan.Reward,
            Quality = QualityOf(plan),
            Routes = { plan.Routes.Select((steps, vehicle) => WriteRoute(steps, vehicle, definition)) },
            LeftOut = { Write(plan.LeftOut, definition.Mission) },
            Forecast = plan.Forecast is null ? null : Write(plan.Forecast),
        };

    public static IEnumerable<V1.RouteStep> Write(IEnumerable<RouteStep> steps, MissionKind mission) =>
        steps.Select(step =>
        {
            var message = new V1.RouteStep
            {
                NodeId = mission.NodeId(step.Node),
                ExpectedEnergy = step.Arrival,
                TurnBackBelow = step.TurnBackBelow,
            };
            if (step.Departure > step.Arrival)
                message.RechargedEnergy = step.Departure;
            return message;
        });

    public static IEnumerable<V1.LeftOut> Write(IEnumerable<LeftOut> targets, MissionKind mission) =>
        targets.Select(target => new V1.LeftOut { NodeId = mission.NodeId(target.Node), Reason = target.Reason });

    private static V1.Forecast Write(PatrolForecast forecast) =>
        new()
        {
            Days = (uint)forecast.Days,
            VisitedShare = forecast.ExpectedVisits / forecast.Chances.Count,
            FinishProbability = forecast.FinishProbability,
            Batteries = (uint)forecast.Batteries,
        };

    private static V1.PlanQuality QualityOf(PatrolPlan plan)
    {
        if (plan.OutOfTime)
            return V1.PlanQuality.OutOfTime;
        var visitsNoTarget = plan.Reward == 0 && !plan.LeftOut.IsEmpty;
        return visitsNoTarget ? V1.PlanQuality.Infeasible : V1.PlanQuality.Feasible;
    }

    private static V1.Route WriteRoute(IReadOnlyList<RouteStep> steps, int vehicle, MissionDefinition definition)
    {
        var mission = definition.Patrol;
        var graph = mission.Vehicles[vehicle].Graph;
        var hops = steps.Zip(steps.Skip(1)).ToList();
        var route = new V1.Route
        {
            VehicleId = graph.Vehicle.Id,
            Steps = { Write(steps, mission) },
            EnergyFlown = hops.Sum(hop => hop.First.Departure - hop.Second.Arrival),
        };
        if (graph.Paths is not null || definition.Spec.Patrol.Nodes.Any(HasWork))
            AddWays(route, steps, vehicle, definition);
        if (graph.Paths is not { } paths)
            return route;

        var flying = hops.Sum(hop =>
            paths.Seconds(paths.Between(hop.First.Node, hop.Second.Node)!, graph.Problem.Wind)
        );
        route.DurationSeconds =
            flying + steps.Count(step => step.Departure > step.Arrival) * paths.Model.RechargeSeconds;
        return route;
    }

    private static bool HasWork(V1.Node node) => node.Actions.Count > 0 || node.HoldSeconds > 0 || node.State.Count > 0;

    /// <summary>A target's work is done when it is first reached.</summary>
    private static void AddWays(
        V1.Route route,
        IReadOnlyList<RouteStep> steps,
        int vehicle,
        MissionDefinition definition
    )
    {
        var graph = definition.Patrol.Vehicles[vehicle].Graph;
        var model = definition.Patrol.GuardOf(vehicle).Model;
        var ways = new WayWriter(definition, model);
        HashSet<int> reached = [];
        for (var i = 1; i < steps.Count; i++)
        {
            var node = steps[i].Node;
            var isIdle = graph.Problem.Nodes[node].Reward > 0 && reached.Contains(node);
            reached.UnionWith([node, graph.TwinOf(node)]);

            var hop = ways.Hop(model.Between(steps[i - 1].Node, node)!, isIdle);
            route.Steps[i].LeavingActions.Add(hop.Leaving);
            route.Steps[i].Via.Add(hop.Via);
            route.Steps[i].Actions.Add(hop.End.Actions);
            route.Steps[i].HoldSeconds = hop.End.HoldSeconds;
        }
    }
}
