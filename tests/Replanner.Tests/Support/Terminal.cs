using Replanner.Cli;

namespace Replanner.Tests.Support;

/// <summary>Runs `replanner` in this process.</summary>
internal static class Terminal
{
    public static string Orchard => Repository.PathOf("examples/orchard.json");

    public static async Task<(int Code, string Output, string Error)> RunAsync(params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(120));
        var code = await CommandLine.RunAsync(arguments, output, error, patience.Token);
        return (code, output.ToString(), error.ToString());
    }

    /// <summary>The standard output of a command that must succeed.</summary>
    public static async Task<string> OutputAsync(params string[] arguments)
    {
        var (code, output, error) = await RunAsync(arguments);
        Assert.True(code == 0, $"exit {code}: {error}");
        return output;
    }
}
