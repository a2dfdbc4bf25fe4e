using Replanner.Daemon.Storage;
using Replanner.Missions;

namespace Replanner.Daemon.Hosting;

/// <summary>A mission as it comes out of the journal, with the searches that it was waiting for.</summary>
internal sealed record LoadedMission(MissionRecord Record, MissionClock Clock, IReadOnlyList<PlanRequest> PlanRequests)
{
    /// <param name="key">The mission's.</param>
    /// <param name="checksMemory">Whether to give up before it is built if by its estimate it will not fit.</param>
    /// <param name="services">The daemon's.</param>
    public static LoadedMission Read(long key, bool checksMemory, HostServices services)
    {
        var journal = services.Journal.Reader;
        var spec = journal.ReadSpec(key);
        var size = MissionSize.Of(spec);
        if (checksMemory)
            MemoryQuota.RequireFree(size.Bytes);

        var record = MissionRecord.Load(journal, key, spec) with { Size = size };
        var clock = MissionClock.Of(record, services.Options.Time);
        var resumed = services.Options.Step(record.State, new MissionInput.Resume { Now = clock.Now });
        return new LoadedMission(record, clock, resumed.PlanRequests);
    }
}
