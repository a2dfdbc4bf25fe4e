using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Replanner.Load.Extremes;

/// <summary>One run of `replanner plan` in a process of its own, and whether it kept the rules.</summary>
internal sealed partial class PlanRun
{
    private const int BadInput = 2;
    private const double RefusalSeconds = 1;
    private const double TimeLimitFactor = 1.2;
    private const double StartSeconds = 0.5;
    private const long MostResidentBytes = 1_000_000_000;

    // Twice what a run may use: it protects the machine, without making the collector keep a run within the rule.
    private const long HeapCapBytes = 2 * MostResidentBytes;

    // How long a run is left to go on beyond its allowance, so that the report can say how late it was.
    private const double OverrunSeconds = 8;
    private const int LongestMessage = 300;

    private static readonly TimeSpan SampleInterval = TimeSpan.FromMilliseconds(5);

    private readonly double _timeLimitSeconds;

    /// <summary>Null if it had to be killed.</summary>
    private int? _exitCode;

    private PlanRun(double timeLimitSeconds) => _timeLimitSeconds = timeLimitSeconds;

    public bool IsPlanned => _exitCode == 0;

    public bool IsRefused => _exitCode == BadInput;

    /// <summary>From the start of the process to its end.</summary>
    public double Seconds { get; private set; }

    public double AllowedSeconds => IsRefused ? RefusalSeconds : TimeLimitFactor * _timeLimitSeconds + StartSeconds;

    /// <summary>Over all threads. Well below <see cref="Seconds"/>, it shows that the machine was busy.</summary>
    public double ProcessorSeconds { get; private set; }

    /// <summary>The system's high-water mark, as last seen while the process lived.</summary>
    public long PeakResidentBytes { get; private set; }

    /// <summary>The first line on standard error that is not a note.</summary>
    public string Message { get; private set; } = "";

    /// <summary>The rule that it broke, or null.</summary>
    public string? Failure
    {
        get
        {
            if (_exitCode is null)
                return "killed";
            if (!IsPlanned && !IsRefused)
                return $"exit {_exitCode}";
            if (IsRefused && !Limit().IsMatch(Message))
                return "refused with no limit named";
            if (PeakResidentBytes > MostResidentBytes)
                return "too much memory";
            return Seconds > AllowedSeconds ? "too slow" : null;
        }
    }

    public static async Task<PlanRun> RunAsync(
        ProcessStartInfo start,
        double timeLimitSeconds,
        CancellationToken cancellation
    )
    {
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.Environment["DOTNET_GCHeapHardLimit"] = $"{HeapCapBytes:X}";

        var run = new PlanRun(timeLimitSeconds);
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
        var message = ReadMessageAsync(process.StandardError);
        var killAtSeconds = run.AllowedSeconds + OverrunSeconds;
        while (!process.WaitForExit(SampleInterval))
        {
            run.Sample(process);
            if (clock.Elapsed.TotalSeconds > killAtSeconds || cancellation.IsCancellationRequested)
                break;
        }

        run.Seconds = clock.Elapsed.TotalSeconds;
        if (process.HasExited)
            run._exitCode = process.ExitCode;
        else
            process.Kill();
        await output;
        run.Message = await message;
        cancellation.ThrowIfCancellationRequested();
        return run;
    }

    private static async Task<string> ReadMessageAsync(StreamReader error)
    {
        string? message = null;
        while (await error.ReadLineAsync() is { } line)
        {
            if (line.Length > 0 && !line.StartsWith("note:", StringComparison.Ordinal))
                message ??= line[..Math.Min(line.Length, LongestMessage)];
        }
        return message ?? "";
    }

    private void Sample(Process process)
    {
        try
        {
            process.Refresh();
            PeakResidentBytes = Math.Max(PeakResidentBytes, process.PeakWorkingSet64);
            ProcessorSeconds = process.TotalProcessorTime.TotalSeconds;
        }
        catch (Exception ended) when (ended is InvalidOperationException or Win32Exception)
        {
            // It has just ended, and the sample before stands.
        }
    }

    /// <summary>Words that announce a limit, with a number soon after them.</summary>
    [GeneratedRegex(@"(at most|at least|limit|maximum|above|(more|larger|longer|deeper) than)\D{0,40}\d")]
    private static partial Regex Limit();
}
