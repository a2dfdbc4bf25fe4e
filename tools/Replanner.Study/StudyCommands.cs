using System.CommandLine;
using Replanner.Cli;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Study;

/// <summary>The experiments of the thesis's chapter 8.</summary>
internal sealed class StudyCommands : RootCommand
{
    private readonly Option<int> _runs = new("--runs")
    {
        Description = "Flights of each mission",
        DefaultValueFactory = _ => 1000,
    };
    private readonly Option<ulong> _seed = new("--seed")
    {
        Description = "Seeds the draws and the planners",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for CSV files and charts",
        DefaultValueFactory = _ => "out/study",
    };
    private readonly Option<string> _missions = new("--missions")
    {
        Description = "A table like missions.tsv, in place of the study's 40",
    };
    private readonly Option<int?> _random = new("--random-missions")
    {
        Description = "This many missions with a random start, depots and targets",
    };
    private readonly Option<string> _only = new("--only")
    {
        Description = "Only the missions whose name holds one of these texts, with commas between them",
    };
    private readonly Option<int?> _period = new("--scenario-values")
    {
        Description = "Give each edge this many values, used in turn; the thesis has 5. Absent: a fresh draw each time",
    };

    private readonly Option<double> _loss = new("--max-loss")
    {
        Description = "The missions' maxLossProbability; at 1 the guard is off, as in the thesis",
        DefaultValueFactory = _ => 1,
    };

    private readonly Option<double?> _chargePrice = new("--charge-price")
    {
        Description = "lookahead's tuning.chargePrice",
    };

    private readonly Option<string> _planners = new("--planners")
    {
        Description = "Names, with commas between them",
        DefaultValueFactory = _ => string.Join(',', PatrolPlanners.All.Select(planner => planner.Name)),
    };

    public StudyCommands()
        : base("Reruns the study of Polychronis's thesis through the daemon's own step function")
    {
        foreach (
            var option in new Option[] { _runs, _seed, _out, _missions, _random, _only, _period, _loss, _chargePrice }
        )
        {
            option.Recursive = true;
            Add(option);
        }
        Add(new Command("compare", "Planners side by side (figure 8.6)") { _planners }, Compare);
        Add(
            new Command("bound", "The planners beside the most that any policy visits, on missions of 5 targets"),
            CompareWithBound
        );
        Add(new Command("thresholds", "The sweep of section 8.2 (figures 8.2 to 8.5)"), Sweep);
        Add(
            new Command("oracle", "The heuristics beside the Oracle, with one value for each edge (figure 8.7)"),
            CompareWithOracle
        );
    }

    private void Compare(ParseResult parsed)
    {
        var names = parsed
            .GetRequiredValue(_planners)
            .Split(',')
            .Select(name => name == Oracle.PlannerName ? name : PatrolPlanners.Named(name).Name);
        var results = Run(parsed, Read(parsed), "compare", [.. names.Select(name => new Contender(name))]);
        Figures.Comparison(PathOf(parsed, "figure-8.6.svg"), "Planners side by side", results);
    }

    private void CompareWithBound(ParseResult parsed)
    {
        var experiment = Read(parsed);
        StudyMission[] missions = [.. experiment.Missions.Where(mission => mission.Targets <= SafeBound.MostTargets)];
        if (missions.Length == 0)
            throw new InvalidInputException("bound", $"needs a mission with at most {SafeBound.MostTargets} targets");

        var results = (experiment with { Missions = missions }).Run(
            [new("lookahead"), new("max-budget")],
            parsed.InvocationConfiguration.Error
        );
        var bounds = missions
            .AsParallel()
            .AsOrdered()
            .Select(mission => new SafeBound(mission.Problem).At(experiment.Safety.MaxLossProbability));
        Report.PrintBeside([.. bounds], parsed.Output, results);
    }

    private void CompareWithOracle(ParseResult parsed)
    {
        var results = Run(
            parsed,
            Read(parsed) with
            {
                Period = 1,
            },
            "oracle",
            [new("max-budget"), new("min-risk"), new(Oracle.PlannerName)]
        );
        Figures.Comparison(PathOf(parsed, "figure-8.7.svg"), "The heuristics and the Oracle", results);
    }

    private void Sweep(ParseResult parsed)
    {
        int[] normalPercents = [10, 25, 40];
        int[] optimisticPercents = [4, 10, 16];
        Sweep(parsed, "figure-8.2.svg", "normal", "max-budget", normalPercents);
        Sweep(parsed, "figure-8.3.svg", "normal", "min-risk", normalPercents);
        Sweep(parsed, "figure-8.4.svg", "optimistic", "max-budget", optimisticPercents);
        Sweep(parsed, "figure-8.5.svg", "optimistic", "min-risk", optimisticPercents);
    }

    private void Sweep(ParseResult parsed, string figure, string mode, string planner, int[] percents)
    {
        var contenders = percents.Select(percent => new Contender(
            planner,
            mode == "normal" ? new Thresholds(percent / 100.0, null) : new Thresholds(null, percent / 100.0),
            $"{percent} %"
        ));
        var title = $"The {mode} threshold of {planner}";
        parsed.Output.WriteLine(title);
        var results = Run(parsed, Read(parsed), $"thresholds-{mode}-{planner}", [.. contenders]);
        Figures.Sweep(PathOf(parsed, figure), title, results);
    }

    private Experiment Read(ParseResult parsed)
    {
        var missions = parsed.GetValue(_random) is { } count
            ? StudyMission.Random((int)Require.Positive(count, _random.Name), parsed.GetValue(_seed))
            : StudyMission.Load(parsed.GetValue(_missions));
        var wanted = (parsed.GetValue(_only) ?? "").Split(',');
        missions =
        [
            .. missions.Where(mission => wanted.Any(text => mission.Name.Contains(text, StringComparison.Ordinal))),
        ];
        if (missions.Length == 0)
            throw new InvalidInputException(_only.Name, "no mission has such a name");
        return new Experiment(
            missions,
            (int)Require.Positive(parsed.GetValue(_runs), _runs.Name),
            parsed.GetValue(_seed),
            (int)Require.Positive(parsed.GetValue(_period) ?? int.MaxValue, _period.Name)
        )
        {
            Safety = new Safety(Require.Between(parsed.GetValue(_loss), 0, 1, _loss.Name)),
            Tuning = new Tuning(
                null,
                null,
                parsed.GetValue(_chargePrice) is { } price ? Require.Positive(price, _chargePrice.Name) : null
            ),
        };
    }

    private Result[] Run(ParseResult parsed, Experiment experiment, string name, Contender[] contenders)
    {
        var csv = PathOf(parsed, $"{name}.csv");
        var results = experiment.Run(contenders, parsed.InvocationConfiguration.Error);
        Report.Print(parsed.Output, results);
        Report.WriteCsv(csv, results);
        parsed.Note($"wrote {csv}, with its chart beside it");
        parsed.Output.WriteLine();
        return results;
    }

    private string PathOf(ParseResult parsed, string file) =>
        Path.Combine(Directory.CreateDirectory(parsed.GetRequiredValue(_out)).FullName, file);

    private void Add(Command command, Action<ParseResult> run)
    {
        command.SetAction(run);
        Add(command);
    }
}
