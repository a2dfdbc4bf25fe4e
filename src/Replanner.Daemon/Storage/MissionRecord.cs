using Google.Protobuf;
using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.V1;

namespace Replanner.Daemon.Storage;

/// <summary>All that the journal holds of a mission apart from its events. It is saved as it stands, so loading replays nothing.</summary>
internal sealed record MissionRecord(
    MissionDefinition Definition,
    StoredHistory History,
    MissionState State,
    MissionSummary Summary
)
{
    public static MissionRecord Load(JournalReader journal, long key)
    {
        var definition = MissionDefinition.Reread(journal.Read(key, Part.Spec, MissionSpec.Parser));
        var progress = journal.Read(key, Part.Progress, StoredProgress.Parser);
        var summary = MissionSummary.Parser.ParseFrom(progress.Summary);
        var (routes, targets) = (
            journal.Read(key, Part.Routes, StoredRoutes.Parser),
            journal.Read(key, Part.Targets, StoredTargets.Parser)
        );
        MissionKind mission = definition.Mission is ItineraryMission fresh
            ? StoredItineraries.Read(fresh, progress, routes, targets)
            : StoredPatrol.Read(definition.Patrol, progress, routes, targets);
        var state = new MissionState(
            mission,
            [.. progress.Dialogues.Select(Read)],
            (long)summary.LastSequence,
            progress.LastCommandId,
            progress.Cancelled,
            (Missions.Outcome)progress.Outcome
        );
        return new MissionRecord(definition, journal.Read(key, Part.History, StoredHistory.Parser), state, summary);
    }

    /// <summary>What must be written to get here from the record before, or from nothing.</summary>
    public JournalEntry Since(MissionRecord? before, long key, Event[] events)
    {
        var progress = new StoredProgress
        {
            Summary = Summary.ToByteString(),
            LastCommandId = State.LastCommandId,
            Cancelled = State.Cancelled,
            Outcome = (int)State.Outcome,
            Dialogues = { State.Vehicles.Select(Write) },
        };

        var (routes, targets) = State.Kind is ItineraryMission mission
            ? StoredItineraries.Write(mission, (ItineraryMission?)before?.State.Kind, progress)
            : StoredPatrol.Write((PatrolMission)State.Kind, (PatrolMission?)before?.State.Kind, progress);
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

    private static StoredDialogue Write(VehicleDialogue dialogue) =>
        new()
        {
            Current = Write(dialogue.Current),
            Unanswered = { dialogue.Unanswered.Select(Write) },
            LastCompletedId = dialogue.LastCompletedId,
            Joined = dialogue.Joined,
            Stale = dialogue.IsStale,
        };

    private static VehicleDialogue Read(StoredDialogue stored) =>
        new(
            Read(stored.Current),
            [.. stored.Unanswered.Select(Read)],
            stored.LastCompletedId,
            stored.Joined,
            stored.Stale
        );

    private static StoredCommand Write(Missions.Command command) =>
        new()
        {
            Id = command.Id,
            Kind = (int)command.Kind,
            From = command.From,
            Node = command.Node,
            Outcome = (int)command.Outcome,
            Origin =
            {
                command.Origin is { } origin ? [origin.LatitudeDeg, origin.LongitudeDeg] : Array.Empty<double>(),
            },
        };

    private static Missions.Command Read(StoredCommand stored) =>
        new(stored.Id, (CommandKind)stored.Kind, stored.From, stored.Node, (Missions.Outcome)stored.Outcome)
        {
            Origin = stored.Origin is [var latitude, var longitude] ? new(latitude, longitude) : null,
        };
}
