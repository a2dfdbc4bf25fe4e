namespace Replanner.Load;

/// <summary>
/// Under the working directory, since the temporary folder may be in memory, where a commit costs nothing.
/// </summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateDirectory($"out/load-{Guid.NewGuid():N}").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
