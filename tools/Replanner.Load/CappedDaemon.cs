namespace Replanner.Load;

/// <summary>Which daemon to run, and in how much memory.</summary>
/// <param name="Program">Its path, or its name in this program's folder.</param>
/// <param name="HeapMegabytes">A hard limit, which is how the runtime keeps to a container's memory.</param>
/// <param name="YoungMegabytes">What it allocates between two collections; 0 leaves that to the build.</param>
internal sealed record CappedDaemon(string Program, int HeapMegabytes, int YoungMegabytes = 0);
