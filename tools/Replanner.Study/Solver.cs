using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Replanner.Study;

/// <summary>Runs an exported integer program through GLPK or CBC, which must be installed.</summary>
internal static partial class Solver
{
    /// <summary>The optimum, or null if it was not proven in time.</summary>
    /// <param name="program">glpsol or cbc.</param>
    /// <param name="model">The LP file's text.</param>
    /// <param name="seconds">Its time limit.</param>
    public static double? Optimum(string program, string model, int seconds)
    {
        var folder = Directory.CreateTempSubdirectory("replanner-lp-");
        try
        {
            var input = Path.Combine(folder.FullName, "model.lp");
            var output = Path.Combine(folder.FullName, "solution");
            File.WriteAllText(input, model);
            string[] arguments =
                program == "cbc"
                    ? [input, "sec", $"{seconds}", "increment", "1e-9", "solve", "solution", output]
                    : ["--lp", input, "--tmlim", $"{seconds}", "-o", output];
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true }
            )!;
            var log = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (!File.Exists(output))
                throw new InvalidOperationException(log);
            var answer = Proven().Match(File.ReadAllText(output));
            return answer.Success ? double.Parse(answer.Groups[1].Value, CultureInfo.InvariantCulture) : null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [GeneratedRegex(@"(?:^Optimal - objective value|INTEGER OPTIMAL\s+Objective:\s+value =)\s+(\S+)")]
    private static partial Regex Proven();
}
