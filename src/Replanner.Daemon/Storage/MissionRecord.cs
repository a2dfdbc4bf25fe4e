using Google.Protobuf;
using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.V1;

namespace Replanner.Daemon.Storage;

/// <summary>
/// All that the journal holds of a mission apart from its events. It is saved as it stands, so loading replays nothing.
/// </summary>
internal sealed record MissionRecord(
    MissionDefinition Definition,
    StoredHistory History,
    MissionState State,
    MissionSummary Summary
)
{
    /// <summary>
    /// Whether the journal still has it in an older format, so that the next step rewrites every part.
    /// </summary>
    private bool IsUpgraded { get; init; }

    public static MissionRecord Load(JournalReader journal, long key)
    {
        var definition = MissionDefinition.Reread(journal.Read(key, Part.Spec, MissionSpec.Parser));
        var progress = journal.Read(key, Part.Progress, StoredProgress.Parser);
        var routes = journal.Read(key, Part.Routes, StoredRoutes.Parser);
        var targets = journal.Read(key, Part.Targets, StoredTargets.Parser);
        var isFormat1 = Format1.Holds(progress);
        if (isFormat1)
            Format1.Upgrade(definition.Mission, progress, routes);

        MissionKind mission = definition.Mission is ItineraryMission fresh
            ? StoredItineraries.Read(fresh, progress, routes, targets)
            : StoredPatrol.Read(definition.Patrol, progress, routes, targets);
        var summary = MissionSummary.Parser.ParseFrom(progress.Summary);
        var state = new MissionState(
            mission,
            [.. progress.Vehicles.Select((vehicle, index) => StoredVehicles.Read(vehicle, mission, index))],
            (long)summary.LastSequence,
            progress.LastCommandId,
            progress.Cancelled,
            (Missions.Outcome)progress.Outcome
        )
        {
            Now = progress.HasNow ? progress.Now : double.NegativeInfinity,
        };
        var history = journal.Read(key, Part.History, StoredHistory.Parser);
        return new MissionRecord(definition, history, state, summary) { IsUpgraded = isFormat1 };
    }

    /// <summary>The record after a step that is to be stored.</summary>
    public MissionRecord After(Turn turn, MissionSummary summary) =>
        this with
        {
            State = turn.State,
            Summary = summary,
            IsUpgraded = false,
        };

    /// <summary>What must be written to get here from the record before, or from nothing.</summary>
    public JournalEntry Since(MissionRecord? before, long key, Event[] events)
    {
        var progress = new StoredProgress
        {
            Summary = Summary.ToByteString(),
            LastCommandId = State.LastCommandId,
            Cancelled = State.Cancelled,
            Outcome = (int)State.Outcome,
            Now = State.Now,
            Vehicles = { State.Vehicles.Select(StoredVehicles.Write) },
        };

        var earlier = before is { IsUpgraded: false } ? before.State.Kind : null;
        var (routes, targets) = State.Kind is ItineraryMission mission
            ? StoredItineraries.Write(mission, (ItineraryMission?)earlier, progress)
            : StoredPatrol.Write((PatrolMission)State.Kind, (PatrolMission?)earlier, progress);
        List<(Part, byte[])> parts = [(Part.Progress, Sealed.Write(progress))];
        if (routes is not null)
            parts.Add((Part.Routes, Sealed.Write(routes)));
        if (targets is not null)
            parts.Add((Part.Targets, Sealed.Write(targets)));
        if (!ReferenceEquals(History, before?.History))
            parts.AddRange((Part.History, Sealed.Write(History)), (Part.Spec, Sealed.Write(Definition.Spec)));
        return new JournalEntry(
            key,
            parts,
            [.. events.Select(happened => (happened.Sequence, Sealed.Write(happened)))]
        );
    }
}
