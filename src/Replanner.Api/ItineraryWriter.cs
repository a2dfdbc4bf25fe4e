using System.Collections.Immutable;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Planning.Fleet;

namespace Replanner.Api;

/// <summary>The plans, commands and routes of a search, coverage, recon or assignment, as messages.</summary>
internal static class ItineraryWriter
{
    public static V1.Plan Write(FleetPlan plan, MissionKind mission, bool onlyThoseThatFly = false)
    {
        var routes = plan
            .Routes.Zip(mission.VehicleIds)
            .Where((route, vehicle) => !onlyThoseThatFly || route.First.Length > (mission.NodeOf(vehicle) < 0 ? 0 : 1))
            .ToList();
        var message = new V1.Plan
        {
            Planner = mission.PlannerName,
            Objective = plan.Objective,
            Quality = plan.Quality switch
            {
                Quality.Optimal => V1.PlanQuality.Optimal,
                Quality.Infeasible => V1.PlanQuality.Infeasible,
                Quality.OutOfTime => V1.PlanQuality.OutOfTime,
                _ => V1.PlanQuality.Feasible,
            },
            Routes =
            {
                routes.Select(route => new V1.Route
                {
                    VehicleId = route.Second,
                    Steps = { Write(route.First, mission) },
                }),
            },
            OptionIds = { onlyThoseThatFly ? routes.Select(route => route.Second) : [] },
            LeftOut =
            {
                plan.LeftOut.Select(target => new V1.LeftOut
                {
                    NodeId = mission.NodeId(target.Node),
                    Reason = target.Reason,
                }),
            },
            Figures = { plan.Figures.ToDictionary() },
        };
        if (plan.Bound is { } bound)
            message.Bound = bound;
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

    public static V1.VehicleStatus Status(ItineraryMission mission, int index)
    {
        var vehicle = mission.Vehicles[index];
        return new V1.VehicleStatus
        {
            Energy = vehicle.Energy,
            Hops = (uint)
                Enumerable
                    .Range(0, vehicle.Done)
                    .Count(i =>
                        vehicle.Route[i].Node != (i > 0 ? vehicle.Route[i - 1].Node : mission.Problem.StartOf(index))
                    ),
            Route = { vehicle.IsOut ? [] : Write(vehicle.Route[Math.Max(0, vehicle.Done - 1)..], mission) },
        };
    }

    public static V1.Command Current(
        MissionState state,
        ItineraryMission mission,
        int index,
        MissionDefinition definition
    )
    {
        var command = state.Vehicles[index].Current;
        var message = CommandWriter.Write(command, mission);
        if (message.GoTo is { } goTo)
        {
            (goTo.Geo, goTo.Orbit) = (
                definition.PlaceOf(command.Node),
                Write(mission.Vehicles[index].Route[mission.Vehicles[index].Done].Orbit, mission)
            );
            goTo.HoldSeconds = goTo.Orbit?.LeaveSeconds - goTo.Orbit?.ArriveSeconds ?? 0;
        }
        if (
            command is { Kind: not CommandKind.Finish, Node: >= 0, Id: > 0 }
            && mission.Problem.WayHome(index, command.Node, mission.Situation(state)) is { } way
        )
        {
            message.WayHome.Add(
                way.Where(step => !step.Transmit)
                    .Select(step => step.Node)
                    .Prepend(command.Node)
                    .Select(node => new V1.Waypoint { NodeId = mission.NodeId(node), Geo = definition.PlaceOf(node) })
            );
        }
        return message;
    }

    /// <summary>On the wire a transmission is no step of its own, but a mark on the one before.</summary>
    private static List<V1.RouteStep> Write(ImmutableArray<Step> steps, MissionKind mission)
    {
        List<V1.RouteStep> written = [];
        foreach (var step in steps)
        {
            if (step.Transmit && written.Count > 0)
                written[^1].Transmit = true;
            else
            {
                written.Add(
                    new V1.RouteStep { NodeId = mission.NodeId(step.Node), Orbit = Write(step.Orbit, mission) }
                );
            }
        }
        return written;
    }

    private static V1.Orbit? Write(Orbit? orbit, MissionKind mission) =>
        orbit is null
            ? null
            : new()
            {
                DepartSeconds = orbit.Depart,
                ArriveSeconds = orbit.Arrive,
                LeaveSeconds = orbit.Leave,
                Watches =
                {
                    orbit.Watches.Select(watch => new V1.Watch
                    {
                        SiteId = mission.NodeId(watch.Node),
                        FromSeconds = watch.From,
                        UntilSeconds = watch.Until,
                    }),
                },
            };
}
