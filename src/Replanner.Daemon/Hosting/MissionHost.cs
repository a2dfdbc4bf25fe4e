using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// Holds one mission as it was last committed, which is all that anyone is shown. A stored mission is loaded when it
/// is first needed, and one that is finished or isolated is let go again.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The timers end with the mission.")]
internal sealed class MissionHost
{
    private readonly HostServices _services;
    private readonly MissionStepper _stepper;
    private readonly MissionSearches _searches;
    private readonly VehicleTimers _timers;
    private readonly ConcurrentDictionary<int, VehiclePresence> _presence = new(concurrencyLevel: 1, capacity: 1);
    private readonly Quota.Share? _place;

    // Whoever has just seen a mission finish is likely to ask about it, and a large one is slow to load.
    private readonly WeakReference<MissionRecord?> _finished = new(null);

    // Guards the fields below, and is held only to set them.
    private readonly Lock _gate = new();
    private Task<MissionRecord>? _loading;
    private Quota.Share? _memory;
    private volatile MissionRecord? _record;
    private volatile V1.Event[] _latest = [];
    private volatile MissionFault? _fault;
    private volatile bool _isDeleted;

    public MissionHost(long key, V1.MissionSummary summary, bool isStored, HostServices services)
    {
        Key = key;
        Id = summary.Id;
        Summary = summary;
        _services = services;
        _stepper = new MissionStepper(this, services);
        _searches = new MissionSearches(this, services);
        _timers = new VehicleTimers(this, services);
        Inputs = new MissionInputs(this, _stepper, services);
        _place = IsFinished ? null : services.Missions.Take(regardless: isStored);
    }

    private enum LoadCause
    {
        Need,
        Operator,
        Caretaker,
    }

    public long Key { get; }

    public string Id { get; }

    public V1.MissionSummary Summary { get; private set; }

    /// <summary>Where reports, plans and changes go.</summary>
    public MissionInputs Inputs { get; }

    public bool IsFinished => Summary.Phase == V1.MissionPhase.Finished;

    public bool IsUnderWay => Summary.Phase is V1.MissionPhase.Running or V1.MissionPhase.Cancelling;

    /// <summary>Why it is isolated, while it is.</summary>
    public MissionFault? Fault => _fault;

    /// <summary>Null if it is finished or isolated, or has not been needed since the daemon started.</summary>
    public MissionRecord? RecordIfLoaded => _record;

    /// <summary>Raised after each step that is stored, and when the mission is isolated or deleted.</summary>
    public Signal Changed { get; } = new();

    public ValueTask<MissionRecord> RecordAsync() => _record is { } record ? new(record) : new(LoadOnceAsync());

    public VehiclePresence PresenceOf(int vehicle) => _presence.GetOrAdd(vehicle, static _ => new VehiclePresence());

    public VehiclePresence? PresenceIfHeard(int vehicle) => _presence.GetValueOrDefault(vehicle);

    /// <summary>A vehicle has reported, so its silence is counted anew.</summary>
    public void Hear(int vehicle) => _timers.Hear(vehicle);

    /// <summary>Works something out from a record, off the thread pool if the mission is large.</summary>
    public ValueTask<T> ComputeAsync<T>(MissionRecord record, Func<T> work) => _stepper.ComputeAsync(record.Size, work);

    /// <summary>Takes the first step. On failure nothing is left of the mission.</summary>
    public async Task StartAsync(MissionRevision first)
    {
        try
        {
            _memory = _services.Memory.TakeRegardless(0);
            await _stepper.StartAsync(first);
        }
        catch
        {
            Release();
            await _services.Journal.SweepAsync(Key);
            throw;
        }
    }

    public async Task DeleteAsync(bool force)
    {
        await _stepper.InTurnAsync(async () =>
        {
            ThrowIfDeleted();
            if (!force && IsUnderWay)
                throw Refusal.UnderWay(Id);
            await _services.Journal.DeleteAsync(Key);
            _isDeleted = true;
            Release();
            Changed.Raise();
        });
        await _services.Journal.SweepAsync(Key);
    }

    /// <summary>Shows a step that is committed or needs no commit, and starts the searches it asks for.</summary>
    public void Publish(MissionStep step)
    {
        var record = step.Record;
        if (step.Entry is null)
        {
            Replace(record);
            return;
        }

        // Notices come first, so that they go out with the command that they explain.
        foreach (var happened in step.Events)
        {
            if (Explanations.NoticeOf(happened) is var (vehicle, notice))
                PresenceOf(record.State.Kind.VehicleIds.ToList().IndexOf(vehicle)).Notify(notice);
        }

        Replace(record);
        _latest = step.Events;
        Summary = record.Summary;
        if (IsFinished)
            Release();
        Changed.Raise();
        _searches.Start(record, step.PlanRequests);
        foreach (var happened in step.Events)
            _services.Tell(Id, happened);
    }

