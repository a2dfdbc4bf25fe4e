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
        foreach (var (key, summary) in services.Journal.Reader.ReadSummaries())
        {
            _missions[summary.Id] = new MissionHost(key, summary, services);
            _lastKey = key;
        }
    }

    /// <summary>In no order.</summary>
    public IEnumerable<MissionHost> All => _missions.Select(pair => pair.Value);

    public MissionHost Find(string id) => _missions.TryGetValue(id, out var host) ? host : throw Refusal.NoMission(id);

    public Task<MissionHost> CreateAsync(CreateMissionRequest request)
    {
        var spec = request.Spec ?? throw new Planning.InvalidInputException("spec", "is required");
        _services.Options.Limits.CheckPlanningTime(spec);
        if (spec.Id.Length == 0)
            spec.Id = Fingerprint.MissionIdFor(request.RequestId);
        var fingerprint = Fingerprint.Of(spec);
        return WithIdAsync(spec.Id, () => FindOrStartAsync(spec, fingerprint));
    }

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
    private async Task<MissionHost> FindOrStartAsync(MissionSpec spec, string fingerprint)
    {
        if (!_missions.TryGetValue(spec.Id, out var host))
        {
            host = await StartAsync(spec, fingerprint);
            _missions[spec.Id] = host;
        }
        else if (host.Record.History.Creation != fingerprint)
        {
            throw Refusal.Of(
                StatusCode.AlreadyExists,
                $"id: a different mission \"{host.Id}\" exists; delete it or choose another id"
            );
        }

        return host;
    }

    private async Task<MissionHost> StartAsync(MissionSpec spec, string fingerprint)
    {
        var size = _services.Size.Take(Limits.SizeOf(spec));
        try
        {
            var definition = MissionDefinition.Read(spec);
            var host = new MissionHost(
                Interlocked.Increment(ref _lastKey),
                new MissionSummary { Id = spec.Id },
                _services
            );
            await host.StartAsync(definition, fingerprint, size);
            return host;
        }
        catch
        {
            size.Dispose();
            throw;
        }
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
