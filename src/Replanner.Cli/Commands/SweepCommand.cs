using System.CommandLine;
using Replanner.Cli.Output;
using Replanner.Planning;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

internal static class SweepCommand
{
    public static Command Create()
    {
        var steps = new Option<int>("--steps")
        {
            HelpName = "N",
            Description = "How many values of alpha, from 0 to 1",
            DefaultValueFactory = _ => 11,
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
            var (spec, count, sweep) = (
                files.Load(parsed),
                (int)Require.Between(parsed.GetValue(steps), 2, 1000, steps.Name),
                new Sweep()
            );
            var search = spec.Search ?? throw new InvalidInputException("FILE", "is not a search");
            using (var progress = new ProgressBar(parsed.InvocationConfiguration.Error, count))
            {
                for (var step = 0; step < count; step++, progress.Advance())
                {
                    sweep.Points.Add(
                        new SweepPoint
                        {
                            Alpha = search.Alpha = step / (count - 1.0),
                            Plan = files.Check(spec, parsed).PlanAhead(),
                        }
                    );
                }
            }

            var table = new Table(">alpha", ">probability", ">time away", ">objective", "");
            foreach (var (alpha, plan) in sweep.Points.Select(point => (point.Alpha, point.Plan)))
            {
                table.Add(
                    $"{alpha:0.000}",
                    $"{plan.Figures["probability"]:0.0000}",
                    $"{plan.Figures["timeAway"]:0.0000}",
                    $"{plan.Objective:0.0000}",
                    plan.Quality == PlanQuality.Optimal ? "optimal" : ""
                );
            }

            if (parsed.GetValue(json))
                parsed.PrintJson(sweep);
            else
                table.Print(parsed.Output);
        });
        return command;
    }
}
