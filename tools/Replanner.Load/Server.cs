using System.Diagnostics;

namespace Replanner.Load;

/// <summary>A server in a process of its own, which is killed when this is disposed of.</summary>
internal sealed class Server(Process process, string address) : IDisposable
{
    public string Address => address;

    public long ResidentMegabytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64 >> 20;
        }
    }

    public double PeakMegabytes => Process.GetProcessById(process.Id).PeakWorkingSet64 / 1e6;

    public TimeSpan ProcessorTime => process.TotalProcessorTime;

    public static Task<Server> DaemonAsync(ScratchFolder folder, string program = "replanner", params string[] more) =>
        StartAsync(program, [.. ServeArguments(folder), .. more]);

    public static Task<Server> CappedDaemonAsync(ScratchFolder folder, CappedDaemon settings)
    {
        var start = StartOf(settings.Program, ServeArguments(folder));
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{settings.HeapMegabytes * 1_000_000L:x}";
        if (settings.YoungMegabytes > 0)
            start.Environment[RareCollections.Variable] = $"{(long)settings.YoungMegabytes << 20:x}";
        return StartAsync(start);
    }

    /// <summary>The address in its next line.</summary>
    public async Task<string> AnnouncedAsync() => (await process.StandardOutput.ReadLineAsync())!.Split(' ')[^1];

    public static Task<Server> StartAsync(string program, params string[] arguments) =>
        StartAsync(StartOf(program, arguments));

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static string[] ServeArguments(ScratchFolder folder) =>
        ["serve", "--listen", "127.0.0.1:0", "--data-dir", folder.Path, "--log-level", "error"];

    private static ProcessStartInfo StartOf(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, program), arguments);
        start.RedirectStandardOutput = true;
        start.Environment.Remove(RareCollections.Variable);
        return start;
    }

    private static async Task<Server> StartAsync(ProcessStartInfo start)
    {
        var process = Process.Start(start)!;
        var announcement = await process.StandardOutput.ReadLineAsync()
            ?? throw new IOException($"{start.FileName} did not start");
        return new Server(process, announcement.Split(' ')[^1]);
    }
}
