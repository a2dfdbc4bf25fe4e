using System.CommandLine;
using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.Daemon;
using Replanner.Daemon.Storage;
using Replanner.Planning;

namespace Replanner.Cli.Commands;

internal static class ReplayCommand
{
    public static Command Create()
    {
        var id = new Argument<string?>("ID")
        {
            Description = "The mission's id [default: list the missions]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var folder = new Option<string>("--data-dir")
        {
            HelpName = "DIR",
            Description = "Where the journal is [default: as for serve]",
        };
        var json = Flags.Json("one event a line, or the list,");
        var command = new Command(
            "replay",
            "Print a stored mission's decisions with their reasons, whether or not a daemon is running"
        )
        {
            id,
            folder,
            json,
        };
        command.SetAction(parsed =>
        {
            var variable = Environment.GetEnvironmentVariable("REPLANNER_DATA_DIR");
            var path = Path.Combine(
                parsed.GetValue(folder)
                    ?? (string.IsNullOrEmpty(variable) ? DaemonOptions.DefaultDataFolder : variable),
                Schema.FileName
            );
            using var journal = File.Exists(path)
                ? new JournalReader(path)
                : throw new InvalidInputException(folder.Name, $"there is no journal at {path}");
            var missions = journal.CheckVersion() == 0 ? [] : journal.ReadSummaries();
            if (parsed.GetValue(id) is { } wanted)
            {
                Replay(
                    parsed,
                    journal,
                    missions.Find(mission => mission.Summary.Id == wanted),
                    wanted,
                    parsed.GetValue(json)
                );
            }
            else if (parsed.GetValue(json))
            {
                parsed.PrintJson(
                    new V1.ListMissionsResponse { Missions = { missions.Select(mission => mission.Summary) } }
                );
            }
            else
                StatusPrinter.Print(parsed.Output, [.. missions.Select(mission => mission.Summary)]);
        });
        return command;
    }

    private static void Replay(
        ParseResult parsed,
        JournalReader journal,
        (long Key, V1.MissionSummary? Summary) mission,
        string id,
        bool asJson
    )
    {
        var last = mission.Summary?.LastSequence
            ?? throw new InvalidInputException("ID", $"the journal holds no mission {Fields.Quote(id)}");
        var printer = new EventPrinter(parsed.Output, journal.Read(mission.Key, Part.Spec, V1.MissionSpec.Parser));
        for (var next = 1ul; next <= last; )
        {
            foreach (var happened in journal.ReadEvents(mission.Key, next, last))
            {
                next++;
                if (asJson)
                    parsed.PrintJson(happened, indented: false);
                else
                    printer.Print(happened);
            }
        }
    }
}
