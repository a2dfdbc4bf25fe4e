using Replanner.Missions.Execution;
using Replanner.Planning;

namespace Replanner.Missions;

/// <summary>
/// The plan-follow-replan loop as a pure function, which the daemon and the simulator both drive. It hands each input
/// to the mission's kind or to the executive, and then lets the two settle what every vehicle is to do.
/// </summary>
internal static class MissionLoop
{
    /// <summary>Applies one input. If the input changes nothing, the turn's state is the same object.</summary>
    /// <exception cref="InvalidInputException">The input cannot be true.</exception>
    public static Turn Step(MissionState state, MissionInput input)
    {
        var turn = new Turn(state, Math.Max(input.Now, state.Now));
        if (state.Outcome != Outcome.None)
            return turn;

        var mustBeStored = Apply(turn, input) || turn.HasSpentRisk;
        if (!mustBeStored && turn.Effects == 0)
            return turn.CloseQuietly();

        Settle(turn);
        return turn.Close();
    }

    /// <summary>True if it changed something that must be stored, even with no command or event.</summary>
    private static bool Apply(Turn turn, MissionInput input) =>
        input switch
        {
            MissionInput.Start => Start(turn),
            MissionInput.Resume => Resume(turn),
            MissionInput.Cancel => Cancel(turn),
            MissionInput.Change change => Change(turn, change),
            MissionInput.Planned plan => Follow(turn, plan),
            MissionInput.Found found => Find(turn, found),
            MissionInput.Completion completion => Completions.Take(turn.For(completion.Vehicle), completion),
            MissionInput.Hello hello => Reports.Hello(turn.For(hello.Vehicle), hello.SampleGapSeconds),
            MissionInput.Lost lost => Reports.Lose(turn.For(lost.Vehicle)),
            MissionInput.Silence silence => Reports.Silence(turn.For(silence.Vehicle), silence.IsStale),
            MissionInput.Sampled sample => Reports.Sample(turn.For(sample.Vehicle), sample.Reading),
            MissionInput.Resumed resumed => Reports.Resumed(turn.For(resumed.Vehicle), resumed),
            MissionInput.Tick tick => Reports.Tick(turn.For(tick.Vehicle)),
            _ => throw new ArgumentOutOfRangeException(nameof(input)),
        };

    private static void Settle(Turn turn)
    {
        CarryOutProposals(turn);
        long effectsBefore;
        do
        {
            turn.Kind = turn.Kind.Settle(turn);
            effectsBefore = turn.Effects;
            CarryOutProposals(turn);
        } while (turn.Effects > effectsBefore);
    }

    private static void CarryOutProposals(Turn turn)
    {
        while (turn.TryTakeProposal(out var next))
            Proposals.CarryOut(turn.For(next.Vehicle), next.Proposal);
    }

    private static bool Start(Turn turn)
    {
        turn.Emit(new MissionEvent.Created(turn.Kind.PlannerName, turn.Kind.Score.Targets));
        turn.Kind = turn.Kind.Start(turn);
        return true;
    }

    /// <summary>Searches that were running are gone. Each vehicle's path is judged again when it says hello.</summary>
    private static bool Resume(Turn turn)
    {
        foreach (var request in turn.Kind.PendingRequests(turn.Vehicles, turn.Now))
            turn.Request(request);
        return false;
    }

    private static bool Cancel(Turn turn)
    {
        if (turn.IsCancelled)
            return false;
        turn.IsCancelled = true;
        turn.Emit(new MissionEvent.Cancelled());
        turn.Kind = turn.Kind.Cancel(turn);
        Phases.StepAll(turn, Trigger.Cancelled);
        return true;
    }

    private static bool Change(Turn turn, MissionInput.Change change)
    {
        turn.Emit(new MissionEvent.Changed());
        foreach (var vehicle in change.Dropped)
            Reports.Lose(turn.For(vehicle));
        turn.AddVehicles(change.Joining);
        turn.Kind = turn.Kind.Change(turn, change);
        Phases.StepAll(turn, Trigger.MapChanged);
        return true;
    }

    private static bool Follow(Turn turn, MissionInput.Planned plan)
    {
        if (!turn.Kind.Awaits(turn.Vehicles, plan.Vehicle, plan.Ticket))
            return false;
        turn.Kind = turn.Kind.Follow(turn, plan);
        return true;
    }

    private static bool Find(Turn turn, MissionInput.Found report)
    {
        if (turn.Kind.Find(turn, report) is not { } kind)
            return false;
        turn.Kind = kind;
        return true;
    }
}
