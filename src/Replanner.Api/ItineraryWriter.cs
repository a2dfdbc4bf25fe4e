using System.Collections.Immutable;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Planning.Fleet;

namespace Replanner.Api;

/// <summary>The plans and routes of a search, coverage, recon or assignment, as messages.</summary>
internal static class ItineraryWriter
{
    public static V1.Plan Write(FleetPlan plan, MissionDefinition definition)
    {
        var mission = (ItineraryMission)definition.Mission;
        var onlyThoseThatFly = definition.Spec.Assignment is not null;
        var message = new V1.Plan
        {
            Planner = mission.PlannerName,
            Objective = plan.Objective,
            Quality = Write(plan.Quality),
            LeftOut = { PlanWriter.Write(plan.LeftOut.Select(left => new LeftOut(left.Node, left.Reason)), mission) },
            Figures = { plan.Figures.ToDictionary() },
        };
        if (plan.Bound is { } bound)
            message.Bound = bound;

        foreach (var (vehicle, route) in plan.Routes.Index())
        {
            var flies = route.Length > (mission.Problem.StartOf(vehicle) is null ? 0 : 1);
            if (onlyThoseThatFly && !flies)
                continue;
            var id = mission.Problem.VehicleIds[vehicle];
            var written = new V1.Route { VehicleId = id, Steps = { Write(route, mission) } };
            AddPathsAndEnergy(written, vehicle, definition);
            message.Routes.Add(written);
            if (onlyThoseThatFly)
                message.OptionIds.Add(id);
        }
        return message;
    }

    public static V1.RouteUpdated Write(ItineraryEvent.Routed update, string vehicle, MissionKind mission)
    {
        var steps = Write(update.Steps, mission);
        return new V1.RouteUpdated
        {
            VehicleId = vehicle,
            NodeIds = { steps.Select(step => step.NodeId) },
            Steps = { steps },
            Mode = V1.RouteMode.Normal,
            Reason = EventWriter.Write(update.Reason),
            Explanation = Explanations.Of(new Cause(update.Reason)),
        };
    }

    /// <summary>On the wire a transmission is no step of its own, but a mark on the one before.</summary>
    public static List<V1.RouteStep> Write(ImmutableArray<Step> steps, MissionKind mission)
    {
        List<V1.RouteStep> written = [];
        foreach (var step in steps)
        {
            if (step.Transmit && written.Count > 0)
            {
                written[^1].Transmit = true;
                continue;
            }
            var orbit = step.Orbit is null ? null : Write(step.Orbit, mission);
            written.Add(new V1.RouteStep { NodeId = mission.NodeId(step.Node), Orbit = orbit });
        }
        return written;
    }

    public static V1.Orbit Write(Orbit orbit, MissionKind mission)
    {
        var watches = orbit.Watches.Select(watch => new V1.Watch
        {
            SiteId = mission.NodeId(watch.Node),
            FromSeconds = watch.From,
            UntilSeconds = watch.Until,
        });
        return new V1.Orbit
        {
            DepartSeconds = orbit.Depart,
            ArriveSeconds = orbit.Arrive,
            LeaveSeconds = orbit.Leave,
            Watches = { watches },
        };
    }

    /// <summary>The energy includes a coverage's flights from and to its station, and no return to recharge.</summary>
    private static void AddPathsAndEnergy(V1.Route route, int vehicle, MissionDefinition definition)
    {
        if (definition.Problem!.Ground is not { } ground)
            return;
        var hasNothingToAdd = ground.Ground.Airspace is null && !ground.Aircraft[vehicle].HasBattery;
        if (hasNothingToAdd || route.Steps.Count == 0)
            return;

        var flight = PlannedFlight.Of(definition, route, vehicle);
        var from = flight.Stops[0].Node;
        foreach (var step in route.Steps)
        {
            var to = definition.FindNode(step.NodeId);
            step.Via.Add(flight.Via(from, to));
            from = to;
        }
        if (flight.Aircraft.HasBattery)
            route.EnergyFlown = flight.MeanEnergy(flight.Stops);
    }

    private static V1.PlanQuality Write(Quality quality) =>
        quality switch
        {
            Quality.Optimal => V1.PlanQuality.Optimal,
            Quality.Infeasible => V1.PlanQuality.Infeasible,
            Quality.OutOfTime => V1.PlanQuality.OutOfTime,
            _ => V1.PlanQuality.Feasible,
        };
}
