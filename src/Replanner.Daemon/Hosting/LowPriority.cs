using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// Lets a thread give way to all others. On Linux that cannot be undone, and every thread that it starts inherits it.
/// So such a thread must not hand work to the thread pool, which may start a thread to do it: it goes through here.
/// </summary>
internal sealed class LowPriority
{
    // Such a thread gets about a tenth of a core that an ordinary one wants too.
    private const int Niceness = 10;

    private readonly BlockingCollection<Action> _relayed;

    private LowPriority(BlockingCollection<Action> relayed)
    {
        _relayed = relayed;
        new Thread(Relay) { IsBackground = true, Name = "relay" }.UnsafeStart();
    }

    public static LowPriority Shared { get; } = new([]);

    /// <summary>If the system refuses, the thread keeps the priority that it has.</summary>
    public static void LowerThisThread()
    {
        if (OperatingSystem.IsLinux())
            _ = Nice(Niceness);
        else
            Thread.CurrentThread.Priority = ThreadPriority.BelowNormal;
    }

    /// <summary>For an action that takes no time.</summary>
    public void RunAtNormal(Action action) => _relayed.Add(action);

    /// <summary>On Linux it means the calling thread alone.</summary>
    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);

    private void Relay()
    {
        while (true)
            RunNext();
    }

    /// <summary>A method of its own, so that the waiting thread keeps no hold on the last result.</summary>
    private void RunNext() => _relayed.Take()();
}
