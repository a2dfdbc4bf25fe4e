using Replanner.Api.Payload;
using Replanner.Planning;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Import.Flights;

/// <summary>
/// Walks a file's commands in order, and gives each node the state in which its author arrives there, and what is done
/// and waited for on the spot. Commands that only change the state for the way on show in the next node's.
/// </summary>
internal sealed class PayloadTimeline(AuthoredPath path, MissionDraft draft)
{
    // MAV_CMD_DO_CHANGE_SPEED: its kinds of speed beyond air and ground, and its "back to the default".
    private const double GroundSpeed = 1;
    private const double DefaultSpeed = -2;

    private const int YawParameter = 3;

    private readonly Outputs _outputs = new(path, draft);
    private readonly OrderedDictionary<string, NodeAction> _state = [];
    private readonly Dictionary<string, (MavItem Item, bool IsAuthors)> _offs = [];
    private double? _speed;

    public void Walk()
    {
        foreach (var (_, item) in path.Commands)
            FindOff(item);
        foreach (var (channel, off) in _offs)
            draft.Flight.OffActions.TryAdd(channel, off.Item.ToAction(channel));

        foreach (var item in path.Prelude.SelectMany(Outputs.Split))
            BeforeFirstStop(item);
        NoteTransit("out");
        var statesHeadings = StatesHeadings();
        foreach (var stop in path.Stops)
            Visit(stop, statesHeadings);
        NoteTransit("home");
    }

    private static bool IsWait(MavItem item) => item.Command is MavCommand.Delay or MavCommand.ConditionDelay;

    private (string Channel, Effect Effect) ChannelOf(MavItem item)
    {
        // A turn by so many degrees has no heading to return to.
        var isRelativeTurn = item.Command == MavCommand.Yaw && item.Parameters[3] > 0;
        if (isRelativeTurn)
            return ("", Effect.None);
        return Outputs.IsOutput(item) ? _outputs.Of(item) : PayloadChannels.Of(item);
    }

    /// <summary>The author's own way to switch a channel off is preferred.</summary>
    private void FindOff(MavItem command)
    {
        foreach (var item in Outputs.Split(command))
        {
            var (channel, effect) = ChannelOf(item);
            if (effect == Effect.SwitchesOn && !_offs.ContainsKey(channel))
                _offs[channel] = (Outputs.IsOutput(item) ? _outputs.OffFor(item) : PayloadChannels.OffFor(item), false);
            else if (effect == Effect.SwitchesOff && _offs.TryGetValue(channel, out var off) && !off.IsAuthors)
                _offs[channel] = (item, true);
        }
    }

    /// <summary>Many tools write 0 for "no heading", so it means north only beside other values.</summary>
    private bool StatesHeadings() =>
        path.Stops.Exists(stop => stop.Item.Command == MavCommand.Waypoint && stop.Item.Parameters[YawParameter] != 0);

    private void BeforeFirstStop(MavItem item)
    {
        if (!Apply(item))
            draft.NoteOneOfMany("prelude", $"{item.Where}: not carried over: {MavWords.Of(item)} before any waypoint");
    }

    private void Visit(AuthoredStop stop, bool statesHeadings)
    {
        var node = stop.Node;
        var yaw = stop.Item.Parameters[YawParameter];
        NodeAction? ownHeading = null;
        if (statesHeadings && stop.Item.Command == MavCommand.Waypoint && double.IsFinite(yaw))
        {
            Apply(stop.Item.As(MavCommand.Yaw, (yaw % 360 + 360) % 360));
            ownHeading = _state[Aiming.HeadingChannel];
        }
        node.State.Add(_state.Values);
        stop.Speed = _speed;

        var commands = stop.Commands.SelectMany(Outputs.Split).ToList();
        var onTheSpot = CountOnTheSpot(commands);
        Work(node, hold: MavCommand.HasHoldTime(stop.Item.Command) ? stop.Item.Param1 : 0, commands[..onTheSpot]);
        foreach (var item in commands[onTheSpot..])
            Apply(item);

        // A waypoint's own heading ends with it.
        if (ownHeading is not null && ReferenceEquals(_state.GetValueOrDefault(Aiming.HeadingChannel), ownHeading))
            _state.Remove(Aiming.HeadingChannel);
    }

