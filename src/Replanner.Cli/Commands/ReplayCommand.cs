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
            var path = Path.Combine(parsed.GetValue(folder) ?? DefaultDataFolder(), Schema.FileName);
            if (!File.Exists(path))
                throw new InvalidInputException(folder.Name, $"there is no journal at {path}");
            using var journal = new JournalReader(path);
            var missions = journal.CheckVersion() == 0 ? [] : journal.ReadSummaries();
            if (parsed.GetValue(id) is { } wanted)
            {
                var found = missions.Find(mission => mission.Summary.Id == wanted);
                Replay(parsed, journal, found, wanted, parsed.GetValue(json));
                return;
            }

            var list = new V1.ListMissionsResponse { Missions = { missions.Select(mission => mission.Summary) } };
            if (parsed.GetValue(json))
                parsed.PrintJson(list);
            else
                StatusPrinter.Print(parsed.Output, list.Missions);
        });
        return command;
    }

    private static string DefaultDataFolder()
    {
        var variable = Environment.GetEnvironmentVariable("REPLANNER_DATA_DIR");
        return string.IsNullOrEmpty(variable) ? DaemonOptions.DefaultDataFolder : variable;
    }

    private static void Replay(
        ParseResult parsed,
        JournalReader journal,
        StoredMission? mission,
        string id,
        bool asJson
    )
    {
        if (mission is null)
            throw new InvalidInputException("ID", $"the journal holds no mission {Fields.Quote(id)}");
        if (mission.Damage is { } damage)
            throw damage;
        var last = mission.Summary.LastSequence;
        var printer = new EventPrinter(parsed.Output, journal.ReadSpec(mission.Key));

        // The journal gives the events a page at a time.
        var next = 1ul;
        while (next <= last)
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
