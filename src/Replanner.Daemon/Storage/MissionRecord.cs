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
    public MissionSize Size { get; init; }

    /// <summary>
    /// Whether the journal has it in an older format, or may hold a commit that failed, so that the next step cannot
    /// write only what it changes.
    /// </summary>
    public bool MustBeRewritten { get; init; }

    /// <param name="journal">Where it is.</param>
    /// <param name="key">Which.</param>
    /// <param name="spec">Its spec, if that has been read already.</param>
    public static MissionRecord Load(JournalReader journal, long key, MissionSpec? spec = null)
    {
        var definition = MissionDefinition.Reread(spec ?? journal.ReadSpec(key));
        var counts = journal.Read(key, Part.Progress, StoredProgress.Parser);
        var progress = journal.Read(key, Part.Progress, StoredProgress.Parser, rows: 1 + counts.VehicleRows);
        var routes = journal.Read(key, Part.Routes, StoredRoutes.Parser, rows: Math.Max(1, counts.VehicleRows));
        var targets = journal.Read(key, Part.Targets, StoredTargets.Parser, rows: 1 + counts.VisitRows);
        if (Format1.Holds(progress))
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
        return new MissionRecord(definition, history, state, summary) { MustBeRewritten = counts.VehicleRows == 0 };
    }

    /// <summary>The record after a step that is to be stored.</summary>
    public MissionRecord After(Turn turn, MissionSummary summary) =>
        this with
        {
            State = turn.State,
            Summary = summary,
            MustBeRewritten = false,
        };

    /// <summary>What must be written to get here. A hop's rows do not grow with the mission or its fleet.</summary>
    /// <param name="before">The record before; null for none.</param>
    /// <param name="key">The mission's.</param>
    /// <param name="events">The step's.</param>
    /// <param name="spec">The row of a new spec, if that has been made ahead.</param>
    public JournalEntry Since(MissionRecord? before, long key, Event[] events, JournalRow? spec = null)
    {
        var buildsOnBefore = before is { MustBeRewritten: false } && ReferenceEquals(History, before.History);
        var earlier = buildsOnBefore ? before!.State : null;
        var rows = new ChangedRows(State, earlier, Summary);
        if (State.Kind is ItineraryMission mission)
            StoredItineraries.Write(mission, (ItineraryMission?)earlier?.Kind, rows);
        else
            StoredPatrol.Write((PatrolMission)State.Kind, (PatrolMission?)earlier?.Kind, rows);

        var entry = new JournalEntry(key, rows.Close());
        if (!buildsOnBefore)
        {
            entry.Rows.AddRange(
                JournalRow.Of(Part.History, History),
                spec ?? JournalRow.Of(Part.Spec, Definition.Spec)
            );
        }

        entry.Rows.AddRange(events.Select(JournalRow.Of));
        return entry;
    }
}
