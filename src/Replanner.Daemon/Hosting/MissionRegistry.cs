using System.Collections.Concurrent;
using Grpc.Core;
using Replanner.Api;
using Replanner.V1;

namespace Replanner.Daemon.Hosting;

/// <summary>The daemon's missions by id.</summary>
internal sealed class MissionRegistry
{
    private readonly HostServices _services;
    private readonly ConcurrentDictionary<string, MissionHost> _missions = [];
    private readonly ConcurrentDictionary<string, Task> _busyIds = [];
    private long _lastKey;

    public MissionRegistry(HostServices services)
    {
        _services = services;
        foreach (var (key, summary, damage) in services.Journal.Reader.ReadSummaries())
        {
            var host = new MissionHost(key, summary, isStored: true, services);
            if (damage is not null)
                host.Isolate("loading it failed", damage);
            _missions[summary.Id] = host;
            _lastKey = key;
        }

        // Their keys are not used again, as their rows are swept while new missions are created.
        Orphans = services.Journal.Reader.ReadOrphans();
        _lastKey = Math.Max(_lastKey, Orphans.DefaultIfEmpty().Max());
    }

    /// <summary>The keys of missions whose creation or deletion the last run did not finish.</summary>
    public IReadOnlyList<long> Orphans { get; }

    /// <summary>In no order.</summary>
    public IEnumerable<MissionHost> All => _missions.Select(pair => pair.Value);

    public MissionHost Find(string id) => _missions.TryGetValue(id, out var host) ? host : throw Refusal.NoMission(id);

    public async Task<MissionHost> CreateAsync(CreateMissionRequest request)
    {
        var spec = request.Spec ?? throw new Planning.InvalidInputException("spec", "is required");
        _services.Options.Limits.CheckPlanningTime(spec);
        if (spec.Id.Length == 0)
            spec.Id = Fingerprint.MissionIdFor(request.RequestId);
        var size = MissionSize.Of(spec);
        var fingerprint = await ReadAsync(size, () => Fingerprint.Of(spec));
        return await WithIdAsync(spec.Id, () => FindOrStartAsync(spec, fingerprint, size));
    }

    /// <summary>Does the work of reading a new mission, off the thread pool if it is large.</summary>
    public ValueTask<T> ReadAsync<T>(MissionSize size, Func<T> read) =>
        size.IsLarge ? new(_services.Lanes.Reading.RunAsync(read, _services.Stopping)) : new(read());

    public Task DeleteAsync(MissionHost host, bool force)
    {
        return WithIdAsync(host.Id, async () =>
        {
            await host.DeleteAsync(force);
            _missions.TryRemove(host.Id, out _);
            return host;
        });
    }

    /// <summary>A repeated creation gets the mission that the first one made.</summary>
    private async Task<MissionHost> FindOrStartAsync(MissionSpec spec, string fingerprint, MissionSize size)
    {
        if (!_missions.TryGetValue(spec.Id, out var host))
        {
            host = await StartAsync(spec, fingerprint, size);
            _missions[spec.Id] = host;
        }
        else if ((await host.RecordAsync()).History.Creation != fingerprint)
        {
            throw Refusal.Of(
                StatusCode.AlreadyExists,
                $"id: a different mission \"{host.Id}\" exists; delete it or choose another id"
            );
        }

        return host;
    }

    private async Task<MissionHost> StartAsync(MissionSpec spec, string fingerprint, MissionSize size)
    {
        using var memory = _services.Memory.TakeForNew(size);
        using var first = await ReadAsync(size, () => MissionRevision.OfNew(spec, fingerprint, size, memory));
        var key = Interlocked.Increment(ref _lastKey);
        var host = new MissionHost(key, new MissionSummary { Id = spec.Id }, isStored: false, _services);
        await host.StartAsync(first);
        return host;
    }

    /// <summary>Creations and deletions of one id take turns, so a retry waits for the attempt before it.</summary>
    private async Task<MissionHost> WithIdAsync(string id, Func<Task<MissionHost>> work)
    {
        var mine = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        while (true)
        {
            var current = _busyIds.GetOrAdd(id, mine.Task);
            if (current == mine.Task)
                break;
            await current;
        }

        try
        {
            return await work();
        }
        finally
        {
            _busyIds.TryRemove(id, out _);
            mine.SetResult();
        }
    }
}
