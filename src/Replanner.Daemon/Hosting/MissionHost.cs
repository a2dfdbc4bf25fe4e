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
[SuppressMessage("Design", "CA1001", Justification = "The semaphore holds nothing; the timers end with the mission.")]
internal sealed class MissionHost
{
    private static readonly TimeSpan DeletionPatience = TimeSpan.FromSeconds(1);

    private readonly HostServices _services;
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Lock _loading = new();
    private readonly ConcurrentDictionary<int, VehiclePresence> _presence = new(concurrencyLevel: 1, capacity: 1);
    private readonly VehicleTimers _timers;
    private readonly IDisposable? _place;

    // Whoever has just seen a mission finish is likely to ask about it, and a large one is slow to load.
    private readonly WeakReference<MissionRecord?> _finished = new(null);
    private IDisposable? _size;
    private MissionClock? _clock;
    private volatile MissionRecord? _record;
    private volatile V1.Event[] _latest = [];
    private volatile bool _isDeleted;

    public MissionHost(long key, V1.MissionSummary summary, HostServices services)
    {
        Key = key;
        Id = summary.Id;
        Summary = summary;
        _services = services;
        _timers = new VehicleTimers(this, services);
        _place = IsFinished ? null : services.Missions.Take(regardless: summary.LastSequence > 0);
    }

    public long Key { get; }

    public string Id { get; }

    public V1.MissionSummary Summary { get; private set; }

    public bool IsFinished => Summary.Phase == V1.MissionPhase.Finished;

    public bool IsUnderWay => Summary.Phase is V1.MissionPhase.Running or V1.MissionPhase.Cancelling;

    public MissionRecord Record => _record ?? Load();

    /// <summary>Null if it is finished, or has not been needed since the daemon started.</summary>
    public MissionRecord? RecordIfLoaded => _record;

    /// <summary>Raised after each step that is stored, and when the mission is deleted.</summary>
    public Signal Changed { get; } = new();

    public VehiclePresence PresenceOf(int vehicle) => _presence.GetOrAdd(vehicle, static _ => new VehiclePresence());

    /// <summary>A vehicle has reported, so its silence is counted anew.</summary>
    public void Hear(int vehicle) => _timers.Hear(vehicle);

    /// <summary>
    /// Takes the first step, and over the share of the daemon's size, which it gives back on failure.
    /// </summary>
    public async Task StartAsync(MissionDefinition definition, string fingerprint, IDisposable size)
    {
        try
        {
            _size = size;
            var history = new StoredHistory { Revision = 1, Creation = fingerprint };
            var fresh = new MissionRecord(definition, history, MissionState.Of(definition.Mission), Summary);
            _clock = ClockOf(fresh);
            await InTurnAsync(() => StepAsync(saved: null, fresh, new MissionInput.Start()));
        }
        catch
        {
            Release();
            throw;
        }
    }

    /// <summary>Whether the input changed anything that is stored.</summary>
    public Task<bool> ApplyAsync(MissionInput input) =>
        InTurnAsync(() => IsFinished ? Task.FromResult(false) : StepAsync(Record, Record, input));

    public Task ChangeAsync(V1.ChangeMissionRequest request) => InTurnAsync(() => ReviseAsync(request));

    public Task DeleteAsync(bool force) =>
        InTurnAsync(async () =>
        {
            if (!force && IsUnderWay)
                throw Refusal.UnderWay(Id);
            await _services.Journal.CommitAsync(JournalEntry.Deleting(Key));
            _isDeleted = true;
            Release();
            Changed.Raise();
            return true;
        });

    /// <summary>The next few events from a sequence number on; from the disk for a watcher that is behind.</summary>
    public IReadOnlyList<V1.Event> EventsFrom(ulong sequence)
    {
        var last = Summary.LastSequence;
        var latest = _latest;
        if (sequence > last)
            return [];
        if (latest is [var first, ..] && sequence >= first.Sequence)
            return latest[(int)(sequence - first.Sequence)..];
        return Read(() => _services.Journal.Reader.ReadEvents(Key, sequence, last));
    }

