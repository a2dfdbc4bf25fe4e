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
        StartAsync(
            program,
            ["serve", "--listen", "127.0.0.1:0", "--data-dir", folder.Path, "--log-level", "error", .. more]
        );

    /// <summary>The address in its next line.</summary>
    public async Task<string> AnnouncedAsync() => (await process.StandardOutput.ReadLineAsync())!.Split(' ')[^1];

    public static async Task<Server> StartAsync(string program, params string[] arguments)
    {
        var process = Process.Start(
            new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, program), arguments)
            {
                RedirectStandardOutput = true,
            }
        )!;
        var announcement = await process.StandardOutput.ReadLineAsync()
            ?? throw new IOException($"{program} did not start");
        return new Server(process, announcement.Split(' ')[^1]);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
