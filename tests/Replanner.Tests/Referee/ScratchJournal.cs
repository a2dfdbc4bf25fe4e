using Replanner.Daemon.Storage;

namespace Replanner.Tests.Referee;

/// <summary>One worker's journal, in memory where the system has a folder for that.</summary>
internal sealed class ScratchJournal : IDisposable
{
    private const string SharedMemory = "/dev/shm";

    private readonly string _folder;

    public ScratchJournal()
    {
        var parent = Directory.Exists(SharedMemory) ? SharedMemory : Path.GetTempPath();
        _folder = Path.Combine(parent, $"replanner-referee-{Guid.NewGuid():N}");
        Journal = Journal.Open(_folder);
    }

    public Journal Journal { get; }

    public void Delete(long key)
    {
        Journal.DeleteAsync(key).GetAwaiter().GetResult();
        Journal.SweepAsync(key).GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        Journal.Dispose();
        Directory.Delete(_folder, recursive: true);
    }
}
