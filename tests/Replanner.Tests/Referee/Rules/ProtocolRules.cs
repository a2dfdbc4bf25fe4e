using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>Judges the daemon's commands and events as it makes them, whether or not a vehicle hears.</summary>
internal sealed class ProtocolRules(World world)
{
    /// <summary>What a point may move by being stored and read again.</summary>
    private const double RoundingM = 0.05;

    private readonly Dictionary<string, Command> _commands = [];
    private int _eventsSeen;

    public void JudgeCommand(string vehicleId, Command command)
    {
        var before = _commands.GetValueOrDefault(vehicleId, command);
        _commands[vehicleId] = command;
        if (command.Id < before.Id)
            throw new ViolationException(Rule.IdsOnlyGrow, $"{vehicleId} has command {command.Id} after {before.Id}");
        if (command.Id == before.Id && !IsSameAction(before, command))
        {
            throw new ViolationException(
                Rule.PathIsFixedUnderItsId,
                $"{vehicleId} had {Transcript.Describe(before, world)}, and has {Transcript.Describe(command, world)}"
            );
        }
    }

    /// <summary>Returns the events that have come since the last call.</summary>
    public List<Event> JudgeNewEvents(IReadOnlyList<Event> events)
    {
        Rule.EventsHaveNoGaps.Require(events.Count >= _eventsSeen, "events that were seen are gone");
        List<Event> fresh = [];
        for (; _eventsSeen < events.Count; _eventsSeen++)
        {
            var happened = events[_eventsSeen];
            Rule.EventsHaveNoGaps.Require(
                happened.Sequence == (ulong)_eventsSeen + 1,
                $"event {happened.Sequence} follows event {_eventsSeen}"
            );
            var followsEnd = _eventsSeen > 0 && events[_eventsSeen - 1].MissionFinished is not null;
            Rule.EventsHaveNoGaps.Require(!followsEnd, "an event follows the mission's end");
            fresh.Add(happened);
        }
        return fresh;
    }

    private bool IsSameAction(Command before, Command after)
    {
        if (before.ActionCase != after.ActionCase)
            return false;
        if (before.GoTo is null || before.GoTo.Equals(after.GoTo))
            return true;
        var pointsBefore = world.PointsOf(before.GoTo);
        var pointsAfter = world.PointsOf(after.GoTo);
        return before.GoTo.NodeId == after.GoTo.NodeId
            && pointsBefore.Count == pointsAfter.Count
            && pointsBefore.Zip(pointsAfter).All(pair => pair.First.DistanceTo(pair.Second) < RoundingM);
    }
}