    /// <summary>Up to the last that is over at once, or that ends what an earlier one at that waypoint began.</summary>
    private int CountOnTheSpot(List<MavItem> commands)
    {
        var count = 0;
        HashSet<string> switchedOn = [];
        foreach (var (index, item) in commands.Index())
        {
            var (channel, effect) = ChannelOf(item);
            if (effect == Effect.SwitchesOn)
                switchedOn.Add(channel);
            var isMomentary = effect == Effect.None && item.Command != MavCommand.ChangeSpeed;
            if (isMomentary || (effect == Effect.SwitchesOff && switchedOn.Remove(channel)))
                count = index + 1;
        }
        return count;
    }

    private void Work(Node node, double hold, List<MavItem> commands)
    {
        var wait = hold > 0 ? hold : 0;
        node.HoldSeconds = wait;
        foreach (var item in commands)
        {
            if (IsWait(item))
            {
                wait += item.Param1;
                node.HoldSeconds += item.Param1;
                continue;
            }

            Apply(item);
            if (item.Command == MavCommand.ChangeSpeed)
                continue;
            var (channel, effect) = ChannelOf(item);
            var isOff = effect == Effect.SwitchesOff && _offs.ContainsKey(channel);
            var action = isOff
                ? draft.Flight.OffActions[channel].Clone()
                : item.ToAction(effect == Effect.SwitchesOff ? "" : channel);
            if (wait > 0)
                action.DelaySeconds = wait;
            node.Actions.Add(action);
            wait = 0;
        }

        // With no delay stated at all, an export would put the hold first.
        if (wait > 0 && node.Actions is [{ HasDelaySeconds: false } first, ..])
            first.DelaySeconds = 0;
    }

    /// <summary>False for a command that changes no state.</summary>
    private bool Apply(MavItem item)
    {
        if (item.Command == MavCommand.ChangeSpeed)
        {
            ChangeSpeed(item);
            return true;
        }

        var (channel, effect) = ChannelOf(item);
        _state.Remove(channel);
        if (effect is Effect.Sets or Effect.SwitchesOn)
            _state[channel] = item.ToAction(channel);
        if (channel == PayloadChannels.RegionOfInterest && effect == Effect.SwitchesOn)
            _state.Remove(Aiming.HeadingChannel);
        if (_state.Count > ActionChecks.MostChannels || _offs.Count > ActionChecks.MostChannels)
        {
            throw new InvalidInputException(
                item.Where,
                $"more than {ActionChecks.MostChannels} things are switched or set"
            );
        }

        return effect != Effect.None;
    }

    private void ChangeSpeed(MavItem item)
    {
        var speed = item.Parameters[1];
        if (item.Param1 > GroundSpeed || !(speed > 0 || speed == DefaultSpeed))
        {
            draft.NoteOneOfMany("speeds", $"{item.Where}: not carried over: {MavWords.Of(item)}");
            return;
        }
        _speed = speed > 0 ? Api.EnergyModelReader.ReadSpeed(speed, Invariant($"{item.Where}: speed")) : null;
        draft.Flight.NoteSpeed(speed, isOverGround: item.Param1 == GroundSpeed);
    }

    private void NoteTransit(string way)
    {
        var on = _state.Keys.Where(_offs.ContainsKey).ToList();
        if (on.Count > 0 && path.Stops.Count > 0)
        {
            draft.Notes.Add(
                $"{path.Source}: on the way {way} the file leaves on, and Replanner has off: {string.Join(", ", on)}"
            );
        }
    }
}
