using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.V1;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// A version of a mission's spec, its first or a changed one, that has been read, checked and serialised. All that is
/// left is the step that takes it in. Until it is disposed of, it holds memory of its own.
/// </summary>
internal sealed class MissionRevision : IDisposable
{
    private const int RequestsRemembered = 64;

    private readonly MissionDefinition _definition;
    private readonly StoredHistory _history;
    private readonly IDisposable _memory;
    private ChangeMissionRequest? _request;

    private MissionRevision(MissionDefinition definition, StoredHistory history, MissionSize size, IDisposable memory)
    {
        _definition = definition;
        _history = history;
        _memory = memory;
        Size = size;
        StoredSpec = JournalRow.Of(Part.Spec, definition.Spec);
    }

    public MissionInput Input { get; private set; } = new MissionInput.Start();

    public MissionSize Size { get; }

    public JournalRow StoredSpec { get; private set; }

    /// <param name="spec">As it came.</param>
    /// <param name="fingerprint">Of that.</param>
    /// <param name="size">Its size.</param>
    /// <param name="memory">The share that has been taken for it.</param>
    public static MissionRevision OfNew(MissionSpec spec, string fingerprint, MissionSize size, IDisposable memory) =>
        new(MissionDefinition.Read(spec), new StoredHistory { Revision = 1, Creation = fingerprint }, size, memory);

    /// <summary>Null for a retry of a change that has been made.</summary>
    public static MissionRevision? OfChange(MissionRecord before, ChangeMissionRequest request, MemoryQuota quota)
    {
        var fingerprint = Fingerprint.Of(request);
        var mayBeRetry = request.RequestId.Length > 0 || request.HasExpectedRevision;
        if (mayBeRetry && before.History.Changes.Contains(fingerprint))
            return null;
        CheckChangeable(before, request);

        var editor = new SpecEditor(before.Definition.Spec, request.Changes);
        var size = MissionSize.Of(editor.Spec);

        // A zone is a fact, which the vehicles must hear of however full the daemon is.
        var isOnlyZones = request.Changes.All(change => change.AddZone is not null);
        if (size.Bytes > before.Size.Bytes && !isOnlyZones)
            quota.Take(size.Bytes, "changes", held: before.Size.Bytes).Dispose();

        // For a moment there are two versions of the mission.
        var memory = quota.TakeRegardless(size.Bytes);
        try
        {
            var definition = MissionDefinition.Reread(editor.Spec);
            return new MissionRevision(definition, Remembering(before.History, fingerprint), size, memory)
            {
                Input = editor.AsInput(definition),
                _request = request,
            };
        }
        catch
        {
            memory.Dispose();
            throw;
        }
    }

    /// <summary>Writes a large spec to the disk ahead of the step, whose commit then only names it.</summary>
    public async Task StageAsync(Journal journal, long key) => StoredSpec = await journal.StageAsync(key, StoredSpec);

    /// <summary>The record for the step to start from.</summary>
    /// <param name="before">The mission as it stands by now; null for a new one.</param>
    public MissionRecord Onto(MissionRecord? before)
    {
        var state = before?.State ?? MissionState.Of(_definition.Mission);
        return new MissionRecord(_definition, _history, state, before?.Summary ?? new MissionSummary()) { Size = Size };
    }

    /// <summary>Adds to a change's first event what only the request knows.</summary>
    public void Complete(Event[] events)
    {
        if (_request is null)
            return;
        events[0].MissionChanged.Revision = _history.Revision;
        events[0].MissionChanged.Changes.Add(_request.Changes);
    }

    public void Dispose() => _memory.Dispose();

    private static void CheckChangeable(MissionRecord mission, ChangeMissionRequest request)
    {
        var revision = mission.History.Revision;
        if (request.HasExpectedRevision && request.ExpectedRevision != revision)
        {
            throw Refusal.Of(
                StatusCode.Aborted,
                $"expectedRevision: the mission is at revision {revision}, "
                    + $"not {request.ExpectedRevision}; read it again"
            );
        }
        if (mission.State.Outcome != Missions.Outcome.None)
            throw Refusal.Over(request.MissionId);
    }

    private static StoredHistory Remembering(StoredHistory earlier, string fingerprint)
    {
        var history = earlier.Clone();
        history.Revision++;
        history.Changes.Add(fingerprint);
        if (history.Changes.Count > RequestsRemembered)
            history.Changes.RemoveAt(0);
        return history;
    }
}
