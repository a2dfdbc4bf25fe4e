using Replanner.V1;

namespace Replanner.Api.Payload;

/// <summary>One node of a hop, as its author states it.</summary>
/// <param name="Node">Null where a leg that was broken off is taken up or left, and nothing is to be done.</param>
/// <param name="Onward">The node whose state and speed hold on the way to the next; null at the last.</param>
internal readonly record struct WorkStop(Node? Node, Node? Onward);

/// <summary>
/// Turns the state along a hop into actions. Every hop begins and ends with all switched off and sets up all that it
/// needs, so hops can be flown in any order, by any vehicle and on any battery.
/// </summary>
internal sealed class HopWork
{
    public const string SpeedChannel = "speed";

    // MAV_CMD_DO_CHANGE_SPEED, with its kinds of speed and its "leave the throttle as it is".
    private const uint SpeedCommand = 178;
    private const double ThroughAir = 0;
    private const double OverGround = 1;
    private const double SameThrottle = -1;

    private readonly Dictionary<string, NodeAction> _offActions = [];
    private readonly Planning.Patrol.FreeFlight.EnergyModel? _speeds;

    /// <param name="patrol">The mission.</param>
    /// <param name="model">The vehicle's.</param>
    public HopWork(Patrol patrol, Planning.Patrol.FreeFlight.EnergyModel? model)
    {
        foreach (var off in patrol.Transit?.OffActions ?? [])
            _offActions[off.Channel] = off;
        var setsSpeed = patrol.Transit?.SetsSpeed == true || (patrol.Legs.Count > 0 && HasSpeeds(patrol));
        _speeds = setsSpeed ? model : null;
    }

    /// <summary>What brings the vehicle from any state to that of transit.</summary>
    public IEnumerable<NodeAction> AllOff => _offActions.Values.Concat(Cruising);

    /// <summary>What a hop with no work begins with.</summary>
    public IEnumerable<NodeAction> Cruising => _speeds is null ? [] : [SpeedOf(_speeds.Speed)];

    /// <summary>What to do before setting out, and then at each stop.</summary>
    public (List<NodeAction> Leaving, List<(List<NodeAction> Actions, double HoldSeconds)> AtStops) Along(
        IReadOnlyList<WorkStop> stops,
        Leg? leg
    )
    {
        var state = new PayloadState(_offActions);
        NodeAction[] throughout = [.. leg?.StartActions.Where(action => action.Channel.Length > 0) ?? []];
        List<NodeAction> StateOf(Node node) =>
            [.. throughout.Where(action => node.State.All(own => own.Channel != action.Channel)), .. node.State];

        // A gimbal or a camera's mode has time to settle on the way.
        var first = HasWork(stops[0].Node) ? stops[0].Node! : stops[0].Onward ?? stops[0].Node!;
        var settings = StateOf(first).Where(action => !state.IsOffInTransit(action) && !IsHeading(action));
        foreach (var action in Cruising.Concat(settings))
            state.Set(action);
        var leaving = state.Leave().Actions;

        List<(List<NodeAction>, double)> atStops = [];
        foreach (var (index, (node, onward)) in stops.Index())
        {
            foreach (var action in index == 0 ? leg?.StartActions ?? [] : [])
                Begin(action, state);
            if (HasWork(node))
                Work(node!, StateOf(node!), state);
            else if (stops.Count == 1)
                Face(node!, state);

            if (onward is not null)
                SetOut(StateOf(onward), onward, state);
            else
                End(leg, state);
            atStops.Add(state.Leave());
        }
        return (leaving, atStops);
    }

    private static bool HasSpeeds(Patrol patrol) => patrol.Nodes.Any(node => node.HasSpeedMps);

    private static bool HasWork(Node? node) => node is { Actions.Count: > 0 } or { HoldSeconds: > 0 };

    private static bool IsHeading(NodeAction action) => action.Channel == Aiming.HeadingChannel;

    private static void Begin(NodeAction action, PayloadState state)
    {
        if (action.Channel.Length == 0)
            state.Do(action);
        else
            state.Set(action);
    }

    private static void Work(Node node, List<NodeAction> wanted, PayloadState state)
    {
        state.ChangeTo(wanted);
        foreach (var action in node.Actions)
            state.Do(action);
        state.Wait(Math.Max(0, node.HoldSeconds - node.Actions.Sum(action => action.DelaySeconds)));
        if (wanted.Exists(IsHeading) || node.Actions.Any(IsHeading))
            state.FinishTurning();
    }

    private static void Face(Node node, PayloadState state)
    {
        foreach (var heading in node.State.Where(IsHeading))
            state.Set(heading);
        state.FinishTurning();
    }

    private void SetOut(List<NodeAction> wanted, Node onward, PayloadState state)
    {
        // Autopilots face each new waypoint unless they are told otherwise.
        state.Forget(Aiming.HeadingChannel);
        if (_speeds is not null)
            state.Set(SpeedOf(onward.HasSpeedMps ? onward.SpeedMps : _speeds.Speed));
        state.ChangeTo(wanted);
    }

    private void End(Leg? leg, PayloadState state)
    {
        foreach (var action in leg?.EndActions ?? [])
            Begin(action, state);
        state.ChangeTo([.. Cruising]);
    }

    private NodeAction SpeedOf(double metresPerSecond) =>
        new()
        {
            Command = SpeedCommand,
            Channel = SpeedChannel,
            Parameters =
            {
                [1] = _speeds!.OverGround is null ? ThroughAir : OverGround,
                [2] = metresPerSecond,
                [3] = SameThrottle,
            },
        };
}
