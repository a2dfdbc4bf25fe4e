using System.CommandLine;
using System.Diagnostics;
using Replanner.Cli.Output;

namespace Replanner.Cli.Commands;

internal static class PlanCommand
{
    public static Command Create()
    {
        var json = Flags.Json("the plan");
        var command = new Command("plan", "Plan a whole mission ahead, with no daemon") { json };
        var files = new MissionFileFlags(command);
        command.SetAction(parsed =>
        {
            var started = Stopwatch.GetTimestamp();
            var (definition, order) = files.ReadInTime(parsed);
            var plan = definition.PlanAhead(started);
            if (order?.ChangeIn(plan) is { } change)
                parsed.Note($"note: {change}");
            if (parsed.GetValue(json))
            {
                parsed.PrintJson(plan);
                foreach (var note in BatteryNotes.Of(plan, definition).Where(note => note.IsTooLong))
                    parsed.Note(note.Line);
            }
            else if (definition.Spec.Patrol is null)
            {
                ItineraryPrinter.Print(parsed.Output, plan, definition);
            }
            else
            {
                PlanPrinter.Print(parsed.Output, plan, definition.Spec);
            }
        });
        return command;
    }
}
