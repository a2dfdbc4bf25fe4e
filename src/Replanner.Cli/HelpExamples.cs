using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Replanner.Cli;

/// <summary>Ends each command's help with examples: those of these lines that begin with its name.</summary>
internal sealed class HelpExamples(HelpAction help) : SynchronousCommandLineAction
{
    // The help of `replanner` itself shows only the first few.
    private const int RootExamples = 3;

    private static readonly string[] All =
    [
        "demo",
        "demo --console 127.0.0.1:8080",
        "plan field.plan --capacity-wh 90 --wh-per-km 18",
        "plan map.csv --horizon 200 --vehicles 3 --station 10,10",
        "plan search.json no-fly.kml --capacity-wh 90",
        "serve --data-dir ./missions --console 127.0.0.1:8080",
        "serve --listen 0.0.0.0:7451 --tls-cert daemon.pem --tokens tokens.txt",
        "simulate field.plan --runs 200 --planner all",
        "simulate mission.json --server 127.0.0.1:7451 --pace 0.5",
        "import field.plan fence.kml --capacity-wh 90 --depot 47.4,8.55",
        "export field.plan --capacity-wh 90 --format plan --out sorties",
        "check mission.json --plan plan.json",
        "sweep map.csv --horizon 30 --steps 6",
        "mission create field.plan --capacity-wh 90",
        "mission list",
        "mission show field",
        "mission watch field",
        "mission change field --add-target tower 47.401 8.552",
        "mission change field --no-fly 47.402 8.553 150",
        "mission cancel field",
        "mission retry field",
        "mission delete field",
        "replay field",
        "fly field.plan --capacity-wh 90 --mavlink serial:///dev/ttyAMA0:921600 --engage",
        "bridge --mavlink udpin://127.0.0.1:14540 --mission field --engage",
        "bridge download --mavlink tcp://127.0.0.1:5760",
        "bridge replay flight.tlog field.plan",
        "bridge fit flight.tlog",
    ];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = help.Invoke(parseResult);
        parseResult.Output.WriteLine("Examples:");
        foreach (var example in ExamplesOf(parseResult.CommandResult.Command))
            parseResult.Output.WriteLine($"  replanner {example}");
        return exitCode;
    }

    private static IEnumerable<string> ExamplesOf(Command command)
    {
        var name = NameOf(command);
        if (name.Length == 0)
            return All[..RootExamples];
        return All.Where(example => $"{example} ".StartsWith(name, StringComparison.Ordinal));
    }

    /// <summary>The words that select a command, each followed by a space.</summary>
    private static string NameOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{NameOf(parent)}{command.Name} " : "";
}
