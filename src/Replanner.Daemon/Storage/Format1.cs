using Replanner.Missions;
using Replanner.Missions.Execution;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Daemon.Storage;

/// <summary>
/// Brings a mission that was stored in format 1 up to date, when it is loaded. That format named no phases and stored
/// no paths, and a patrol kept the guard's way to land in place of its route.
/// </summary>
internal static class Format1
{
    public static bool Holds(StoredProgress progress) => progress.Dialogues.Count > 0;

    public static void Upgrade(MissionKind fresh, StoredProgress progress, StoredRoutes routes)
    {
        foreach (var (index, dialogue) in progress.Dialogues.Index())
        {
            var vehicle = new StoredVehicle
            {
                Current = dialogue.Current,
                Unanswered = { dialogue.Unanswered },
                LastCompletedId = dialogue.LastCompletedId,
                Joined = dialogue.Joined,
                Stale = dialogue.Stale,
            };
            var model = fresh.GuardOf(index).Model;
            if (progress.Itinerary is { } itinerary)
                TakeItinerary(vehicle, itinerary, routes.Routes[index], index, fresh.VehicleAtStart(index).Node);
            else
                TakePatroller(vehicle, progress.Patrollers[index], routes.Routes[index], model);

            vehicle.ConfirmedEnergy = vehicle.Energy;
            vehicle.DepartureEnergy = vehicle.Energy;
            if (vehicle.Current.Kind == (int)CommandKind.GoTo && model.Paths is { } paths)
                DrawPath(vehicle.Current, paths);
            vehicle.Phase = (int)PhaseOf(vehicle);
            progress.Vehicles.Add(vehicle);
        }
        progress.Dialogues.Clear();
    }

    private static void TakePatroller(
        StoredVehicle vehicle,
        StoredPatroller patroller,
        StoredRoute route,
        TravelModel model
    )
    {
        vehicle.Node = patroller.Node;
        vehicle.Energy = patroller.Energy;
        vehicle.RiskLeft = patroller.RiskLeft;
        vehicle.MayRecharge = patroller.MayRecharge;
        vehicle.Hops = patroller.Hops;
        vehicle.Since = patroller.Duty?.OrderedAt ?? 0;
        vehicle.BeliefWeight = patroller.BeliefWeight;
        vehicle.BeliefSums.AddRange(patroller.BeliefSums);

        foreach (var command in vehicle.Unanswered.Append(vehicle.Current))
        {
            var isTurningBack = command.Kind == (int)CommandKind.GoTo && command.From == command.Node;
            command.IsFromHere = command.Origin.Count > 0 || isTurningBack;
            command.IsRetreat = isTurningBack;
        }
        if (vehicle.Current.IsFromHere && vehicle.Unanswered is [.., var replaced, _])
            vehicle.Current.Leaves = replaced.Node;
        if (route.Interrupted is not null)
            SeparateWayToLand(vehicle, patroller, route, model);
    }

    /// <summary>
    /// The planner's route comes back in its place, dropped, and a way to land goes to the executive.
    /// </summary>
    private static void SeparateWayToLand(
        StoredVehicle vehicle,
        StoredPatroller patroller,
        StoredRoute route,
        TravelModel model
    )
    {
        var isFollowed = !patroller.HasDroppedReason && vehicle.Current.Kind == (int)CommandKind.GoTo;
        if (isFollowed && model.IsLandingSite(route.Steps.Nodes[^1]))
        {
            vehicle.ReturnSteps = StoredVehicles.Write(
                StoredVehicles.Read(route.Steps).AsSpan()[(patroller.Step + 1)..]
            );
            vehicle.ReturnIsBinding = true;
            vehicle.Current.IsRetreat = true;
        }

        route.Steps = route.Interrupted;
        route.Interrupted = null;
        patroller.Step = 0;
        if (!patroller.HasDroppedReason)
            patroller.DroppedReason = (int)ReplanReason.PathEnded;
    }

    private static void TakeItinerary(
        StoredVehicle vehicle,
        StoredItinerary itinerary,
        StoredRoute route,
        int index,
        int start
    )
    {
        var done = itinerary.Done[index];
        vehicle.Energy = itinerary.Energy[index];
        vehicle.MayRecharge = true;
        vehicle.Node = start;
        foreach (var node in route.Itinerary.Take(done).Where(node => node >= 0))
        {
            vehicle.Hops += node == vehicle.Node ? 0 : 1;
            vehicle.Node = node;
        }
    }

    /// <summary>As format 1 drew it for the wire. The vehicle's next hello has it judged against the fence.</summary>
    private static void DrawPath(StoredCommand command, FlightPaths paths)
    {
        if (command.From < 0)
            return;

        var end = paths.PointOf(command.Node);
        List<WayPoint> points;
        if (command.Origin is [var latitude, var longitude])
        {
            var origin = new GeoPosition(latitude, longitude);
            points = paths.From(origin, command.Node) ?? [paths.PointAt(origin), end];
        }
        else if (command.From == command.Node)
        {
            // A vehicle that is turning back may have come as far as the end of the hop that it left.
            points = [command.HasLeaves ? paths.PointOf(command.Leaves) with { Node = -1 } : end, end];
        }
        else
        {
            points = paths.Between(command.From, command.Node) ?? [paths.PointOf(command.From), end];
        }
        StoredVehicles.AddPath(command, points.Select(point => new PathPoint(point.Position, point.Node)));
    }

    private static VehiclePhase PhaseOf(StoredVehicle vehicle) =>
        (CommandKind)vehicle.Current.Kind switch
        {
            CommandKind.Finish => vehicle.Current.Outcome == (int)Outcome.Lost ? VehiclePhase.Lost : VehiclePhase.Done,
            CommandKind.GoTo => vehicle.Current.IsRetreat ? VehiclePhase.Returning : VehiclePhase.InTransit,
            CommandKind.Recharge => VehiclePhase.Recharging,
            CommandKind.Transmit => VehiclePhase.Working,
            _ => vehicle.Hops == 0 || !vehicle.MayRecharge ? VehiclePhase.OnGround : VehiclePhase.Holding,
        };
}
