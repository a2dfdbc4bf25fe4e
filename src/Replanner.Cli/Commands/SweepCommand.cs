using System.CommandLine;
using Replanner.Cli.Output;
using Replanner.Planning;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

internal static class SweepCommand
{
    private const int DefaultSteps = 11;
    private const int MaxSteps = 1000;

    public static Command Create()
    {
        var steps = new Option<int>("--steps")
        {
            HelpName = "N",
            Description = "How many values of alpha, from 0 to 1",
            DefaultValueFactory = _ => DefaultSteps,
        };
        var json = Flags.Json("every plan");
        var command = new Command(
            "sweep",
            "Plan a search for a range of alpha: the trade-off between probability and time"
        )
        {
            steps,
            json,
        };
        var files = new MissionFileFlags(command);
        command.SetAction(parsed =>
        {
            var spec = files.Load(parsed);
            var count = (int)Require.Between(parsed.GetValue(steps), 2, MaxSteps, steps.Name);
            var sweep = PlanAll(parsed, files, spec, count);
            if (parsed.GetValue(json))
                parsed.PrintJson(sweep);
            else
                Print(parsed.Output, sweep);
        });
        return command;
    }

    private static Sweep PlanAll(ParseResult parsed, MissionFileFlags files, MissionSpec spec, int count)
    {
        var search = spec.Search ?? throw new InvalidInputException("FILE", "is not a search");
        var sweep = new Sweep();
        using var progress = new ProgressBar(parsed.InvocationConfiguration.Error, count);
        for (var step = 0; step < count; step++)
        {
            search.Alpha = step / (count - 1.0);
            sweep.Points.Add(new SweepPoint { Alpha = search.Alpha, Plan = files.Check(spec, parsed).PlanAhead() });
            progress.Advance();
        }
        return sweep;
    }

    private static void Print(TextWriter output, Sweep sweep)
    {
        var table = new Table(">alpha", ">probability", ">time away", ">objective", "");
        foreach (var point in sweep.Points)
        {
            var plan = point.Plan;
            table.Add(
                $"{point.Alpha:0.000}",
                $"{plan.Figures["probability"]:0.0000}",
                $"{plan.Figures["timeAway"]:0.0000}",
                $"{plan.Objective:0.0000}",
                plan.Quality == PlanQuality.Optimal ? "optimal" : ""
            );
        }
        table.Print(output);
    }
}
