using Replanner.Missions.Guard;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Execution;

/// <summary>
/// Bringing a vehicle down: at a landing site or, if none can be reached, at the nearest allowed point.
/// </summary>
internal static class Retreats
{
    /// <summary>The guard's way to land for a vehicle that is not under way.</summary>
    public static Retreat? Choose(VehicleTurn vehicle, bool prefersDepot)
    {
        var state = vehicle.State;
        Retreat? Find(RiskAssessor risks) =>
            vehicle.Adrift is { } here
                ? risks.RetreatFrom(here, state.Node, state.Node, state.Budget)
                : risks.RetreatFrom(state.Node, state.Budget, prefersDepot);

        var couldStay = vehicle.IsAtLandingSite || state.Fix is { IsGrounded: true };
        return vehicle.Guard.ChooseRetreat(state.Budget, couldStay, Find);
    }

    /// <summary>Sends a vehicle that is not under way, and not at a landing site, to one.</summary>
    public static void Land(VehicleTurn vehicle, ReplanReason reason, bool prefersDepot)
    {
        if (Choose(vehicle, prefersDepot) is { } retreat)
            Take(vehicle, retreat, reason, isBinding: false);
        else
            LandOut(vehicle, vehicle.Place, StopReason.NoLandingSite);
    }

    /// <summary>Sets out on a way to land, unless the vehicle would run empty on it.</summary>
    public static void Take(
        VehicleTurn vehicle,
        Retreat retreat,
        ReplanReason reason,
        bool isBinding,
        int? refusedNode = null
    )
    {
        var first = retreat.Paths[0];
        if (vehicle.GuardForEmergencies.Risks.IsHopeless(first, vehicle.Budget))
        {
            LandOut(vehicle, first.Start ?? vehicle.Place, StopReason.OutOfEnergy);
            return;
        }

        var route = RouteOver(retreat.Paths, vehicle.State, vehicle.Model);
        vehicle.Emit(new MissionEvent.RouteUpdated(vehicle.Index, route, new Cause(reason)));
        vehicle.Kind = vehicle.Kind.Diverted(vehicle.Turn, vehicle.Index, refusedNode);
        vehicle.State = vehicle.State.Spending(retreat.Spends) with
        {
            Return = new ReturnRoute(route.Steps[1..], isBinding),
        };
        Commands.Return(vehicle, first, ReasonToLandAt(retreat.Site, vehicle));
    }

    /// <summary>
    /// Flies the next hop of a way to land. False if the vehicle is not on one, or need go no further.
    /// </summary>
    public static bool FlyOn(VehicleTurn vehicle)
    {
        if (vehicle.State.Return is not { } rest)
            return false;

        var mayStop = (vehicle.Turn.IsCancelled || vehicle.Kind.HasEnded) && IsAtHaven(vehicle);
        var path = mayStop ? null : vehicle.Model.Between(vehicle.State.Node, rest.Steps[0].Node);
        if (path is null || vehicle.GuardForEmergencies.Risks.IsHopeless(path, vehicle.State.Budget))
        {
            vehicle.State = vehicle.State with { Return = null };
            return false;
        }

        Commands.Return(vehicle, path, ReasonToLandAt(rest.Steps[^1].Node, vehicle));
        return true;
    }

    /// <summary>Lets the kind have the vehicle back at its next node, unless the guard has sent it to land.</summary>
    public static void Recall(VehicleTurn vehicle)
    {
        if (vehicle.State.Return is { IsBinding: false })
            vehicle.State = vehicle.State with { Return = null };
    }

    /// <summary>Lands the vehicle where it is or, if it may not be there, at the nearest point where it may.</summary>
    public static void LandOut(VehicleTurn vehicle, Whereabouts? here, StopReason reason)
    {
        if (here is null || vehicle.Guard.Fence.KeepsMargin(here.Stretch))
        {
            Commands.Finish(vehicle, Outcome.Stranded, reason);
            return;
        }

        var model = vehicle.Model;
        var fence = vehicle.Guard.Fence;
        var wayOut = model.Paths!.NearestAllowed(here.Known) is { } spot
            ? model.Along(vehicle.State.Node, [here.Known, spot]) with
            {
                To = Command.EmergencyLanding,
                Start = here,
            }
            : null;
        var isSure = !fence.KeepsMargin([here.Known]) && (wayOut is null || fence.CanBeJoined(wayOut));
        var underWay = vehicle.State.UnderWay ?? vehicle.State.Interrupted?.EndingInLanding();
        if (!isSure && underWay is not null)
        {
            Commands.Locate(vehicle, underWay);
            return;
        }
        if (wayOut is null || vehicle.Guard.Risks.IsHopeless(wayOut, vehicle.Budget))
        {
            Commands.Finish(vehicle, Outcome.Stranded, wayOut is null ? reason : StopReason.OutOfEnergy);
            return;
        }

        var route = RouteOver([wayOut], vehicle.State, model);
        vehicle.Emit(new MissionEvent.RouteUpdated(vehicle.Index, route, new Cause(ReplanReason.EmergencyLanding)));
        vehicle.Kind = vehicle.Kind.Diverted(vehicle.Turn, vehicle.Index, refusedNode: null);
        vehicle.State = vehicle.State with { Return = null };
        Commands.Return(vehicle, wayOut, reason);
    }

    /// <summary>The nodes of some paths, from the vehicle's own, with the energies that mean costs leave.</summary>
    public static Route RouteOver(IEnumerable<FlightPath> paths, VehicleState vehicle, TravelModel model)
    {
        List<RouteStep> steps = [new(vehicle.Node, vehicle.Energy, vehicle.Energy)];
        foreach (var path in paths)
        {
            var arrival = Math.Max(0, steps[^1].Departure - path.Cost.Mean);
            var gain = path.To < 0 ? 0 : model.RechargeAt(path.To).Mean;
            steps.Add(new RouteStep(path.To, arrival, Math.Min(model.Capacity, arrival + gain)));
        }
        return new Route([.. steps], RouteMode.Normal);
    }

    private static bool IsAtHaven(VehicleTurn vehicle) =>
        vehicle.IsAtLandingSite && vehicle.Model.IsHaven(vehicle.State.Node);

    private static StopReason ReasonToLandAt(int site, VehicleTurn vehicle) =>
        vehicle.Model.IsHaven(site) ? StopReason.None : StopReason.EndOutOfReach;
}
