using Replanner.Missions.Guard;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Execution;

/// <summary>
/// The only code that makes a command, and with it sets a vehicle's phase. A goTo can be made only of a
/// <see cref="FlightPath"/>, which the travel model draws within the fence.
/// </summary>
internal static class Commands
{
    // A vehicle cannot be this many commands behind and still have something to say about the oldest.
    private const int UnansweredKept = 16;

    public static void GoTo(VehicleTurn vehicle, FlightPath path, double loiterSeconds = 0) =>
        Issue(vehicle, GoToOf(vehicle, path) with { LoiterSeconds = loiterSeconds }, VehiclePhase.InTransit);

    public static void Return(VehicleTurn vehicle, FlightPath path, StopReason reason = StopReason.None) =>
        Issue(vehicle, GoToOf(vehicle, path) with { IsRetreat = true, Reason = reason }, VehiclePhase.Returning);

    /// <summary>Back along an edge, of which nothing is known but its ends.</summary>
    public static void TurnBack(VehicleTurn vehicle)
    {
        var command = AtNode(vehicle, CommandKind.GoTo) with { IsFromHere = true, IsRetreat = true };
        vehicle.State = vehicle.State with { Return = null };
        Issue(vehicle, command, VehiclePhase.Returning);
    }

    /// <summary>The vehicle stays in the phase that it is in, on the ground or in the air.</summary>
    public static void Hold(VehicleTurn vehicle)
    {
        var phase = vehicle.IsOnGround ? VehiclePhase.OnGround : VehiclePhase.Holding;
        Issue(vehicle, AtNode(vehicle, CommandKind.Hold), phase);
    }

    /// <summary>Stops the vehicle where it is, somewhere along a goTo, until it says where that is.</summary>
    public static void Locate(VehicleTurn vehicle, Command interrupted)
    {
        if (vehicle.State.Phase == VehiclePhase.Locating)
            return;
        var hold = AtNode(vehicle, CommandKind.Hold) with { Reason = StopReason.UnknownPosition };
        var departureEnergy = vehicle.State.DepartureEnergy;
        Issue(vehicle, hold, VehiclePhase.Locating);
        vehicle.State = vehicle.State with
        {
            Interrupted = interrupted,
            Return = null,
            DepartureEnergy = departureEnergy,
        };
    }

    public static void Recharge(VehicleTurn vehicle) =>
        Issue(vehicle, AtNode(vehicle, CommandKind.Recharge), VehiclePhase.Recharging);

    public static void Transmit(VehicleTurn vehicle) =>
        Issue(vehicle, AtNode(vehicle, CommandKind.Transmit), VehiclePhase.Working);

    public static void Finish(VehicleTurn vehicle, Outcome outcome, StopReason reason = StopReason.None)
    {
        if (reason == StopReason.None && FallsShortOfEnd(vehicle, outcome))
            reason = StopReason.EndOutOfReach;
        var command = AtNode(vehicle, CommandKind.Finish) with { Outcome = outcome, Reason = reason };
        Issue(vehicle, command, outcome == Outcome.Lost ? VehiclePhase.Lost : VehiclePhase.Done);
        vehicle.State = vehicle.State with { Return = null };
    }

    /// <summary>The current command again, for a vehicle that can be told nothing better.</summary>
    public static void Repeat(VehicleTurn vehicle) => Issue(vehicle, vehicle.State.Current, vehicle.State.Phase);

    /// <summary>A command's path on the mission's plane.</summary>
    public static List<WayPoint> PointsOf(Command command, FlightPaths paths) =>
        paths.WithSpeeds([.. command.Path.Select(point => paths.PointAt(point.Position) with { Node = point.Node })]);

    /// <summary>The same with its cost; null if the hop is no longer open.</summary>
    public static FlightPath? PathOf(Command command, TravelModel model)
    {
        if (command.Path.IsEmpty)
            return model.Between(command.From, command.Node);
        var paths = model.Paths!;
        return model.Along(command.From, PointsOf(command, paths), paths.Model.HoverCost(command.LoiterSeconds));
    }

    private static bool FallsShortOfEnd(VehicleTurn vehicle, Outcome outcome)
    {
        var wasNeverSent = vehicle.State.Hops == 0 && (outcome == Outcome.Cancelled || !vehicle.State.Joined);
        return outcome != Outcome.Lost && !wasNeverSent && vehicle.Model.End is { } end && end != vehicle.State.Node;
    }

    private static Command AtNode(VehicleTurn vehicle, CommandKind kind) =>
        new(0, kind, vehicle.State.Node, vehicle.State.Node);

    private static Command GoToOf(VehicleTurn vehicle, FlightPath path) =>
        new(0, CommandKind.GoTo, vehicle.State.Node, path.To)
        {
            Path = [.. path.Points.Select(point => new PathPoint(point.Position, point.Node))],
            IsFromHere = path.Start is not null,
            IsIdle = path.To >= 0 && vehicle.Kind.IsDoneWith(path.To),
            Origins = path.Start is { Stretch.Count: > 1 } here
                ? [.. here.Stretch.Select(point => point.Position)]
                : [],
            Leaves = path.Start is null ? -1 : Math.Max(-1, vehicle.State.UnderWay?.Node ?? -1),
        };

    private static void Issue(VehicleTurn vehicle, Command draft, VehiclePhase phase)
    {
        var state = vehicle.State;
        var command = draft with { Id = vehicle.Turn.NextTicket(), IssuedAt = vehicle.Now };
        var unanswered = state.Unanswered;
        if (command.NeedsCompletion)
            unanswered = (unanswered.Length < UnansweredKept ? unanswered : unanswered.RemoveAt(0)).Add(command);

        var takesOff = command.Kind == CommandKind.GoTo && vehicle.IsOnGround && vehicle.Model.WhPerKm is not null;
        var goesOnHovering = state.IsHovering && phase == VehiclePhase.Holding;
        vehicle.State = state with
        {
            Phase = phase,
            Since = goesOnHovering ? state.Since : vehicle.Now,
            Current = command,
            Takeoff = takesOff ? Takeoff.Begun : null,
            Timed = null,
            Unanswered = unanswered,
            DepartureEnergy = command.IsFromHere ? vehicle.Budget.Energy : state.Energy,
            Interrupted = command.Kind == CommandKind.Hold ? state.Interrupted : null,
            Fix = command.Kind == CommandKind.GoTo ? FixAtOutset(state.Fix, command) : state.Fix,
        };
        if (IsNews(command, vehicle))
            vehicle.Emit(new MissionEvent.Commanded(vehicle.Index, command));
    }

    /// <summary>Where a vehicle was before it left a node says nothing of how far it has come since.</summary>
    private static Fix? FixAtOutset(Fix? fix, Command goTo) =>
        goTo.IsFromHere && fix is not null ? fix with { Progress = 0, PrecedesPath = true } : null;

    private static bool IsNews(Command command, VehicleTurn vehicle) =>
        command.Kind switch
        {
            CommandKind.Hold => command.Reason != StopReason.None,

            // Nobody needs to hear that one of a thousand spare vehicles, which never came, is no longer needed.
            CommandKind.Finish => vehicle.State.Joined || vehicle.Turn.Vehicles.Count == 1,
            _ => true,
        };
}
