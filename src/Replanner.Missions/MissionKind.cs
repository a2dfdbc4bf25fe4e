using System.Collections.Immutable;
using Replanner.Planning;

namespace Replanner.Missions;

/// <summary>
/// A kind of mission: its state, and its rules for what to command and when to replan.
/// Each rule returns the next state and writes its effects to the turn.
/// </summary>
internal abstract record MissionKind(ulong Seed)
{
    public abstract string PlannerName { get; }

    public abstract IEnumerable<string> VehicleIds { get; }

    public abstract Score Score { get; }

    public abstract IEnumerable<int> Visited { get; }

    public abstract string NodeId(int node);

    /// <summary>The last node that the vehicle reached.</summary>
    public abstract int NodeOf(int vehicle);

    /// <summary>The targets not visited at the end; with no outcome, those that as things stand will not be.</summary>
    public abstract ImmutableArray<LeftOut> ListLeftOut(Outcome outcome);

    public abstract MissionKind Start(Turn turn);

    public abstract MissionKind Complete(Turn turn, Command command, MissionInput.Completion report, Timing timing);

    public abstract MissionKind Follow(Turn turn, MissionInput.Planned plan);

    /// <summary>Null if the sample changes nothing, as most do; then it is not stored.</summary>
    public abstract MissionKind? Observe(Turn turn, MissionInput.Sampled sample);

    /// <summary>Must give the vehicle a newer command; by default the same one again.</summary>
    public virtual MissionKind TakeUp(Turn turn, Command command, MissionInput.Resumed report)
    {
        turn.Order(report.Vehicle, command.Kind, command.From, command.Node);
        return this;
    }

    public abstract MissionKind Cancel(Turn turn);

    public abstract MissionKind Change(Turn turn, MissionInput.Change change);

    /// <summary>Null if it changes nothing.</summary>
    public virtual MissionKind? Find(Turn turn, MissionInput.Found report) =>
        throw new InvalidInputException("nodeId", "only a search can find something");

    /// <summary>Called at the end of every step that changed something: what one vehicle did may bear on the others.</summary>
    public abstract MissionKind Settle(Turn turn);

    /// <summary>The searches whose answers are awaited.</summary>
    public abstract IEnumerable<PlanRequest> PendingRequests(MissionState state);

    /// <summary>Whether the situation that a search started from still stands.</summary>
    public abstract bool Awaits(MissionState state, int vehicle, long ticket);
}

/// <summary>How a completion stands to what the vehicle has been told and has reported since.</summary>
internal enum Timing
{
    /// <summary>It completes the current command.</summary>
    Current,

    /// <summary>The command had been replaced, but this is the vehicle's newest word.</summary>
    Superseded,

    /// <summary>The vehicle has completed a newer command, or has finished: this says only what it did earlier.</summary>
    Late,
}

/// <summary>A search to run outside the step function. Its result comes back as an input.</summary>
internal abstract record PlanRequest(int Vehicle, long Ticket)
{
    /// <summary>In place of a vehicle.</summary>
    public const int WholeFleet = -1;

    /// <summary>Whether there is no earlier plan to start from, so that it will take long.</summary>
    public abstract bool IsFirst { get; }

    public abstract MissionInput.Planned Solve(Deadline deadline);

    /// <summary>The answer when the search could not be run.</summary>
    public abstract MissionInput.Planned Failed(string cause);
}
