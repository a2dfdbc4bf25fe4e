using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Google.Protobuf.WellKnownTypes;
using Replanner.Api;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;
using Replanner.Missions;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// Runs one mission: feeds the step function one input at a time, commits the result, and only then shows it to anyone.
/// A stored mission is loaded when it is first needed, and a finished one is let go again.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The semaphore's wait handle is never used, so it holds nothing to release."
)]
internal sealed class MissionHost(long key, V1.MissionSummary summary, HostServices services)
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Lock _loading = new();
    private readonly ConcurrentDictionary<int, VehiclePresence> _presence = new(1, 1);
    private readonly IDisposable? _place =
        summary.Phase == V1.MissionPhase.Finished ? null : services.Missions.Take(regardless: summary.LastSequence > 0);

    // Whoever has just seen a mission finish is likely to ask about it, and a large one is slow to load.
    private readonly WeakReference<MissionRecord?> _finished = new(null);
    private IDisposable? _size;
    private volatile MissionRecord? _record;
    private volatile V1.Event[] _latest = [];
    private volatile bool _isDeleted;

    public long Key => key;

    public string Id { get; } = summary.Id;

    public V1.MissionSummary Summary { get; private set; } = summary;

    public bool IsFinished => Summary.Phase == V1.MissionPhase.Finished;

    public MissionRecord Record => _record ?? Load();

    /// <summary>Null if it is finished, or has not been needed since the daemon started.</summary>
    public MissionRecord? RecordIfLoaded => _record;

    /// <summary>Raised after each step, and when the mission is deleted.</summary>
    public Signal Changed { get; } = new();

    public VehiclePresence PresenceOf(int vehicle) =>
        _presence.GetOrAdd(vehicle, static (_, time) => new VehiclePresence(time), services.Options.Time);

    /// <summary>Takes the first step. The host takes over the share of the daemon's size, and gives it back if this fails.</summary>
    public async Task StartAsync(MissionDefinition definition, string fingerprint, IDisposable size)
    {
        try
        {
            _size = size;
            var fresh = new MissionRecord(
                definition,
                new StoredHistory { Revision = 1, Creation = fingerprint },
                MissionState.Of(definition.Mission),
                Summary
            );
            await InTurnAsync(() => StepAsync(null, fresh, new MissionInput.Start()));
        }
        catch
        {
            Release();
            throw;
        }
    }

    /// <summary>Whether the input changed anything.</summary>
    public Task<bool> ApplyAsync(MissionInput input) =>
        InTurnAsync(() => IsFinished ? Task.FromResult(false) : StepAsync(Record, Record, input));

    public Task ChangeAsync(V1.ChangeMissionRequest request) =>
        InTurnAsync(async () =>
        {
            var before = Record;
            if (
                MissionRevision.Prepare(before, request, services.Size, vehicle => PresenceOf(vehicle).Position)
                is not { } revision
            )
            {
                return false;
            }

            try
            {
                await StepAsync(before, revision.Record, revision.Input, revision.Complete);
                (_size, revision.Size) = IsFinished ? (_size, revision.Size) : (revision.Size, _size);
                return true;
            }
            finally
            {
                revision.Size?.Dispose();
            }
        });

    public Task DeleteAsync(bool force) =>
        InTurnAsync(async () =>
        {
            if (!force && Summary.Phase is V1.MissionPhase.Running or V1.MissionPhase.Cancelling)
                throw Refusal.UnderWay(Id);
            await services.Journal.CommitAsync(JournalEntry.Deleting(key));
            _isDeleted = true;
            Release();
            Changed.Raise();
            return true;
        });

    /// <summary>The next few committed events from a sequence number on. A watcher that has fallen behind reads them from the disk.</summary>
    public IReadOnlyList<V1.Event> EventsFrom(ulong sequence)
    {
        var (last, latest) = (Summary.LastSequence, _latest);
        return sequence > last ? []
            : latest is [var first, ..] && sequence >= first.Sequence ? latest[(int)(sequence - first.Sequence)..]
            : Read(() => services.Journal.Reader.ReadEvents(key, sequence, last));
    }

    public V1.Mission Describe()
    {
        var record = Record;
        var status = StatusWriter.Write(record.State);
        (status.CreateTime, status.Revision) = (record.Summary.CreateTime, record.History.Revision);
        foreach (var (index, vehicle) in status.Vehicles.Index())
        {
            vehicle.Command = CommandWriter.WriteCurrent(record.State, index, record.Definition);
            PresenceOf(index).Describe(vehicle);
        }
        return new V1.Mission
        {
            Id = Id,
            Spec = record.Definition.Spec,
            Status = status,
        };
    }

    public void ThrowIfDeleted()
    {
        if (_isDeleted)
            throw Refusal.NoMission(Id);
    }

    private async Task<bool> InTurnAsync(Func<Task<bool>> work)
    {
        await _turn.WaitAsync(CancellationToken.None);
        try
        {
            ThrowIfDeleted();
            return await work();
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<bool> StepAsync(
        MissionRecord? saved,
        MissionRecord record,
        MissionInput input,
        Action<V1.Event[]>? complete = null
    )
    {
        var time = services.Options.Time.GetUtcNow();
        var turn = MissionLoop.Step(
            record.State,
            input with
            {
                Now = (
                    time - (record.Definition.Spec.Assignment?.StartTime ?? Summary.CreateTime)?.ToDateTimeOffset()
                )?.TotalSeconds
                    ?? 0,
            }
        );
        if (ReferenceEquals(turn.State, record.State))
            return false;

        var now = Timestamp.FromDateTimeOffset(time);
        var (events, brief) = (EventWriter.Write(turn, now), StatusWriter.Summarise(Id, turn.State));
        (brief.CreateTime, brief.FinishTime) = (
            Summary.CreateTime ?? now,
            turn.State.Outcome == Outcome.None ? null : now
        );
        complete?.Invoke(events);
        record = record with { State = turn.State, Summary = brief };
        await services.Journal.CommitAsync(record.Since(saved, key, events));

        foreach (var happened in events)
        {
            if (Explanations.NoticeOf(happened) is var (vehicle, notice))
                PresenceOf(turn.State.Kind.VehicleIds.ToList().IndexOf(vehicle)).Notify(notice);
        }
        (_record, _latest, Summary) = (record, events, brief);
        if (IsFinished)
            Release();
        Changed.Raise();
        Solve(record, turn);
        foreach (var happened in events)
            services.Tell(Id, happened);
        return true;
    }

    private void Solve(MissionRecord record, Turn turn)
    {
        foreach (var request in turn.PlanRequests)
            _ = new PlanJob(this, services, record, request).RunAsync();
    }

    private MissionRecord Load()
    {
        lock (_loading)
        {
            if ((_record ?? (_finished.TryGetTarget(out var kept) ? kept : null)) is { } loaded)
                return loaded;
            var record = Read(() => MissionRecord.Load(services.Journal.Reader, key));
            if (record.State.Outcome != Outcome.None)
            {
                _finished.SetTarget(record);
                return record;
            }
            (_record, _size) = (record, services.Size.Take(Limits.SizeOf(record.Definition.Spec), regardless: true));
            Solve(record, MissionLoop.Step(record.State, new MissionInput.Resume()));
            return record;
        }
    }

    private T Read<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (JournalException)
        {
            // Rows that a deletion has just taken are not damage. The deletion ends its turn in a moment.
            if (_turn.Wait(TimeSpan.FromSeconds(1), CancellationToken.None))
                _turn.Release();
            ThrowIfDeleted();
            throw;
        }
    }

    private void Release()
    {
        _place?.Dispose();
        _size?.Dispose();
        _finished.SetTarget(_record);
        (_record, _latest) = (null, []);
    }
}
