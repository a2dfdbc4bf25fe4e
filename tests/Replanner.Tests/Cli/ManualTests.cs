using System.CommandLine;
using System.Text.RegularExpressions;
using Replanner.Cli;
using Replanner.Tests.Support;

namespace Replanner.Tests.Cli;

public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [
            "README.md",
            .. Directory
                .GetFiles(Repository.PathOf("docs"), "*.md")
                .Select(path => $"docs/{Path.GetFileName(path)}")
                .Order(),
        ];

    public static TheoryData<string> PagesWithCommands =>
        [.. Pages.Select(row => row.Data).Where(page => CommandsOf(page).Any())];

    /// <summary>Building and installing is left to `.ci/run`, and what needs root is fenced as `console`.</summary>
    private static IEnumerable<string> CommandsOf(string page) =>
        ShellBlock()
            .Matches(File.ReadAllText(Repository.PathOf(page)))
            .SelectMany(block => block.Groups[1].Value.Split('\n'))
            .Select(line => line.Split('#')[0].Trim().Replace("dotnet run --project src/Replanner.Cli --", "replanner"))
            .Where(line => line.Length > 0 && line.Split(' ')[0] is not ("dotnet" or "npm" or "deploy/publish"));

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public async Task A_pages_commands_work_in_their_order(string page)
    {
        using var shell = new Shell();
        foreach (var line in CommandsOf(page))
            await shell.RunAsync(line);
        await shell.StopAsync();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_pages_links_lead_somewhere(string page)
    {
        foreach (Match match in LocalLink().Matches(File.ReadAllText(Repository.PathOf(page))))
        {
            var link = match.Groups[1].Value.Split('#');
            var file = link[0];
            var path = Repository.PathOf(file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file));
            Assert.True(Path.Exists(path), $"there is no {file}");
            if (link is [_, var anchor])
                Assert.Contains(anchor, AnchorsIn(path));
        }
    }

    private static IEnumerable<string> AnchorsIn(string path) =>
        File.ReadLines(path)
            .Where(line => line.StartsWith('#'))
            .Select(heading => heading.TrimStart('#', ' ').ToLowerInvariant())
            .Select(title => NotInAnchor().Replace(title, "").Replace(' ', '-'));

    [Fact]
    public async Task Every_command_has_examples_that_parse_and_there_is_a_version()
    {
        static IEnumerable<string[]> Under(Command command) =>
            command
                .Subcommands.SelectMany(child => Under(child).Select(rest => (string[])[child.Name, .. rest]))
                .Append([]);
        foreach (var command in Under(CommandLine.Root()))
        {
            var examples = (await Terminal.OutputAsync([.. command, "--help"]))
                .Split("Examples:")[1]
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            Assert.NotEmpty(examples);
            Assert.All(examples, example =>
                Assert.Empty(CommandLine.Root().Parse(example["replanner ".Length..]).Errors)
            );
        }
        using var version = ChildProcess.Replanner("--version");
        Assert.StartsWith(typeof(CommandLine).Assembly.GetName().Version!.ToString(3), await version.OutputAsync());
    }

    [GeneratedRegex("^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"\]\((?!https?:)([^)]+)\)")]
    private static partial Regex LocalLink();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex NotInAnchor();

    [GeneratedRegex(@"(127\.0\.0\.1|0\.0\.0\.0):(7451|7452|8080)")]
    private static partial Regex Address();

    [GeneratedRegex(@"--mavlink \S+")]
    private static partial Regex Autopilot();

    /// <summary>
    /// A newcomer's terminal, with the examples and a telemetry log. Addresses become free loopback ports, and
    /// autopilots the mock.
    /// </summary>
    private sealed class Shell : IDisposable
    {
        private readonly string _sh = Repository.NeedProgram("sh");
        private readonly TemporaryFolder _folder = new();
        private readonly Dictionary<string, string> _addresses = "7451 7452 8080"
            .Split(' ')
            .ToDictionary(port => port, _ => $"127.0.0.1:{TestDaemon.FreePort()}");
        private readonly List<ChildProcess> _running = [];

        public Shell()
        {
            Array.ForEach(["examples", "tools"], name =>
                Directory.CreateSymbolicLink(_folder[name], Repository.PathOf(name))
            );
            _folder.Write("flight.tlog", FlightLog.Eastward());
        }

        public async Task RunAsync(string line)
        {
            SkipUnlessInstalled(line);
            var port = TestDaemon.FreePort();
            using var mock = Autopilot().IsMatch(line) ? new MockAutopilot(port, BridgeCommandTests.Lists) : null;
            var process = Start(line, autopilotPort: port);
            _running.Add(process);

            // What runs until it is stopped must get as far as serving, or as telling the ground station that it is
            // there.
            var serves =
                line.StartsWith("replanner serve", StringComparison.Ordinal) || line.Contains("demo --console");
            if (serves)
                await process.AnnouncedAsync(line.Contains("demo") ? "console on " : "listening on ");
            await TestDaemon.UntilAsync(() =>
            {
                mock?.Step(0.05);
                return Task.FromResult(
                    mock is null
                        || process.HasExited
                        || (mock.Texts.Contains("PX4, system 1") && !line.Contains("download"))
                );
            });
            if (!line.EndsWith('&'))
                await EndAsync(process, stops: serves || mock is not null);
        }

        public async Task StopAsync()
        {
            foreach (var process in _running.AsEnumerable().Reverse().ToList())
                await EndAsync(process, stops: true);
        }

        public void Dispose()
        {
            _running.ForEach(process => process.Dispose());
            _folder.Dispose();
        }

        private static void SkipUnlessInstalled(string line)
        {
            var program = line.Split(' ')[0];
            if (program != "replanner")
                Repository.NeedProgram(program);
            Assert.SkipWhen(
                line.Contains("node-client")
                    && !Directory.Exists(Repository.PathOf("examples/node-client/node_modules")),
                "needs `npm ci` in examples/node-client"
            );
        }

        private ChildProcess Start(string line, int autopilotPort)
        {
            var script = Address().Replace(line.TrimEnd('&'), match => _addresses[match.Groups[2].Value]);
            script = Autopilot().Replace(script, $"--mavlink udpin://127.0.0.1:{autopilotPort}");

            // The shell gets the executable under test as its first two arguments.
            if (script.StartsWith("replanner ", StringComparison.Ordinal))
                script = $"exec \"$0\" \"$1\" {script["replanner ".Length..]}";
            var environment = new Dictionary<string, string>
            {
                ["XDG_STATE_HOME"] = _folder.Path,
                ["REPLANNER_LISTEN"] = _addresses["7451"],
                ["REPLANNER_SERVER"] = _addresses["7451"],
            };
            return ChildProcess.StartIn(_folder.Path, environment, [_sh, "-c", script, .. ChildProcess.Executable]);
        }

        private async Task EndAsync(ChildProcess process, bool stops)
        {
            if (stops && !process.HasExited)
                await process.TerminateAsync();
            await process.OutputAsync();
            _running.Remove(process);
            process.Dispose();
        }
    }
}
