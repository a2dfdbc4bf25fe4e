using Google.Protobuf.WellKnownTypes;
using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Missions;

namespace Replanner.Daemon.Hosting;

/// <summary>A step worked out from one record, down to the bytes to store. It has no effect yet.</summary>
/// <param name="Record">The record after it; the same object as before if the input changes nothing.</param>
/// <param name="Entry">What the journal must have first; null if the step has at most moved a vehicle.</param>
/// <param name="Events">For the watchers.</param>
/// <param name="PlanRequests">The searches to start.</param>
internal sealed record MissionStep(
    MissionRecord Record,
    JournalEntry? Entry,
    V1.Event[] Events,
    IReadOnlyList<PlanRequest> PlanRequests
)
{
    /// <param name="host">The mission.</param>
    /// <param name="before">Its record; null if it is being created.</param>
    /// <param name="input">With its time.</param>
    /// <param name="revision">The spec that the input brings, if it is the start or a change.</param>
    /// <param name="options">The daemon's.</param>
    public static MissionStep Of(
        MissionHost host,
        MissionRecord? before,
        MissionInput input,
        MissionRevision? revision,
        DaemonOptions options
    )
    {
        var record = revision?.Onto(before) ?? before!;
        var turn = options.Step(record.State, input);
        if (!turn.IsDurable)
        {
            var isSame = ReferenceEquals(turn.State, record.State);
            return new MissionStep(isSame ? record : record with { State = turn.State }, Entry: null, [], []);
        }

        var now = Timestamp.FromDateTimeOffset(options.Time.GetUtcNow());
        var events = EventWriter.Write(turn, now);
        revision?.Complete(events);
        var summary = StatusWriter.Summarise(host.Id, turn.State);
        summary.CreateTime = record.Summary.CreateTime ?? now;
        summary.FinishTime = turn.State.Outcome == Outcome.None ? null : now;

        var after = record.After(turn, summary);
        if (after.Size.IsLarge && turn.State.LastCommandId != record.State.LastCommandId)
            after = WithSpareId(after);
        var entry = after.Since(before, host.Key, events, revision?.StoredSpec);
        return new MissionStep(after, entry, events, turn.PlanRequests);
    }

    /// <summary>
    /// Commits an id that is above every command so far and below all that follow. A link can then send a hold under
    /// it while the next step is still being worked out, and no crash can give that id another meaning.
    /// </summary>
    private static MissionRecord WithSpareId(MissionRecord record) =>
        record with
        {
            State = record.State with { LastCommandId = record.State.LastCommandId + 1 },
        };
}
