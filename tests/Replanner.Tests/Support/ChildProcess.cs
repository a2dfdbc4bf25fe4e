using System.Diagnostics;
using System.Globalization;

namespace Replanner.Tests.Support;

/// <summary>A process that a test started, and ends.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly Process _process;
    private readonly Task<string> _error;

    private ChildProcess(Process process)
    {
        _process = process;
        _error = process.StandardError.ReadToEndAsync();
    }

    /// <summary>The program and first argument that run the `replanner` under test.</summary>
    public static string[] Executable =>
        [
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            Path.Combine(AppContext.BaseDirectory, "replanner.dll"),
        ];

    public bool HasExited => _process.HasExited;

    public static ChildProcess Start(string program, params string[] arguments) =>
        StartIn("", [], [program, .. arguments]);

    public static ChildProcess StartIn(string folder, Dictionary<string, string> environment, params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return new(Process.Start(start)!);
    }

    public static ChildProcess Replanner(params string[] arguments) => StartIn("", [], [.. Executable, .. arguments]);

    /// <summary>The address that a daemon announces.</summary>
    public Task<string> ListeningAsync() => AnnouncedAsync("listening on ");

    /// <summary>The rest of the next line, which must begin so.</summary>
    public async Task<string> AnnouncedAsync(string beginning)
    {
        var line = await _process.StandardOutput.ReadLineAsync().WaitAsync(Patience)
            ?? throw new InvalidOperationException(await _error);
        Assert.StartsWith(beginning, line);
        return line[beginning.Length..];
    }

    /// <summary>The standard output of a process that must succeed.</summary>
    public async Task<string> OutputAsync()
    {
        var (code, output, error) = await FinishAsync();
        Assert.True(
            code == 0,
            $"{string.Join(' ', _process.StartInfo.ArgumentList)} gave exit code {code}: {error}{output}"
        );
        return output;
    }

    /// <summary>One line in, one line out.</summary>
    public string Ask(string line)
    {
        _process.StandardInput.WriteLine(line);
        return _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(_error.Result);
    }

    public Task TerminateAsync() => SignalAsync("TERM");

    public async Task SignalAsync(string signal)
    {
        using var kill = Start("sh", "-c", $"kill -{signal} " + _process.Id.ToString(CultureInfo.InvariantCulture));
        await kill.FinishAsync();
    }

    public async Task<(int Code, string Output, string Error)> FinishAsync()
    {
        var output = await _process.StandardOutput.ReadToEndAsync().WaitAsync(Patience);
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return (_process.ExitCode, output, await _error);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
