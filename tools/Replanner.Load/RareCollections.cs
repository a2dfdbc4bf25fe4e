using System.Diagnostics;

namespace Replanner.Load;

/// <summary>
/// The generator's own collections would be measured as the daemon's waits, so it runs with a large young generation.
/// The runtime takes that size only from the environment, so the program starts itself again with it.
/// </summary>
internal static class RareCollections
{
    /// <summary>The processes that the generator starts must not inherit it.</summary>
    public const string Variable = "DOTNET_GCgen0size";

    private const long YoungBytes = 512 << 20;

    /// <returns>The exit code.</returns>
    public static async Task<int> RunAsync(Func<Task<int>> measure, CancellationToken cancellation)
    {
        if (Environment.GetEnvironmentVariable(Variable) is not null)
            return await measure();

        var program = Path.Combine(AppContext.BaseDirectory, "Replanner.Load");
        var start = new ProcessStartInfo(program, Environment.GetCommandLineArgs()[1..]);
        start.Environment[Variable] = $"{YoungBytes:x}";
        using var again = Process.Start(start)!;
        using var stopping = cancellation.Register(() => again.Kill(entireProcessTree: true));
        await again.WaitForExitAsync(CancellationToken.None);
        return again.ExitCode;
    }
}