    public V1.Mission Describe()
    {
        var record = Record;
        var status = StatusWriter.Write(record.State);
        status.CreateTime = record.Summary.CreateTime;
        status.Revision = record.History.Revision;
        foreach (var (index, vehicle) in status.Vehicles.Index())
        {
            vehicle.Command = CommandWriter.WriteCurrent(record.State, index, record.Definition);
            _presence.GetValueOrDefault(index)?.Describe(vehicle);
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

    private async Task<bool> ReviseAsync(V1.ChangeMissionRequest request)
    {
        var before = Record;
        if (MissionRevision.Prepare(before, request, _services.Size) is not { } revision)
            return false;
        try
        {
            await StepAsync(before, revision.Record, revision.Input, revision.Complete);

            // The mission keeps its new share of the daemon's size, and the old one is given back.
            if (!IsFinished)
                (_size, revision.Size) = (revision.Size, _size);
            return true;
        }
        finally
        {
            revision.Size?.Dispose();
        }
    }

    private async Task<bool> StepAsync(
        MissionRecord? saved,
        MissionRecord record,
        MissionInput input,
        Action<V1.Event[]>? complete = null
    )
    {
        var turn = MissionLoop.Step(record.State, input with { Now = _clock!.Now });
        if (!turn.IsDurable)
        {
            if (!ReferenceEquals(turn.State, record.State))
                _record = record with { State = turn.State };
            return false;
        }

        var now = Timestamp.FromDateTimeOffset(_services.Options.Time.GetUtcNow());
        var events = EventWriter.Write(turn, now);
        complete?.Invoke(events);
        var summary = StatusWriter.Summarise(Id, turn.State);
        summary.CreateTime = Summary.CreateTime ?? now;
        summary.FinishTime = turn.State.Outcome == Outcome.None ? null : now;
        record = record.After(turn, summary);
        await _services.Journal.CommitAsync(record.Since(saved, Key, events));

        Publish(record, events);
        Solve(record, turn);
        foreach (var happened in events)
            _services.Tell(Id, happened);
        return true;
    }

    /// <summary>Notices come first, so that they go out with the command that they explain.</summary>
    private void Publish(MissionRecord record, V1.Event[] events)
    {
        foreach (var happened in events)
        {
            if (Explanations.NoticeOf(happened) is var (vehicle, notice))
                PresenceOf(record.State.Kind.VehicleIds.ToList().IndexOf(vehicle)).Notify(notice);
        }

        _record = record;
        _latest = events;
        Summary = record.Summary;
        if (IsFinished)
            Release();
        Changed.Raise();
    }

    private void Solve(MissionRecord record, Turn turn)
    {
        foreach (var request in turn.PlanRequests)
            _ = new PlanJob(this, _services, record, request).RunAsync();
    }

    private MissionRecord Load()
    {
        lock (_loading)
        {
            if (_record is { } loaded)
                return loaded;
            if (_finished.TryGetTarget(out var kept))
                return kept;

            var record = Read(() => MissionRecord.Load(_services.Journal.Reader, Key));
            if (record.State.Outcome != Outcome.None)
            {
                _finished.SetTarget(record);
                return record;
            }

            _clock = ClockOf(record);
            _size = _services.Size.Take(Limits.SizeOf(record.Definition.Spec), regardless: true);
            _record = record;
            foreach (var (index, _) in record.State.Vehicles.Index().Where(vehicle => vehicle.Item.Joined))
                _timers.Hear(index);
            Solve(record, MissionLoop.Step(record.State, new MissionInput.Resume { Now = _clock.Now }));
            return record;
        }
    }

    private MissionClock ClockOf(MissionRecord record)
    {
        var start = record.Definition.Spec.Assignment?.StartTime ?? record.Summary.CreateTime;
        return new MissionClock(_services.Options.Time, start?.ToDateTimeOffset(), record.State.Now);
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
            if (_turn.Wait(DeletionPatience, CancellationToken.None))
                _turn.Release();
            ThrowIfDeleted();
            throw;
        }
    }

    private void Release()
    {
        _timers.Dispose();
        _place?.Dispose();
        _size?.Dispose();
        _finished.SetTarget(_record);
        _record = null;
        _latest = [];
    }
}
