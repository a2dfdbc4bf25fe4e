using Replanner.Planning;

namespace Replanner.Missions;

/// <summary>
/// The plan-follow-replan loop as a pure function. The daemon and the simulator both drive it.
/// It keeps the protocol (command ids, repeats, stale plans); the mission's kind makes the decisions.
/// </summary>
internal static class MissionLoop
{
    /// <summary>Applies one input. If the input changes nothing, the turn's state is the same object.</summary>
    /// <exception cref="InvalidInputException">The input cannot be true.</exception>
    public static Turn Step(MissionState state, MissionInput input)
    {
        var turn = new Turn(state, input.Now);
        var kind =
            state.Outcome != Outcome.None
                ? null
                : input switch
                {
                    MissionInput.Start => Start(turn),
                    MissionInput.Hello hello => Join(turn, hello.Vehicle),
                    MissionInput.Completion completion => Complete(turn, completion),
                    MissionInput.Planned plan => Follow(turn, plan),
                    MissionInput.Lost lost => Lose(turn, lost.Vehicle),
                    MissionInput.Cancel => Cancel(turn),
                    MissionInput.Change change => Change(turn, change),
                    MissionInput.Silence silence => Mark(turn, silence),
                    MissionInput.Sampled sample => state.Kind.Observe(turn, sample),
                    MissionInput.Resumed resumed => TakeUp(turn, resumed),
                    MissionInput.Found found => state.Kind.Find(turn, found),
                    MissionInput.Resume => Resume(turn),
                    _ => throw new ArgumentOutOfRangeException(nameof(input)),
                };
        return kind is null ? turn : turn.Close(kind.Settle(turn));
    }

    private static MissionKind Start(Turn turn)
    {
        var kind = turn.State.Kind;
        turn.Emit(new MissionEvent.Created(kind.PlannerName, kind.Score.Targets));
        return kind.Start(turn);
    }

    private static MissionKind? Join(Turn turn, int vehicle)
    {
        if (turn.State.Vehicles[vehicle].Joined)
            return null;
        turn.Update(vehicle, turn.State.Vehicles[vehicle] with { Joined = true });
        turn.Emit(new MissionEvent.Joined(vehicle));
        return turn.State.Kind;
    }

    private static MissionKind? Complete(Turn turn, MissionInput.Completion report)
    {
        var dialogue = turn.State.Vehicles[report.Vehicle];
        if (report.CommandId <= 0 || report.CommandId > dialogue.Current.Id)
        {
            throw new InvalidInputException(
                "commandId",
                $"there is no command {(ulong)report.CommandId}; the current one is {dialogue.Current.Id}"
            );
        }

        if (dialogue.Unanswered.FirstOrDefault(open => open.Id == report.CommandId) is not { } command)
            return null;

        var timing =
            dialogue.IsDone || command.Id < dialogue.LastCompletedId ? Timing.Late
            : command.Id == dialogue.Current.Id ? Timing.Current
            : Timing.Superseded;
        turn.Update(
            report.Vehicle,
            dialogue with
            {
                Unanswered = dialogue.Unanswered.Remove(command),
                LastCompletedId = Math.Max(command.Id, dialogue.LastCompletedId),
            }
        );
        return turn.State.Kind.Complete(turn, command, report, timing);
    }

    private static MissionKind? Follow(Turn turn, MissionInput.Planned plan) =>
        turn.State.Kind.Awaits(turn.State, plan.Vehicle, plan.Ticket) ? turn.State.Kind.Follow(turn, plan) : null;

    private static MissionKind? TakeUp(Turn turn, MissionInput.Resumed report) =>
        turn.State.Vehicles[report.Vehicle].Current is { NeedsCompletion: true } command
        && command.Id == report.CommandId
            ? turn.State.Kind.TakeUp(turn, command, report)
            : null;

    private static MissionKind? Lose(Turn turn, int vehicle)
    {
        if (turn.State.Vehicles[vehicle].IsDone)
            return null;
        turn.Lose(vehicle, turn.State.Kind.NodeOf(vehicle));
        return turn.State.Kind;
    }

    private static MissionKind Change(Turn turn, MissionInput.Change change)
    {
        turn.Emit(new MissionEvent.Changed());
        foreach (var vehicle in change.Dropped)
            Lose(turn, vehicle);
        turn.State = turn.State with
        {
            Vehicles = turn.State.Vehicles.AddRange(Enumerable.Repeat(VehicleDialogue.Fresh, change.Joining)),
        };
        return turn.State.Kind.Change(turn, change);
    }

    private static MissionKind? Mark(Turn turn, MissionInput.Silence silence)
    {
        var dialogue = turn.State.Vehicles[silence.Vehicle];
        if (dialogue.IsStale == silence.IsStale || !dialogue.Joined || dialogue.IsDone)
            return null;
        turn.Update(silence.Vehicle, dialogue with { IsStale = silence.IsStale });
        turn.Emit(new MissionEvent.Silence(silence.Vehicle, silence.IsStale));
        return turn.State.Kind;
    }

    private static MissionKind? Resume(Turn turn)
    {
        foreach (var request in turn.State.Kind.PendingRequests(turn.State))
            turn.Request(request);
        return null;
    }

    private static MissionKind? Cancel(Turn turn)
    {
        if (turn.State.Cancelled)
            return null;
        turn.State = turn.State with { Cancelled = true };
        turn.Emit(new MissionEvent.Cancelled());
        return turn.State.Kind.Cancel(turn);
    }
}