    /// <summary>Takes the mission out of service, with all that it has stored left as it is.</summary>
    /// <param name="failure">What went wrong, such as "a step failed".</param>
    /// <param name="cause">The exception.</param>
    /// <param name="isKnown">Whether the log has it already.</param>
    /// <returns>The refusal for the call that met the fault.</returns>
    public RpcException Isolate(string failure, Exception cause, bool isKnown = false)
    {
        var fault = MissionFault.Of(failure, cause);
        lock (_gate)
        {
            if (_isDeleted)
                return Refusal.NoMission(Id);
            if (_fault is { } earlier)
                return Refusal.Isolated(Id, earlier);
            _fault = fault;
            _record = null;
            _memory?.Dispose();
        }

        if (!isKnown)
            _services.Logger.Isolated(Id, fault.Reason, cause);
        Changed.Raise();
        return Refusal.Isolated(Id, fault);
    }

    /// <summary>Loads an isolated mission again, even if its estimate says that it will not fit.</summary>
    public Task RetryAsync() => ReloadAsync(LoadCause.Operator);

    /// <summary>Loads a mission that lacked memory again, if it fits by now. Only success is logged.</summary>
    public async Task RetryForMemoryAsync()
    {
        await ReloadAsync(LoadCause.Caretaker);
        if (_fault is null)
            _services.Logger.Recovered(Id);
    }

    /// <summary>The next few events from a sequence number on; from the disk for a watcher that is behind.</summary>
    public async ValueTask<IReadOnlyList<V1.Event>> EventsFromAsync(ulong sequence)
    {
        var last = Summary.LastSequence;
        var latest = _latest;
        if (sequence > last)
            return [];
        if (latest is [var first, ..] && sequence >= first.Sequence)
            return latest[(int)(sequence - first.Sequence)..];
        try
        {
            return _services.Journal.Reader.ReadEvents(Key, sequence, last);
        }
        catch (JournalException)
        {
            await ThrowIfBeingDeletedAsync();
            throw;
        }
    }

    public void ThrowIfDeleted()
    {
        if (_isDeleted)
            throw Refusal.NoMission(Id);
    }

    /// <summary>Rows that a deletion has just taken are not damage. The deletion ends its turn in a moment.</summary>
    private Task ThrowIfBeingDeletedAsync() =>
        _stepper.InTurnAsync(() =>
        {
            ThrowIfDeleted();
            return Task.CompletedTask;
        });

    /// <summary>All who need the mission meanwhile wait for the same load, and hold no thread.</summary>
    private Task<MissionRecord> LoadOnceAsync()
    {
        lock (_gate)
        {
            ThrowIfDeleted();
            if (_fault is { } fault)
                throw Refusal.Isolated(Id, fault);
            if (_record is { } record)
                return Task.FromResult(record);
            if (_finished.TryGetTarget(out var kept))
                return Task.FromResult(kept);
            return _loading ?? BeginLoading(LoadCause.Need);
        }
    }

    private async Task ReloadAsync(LoadCause cause)
    {
        // In turn, since a commit may have been under way when the mission was isolated.
        Task loading = Task.CompletedTask;
        await _stepper.InTurnAsync(() =>
        {
            lock (_gate)
            {
                if (_fault is not null)
                {
                    _fault = null;
                    loading = BeginLoading(cause);
                    if (cause == LoadCause.Operator)
                        _services.Logger.Retried(Id);
                }
            }
            return Task.CompletedTask;
        });
        await loading;
    }

    private Task<MissionRecord> BeginLoading(LoadCause cause)
    {
        _loading = Task.Run(() => LoadAsync(cause));
        return _loading;
    }

    private async Task<MissionRecord> LoadAsync(LoadCause cause)
    {
        try
        {
            var loaded = await MemoryRetries.TryAsync(ReadAsync, _services.Stopping);
            Adopt(loaded);
            return _record ?? loaded.Record;
        }
        catch (Exception fault) when (fault is not (OperationCanceledException or JournalException { IsDamage: false }))
        {
            await ThrowIfBeingDeletedAsync();
            var isKnown = cause == LoadCause.Caretaker && fault is OutOfMemoryException;
            throw Isolate("loading it failed", fault, isKnown);
        }
        finally
        {
            lock (_gate)
                _loading = null;
        }

        ValueTask<LoadedMission> ReadAsync() => new(_services.Lanes.Loads.RunAsync(Read, _services.Stopping));

        LoadedMission Read() => LoadedMission.Read(Key, checksMemory: cause != LoadCause.Operator, _services);
    }

    private void Adopt(LoadedMission loaded)
    {
        var record = loaded.Record;
        lock (_gate)
        {
            ThrowIfDeleted();
            if (_record is not null)
                return;
            Summary = record.Summary;
            _latest = [];
            if (IsFinished)
            {
                Release();
                _finished.SetTarget(record);
                return;
            }

            _stepper.Clock = loaded.Clock;
            _memory = _services.Memory.TakeRegardless(0);
            Replace(record);
        }

        foreach (var (index, _) in record.State.Vehicles.Index().Where(vehicle => vehicle.Item.Joined))
            _timers.Hear(index);
        _searches.Start(record, loaded.PlanRequests);
    }

    private void Replace(MissionRecord record)
    {
        lock (_gate)
        {
            if (_fault is not null)
                return;
            _record = record;
            _memory!.Resize(record.Size.Bytes);
        }
    }

    private void Release()
    {
        _timers.Dispose();
        _place?.Dispose();
        lock (_gate)
        {
            _memory?.Dispose();
            _finished.SetTarget(_record);
            _record = null;
            _latest = [];
        }
    }
}
