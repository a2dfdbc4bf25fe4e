using System.CommandLine;
using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.Formats;
using Replanner.Formats.Json;

namespace Replanner.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var plan = new Option<string>("--plan")
        {
            HelpName = "FILE",
            Description = "The plan, as `plan --json` prints it",
            Required = true,
        };
        var json = Flags.Json("the verdict");
        var command = new Command(
            "check",
            "Judge anyone's plan for a mission, and name each rule that it breaks. Exits with 1 if there is one"
        )
        {
            plan,
            json,
        };
        var files = new MissionFileFlags(command);
        command.SetAction(parsed =>
        {
            var definition = files.Read(parsed);
            var planFile = SourceFile.Read(parsed.GetRequiredValue(plan), notes: []);
            var check = definition.Check(MessageJson.Read<V1.Plan>(planFile));
            var isSound = check.Violations.Count == 0;
            if (parsed.GetValue(json))
                parsed.PrintJson(check);
            else if (isSound)
                parsed.Output.WriteLine($"The plan is sound. Its objective is {Text.Figure(check.Objective)}.");
            else
                parsed.Output.WriteLine(string.Join('\n', check.Violations.Select(Text.Safe)));
            return isSound ? 0 : 1;
        });
        return command;
    }
}
