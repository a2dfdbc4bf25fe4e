using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>A disc, measured in cells. Cell x,y is the square from x,y to x+1,y+1.</summary>
internal readonly record struct Sensor(double X, double Y, double Radius);

/// <param name="Id">Its name.</param>
/// <param name="Battery">The most cells on its route.</param>
internal sealed record Surveyor(string Id, int Battery);

/// <summary>Cover a grid from its border, with little exposure to sensors.</summary>
internal sealed class CoverageProblem(
    Grid grid,
    ImmutableArray<Sensor> sensors,
    ImmutableArray<Surveyor> vehicles,
    bool scoresAsPublished
) : FleetProblem
{
    // The paper's weights on the terms of the objective.
    public const double CoverWeight = 0.9;
    public const double BorderWeight = 0.1;
    public const double RepeatWeight = 0.25;
    public const double RiskWeight = 0.5;

    // Limits on each stage of `auto` and `exact`. Work is in the units of Effort, and shares are of the time left.
    private const double MaxAnnealingWork = 1.5e6;
    private const double WarmStartWorkPerCell = 3e3;
    private const double WarmStartTimeShare = 0.7;
    private const double MaxProofWork = 3e4;

    public static ImmutableArray<string> PlannerNames { get; } =
    [Auto, Exact, FrontierSearch.BestFirst, FrontierSearch.LocalBeam, FrontierSearch.StochasticBeam];

    public Grid Grid => grid;

    public ImmutableArray<Sensor> Sensors => sensors;

    public ImmutableArray<Surveyor> Vehicles => vehicles;

    public bool ScoresAsPublished => scoresAsPublished;

    /// <summary>How exposed each cell is to the sensors.</summary>
    public double[] Risk => field ??= CellRisk.Of(this);

    /// <summary>What the first visit to each cell adds. On the border of a large grid it is negative.</summary>
    public double[] Gain => field ??= FindGains();

    public override ImmutableArray<string> VehicleIds { get; } = [.. vehicles.Select(vehicle => vehicle.Id)];

    public override ImmutableArray<string> Planners => PlannerNames;

    public override bool ResumesRoutes => true;

    public override IReadOnlySet<int> OpenEnds => field ??= grid.Border.ToHashSet();

    public override int NodeCount => grid.Count;

    public override Grid Cells => grid;

    public override string NodeId(int node) => grid.Id(node);

    public override int? StartOf(int vehicle) => null;

    public override bool IsExclusive(int node) => true;

    public override bool MayStandBy(int vehicle, int stepsDone) => stepsDone < vehicles[vehicle].Battery;

    public override IEnumerable<int> OpenEndsAround(GeoPosition position) =>
        BorderSample.Around(grid, Ground!.Ground, position);

    /// <summary>The grid without the hops that are blocked and the cells that are closed.</summary>
    public Grid OpenGrid(FleetSituation situation) => grid.Without(situation.Blocked, ClosedIn(situation));

    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var open = OpenGrid(situation);
        if (open.HasClosedCells)
        {
            var movesToBorder = open.MovesHome(open.Outside);
            var tracks = situation.Tracks.Select(track => Escape.Extend(open, track, movesToBorder));
            situation = situation with { Tracks = [.. tracks] };
        }

        if (open.Border.Length == 0)
        {
            int[][] flown = [.. situation.Tracks.Select(track => track.Past.Select(step => step.Node).ToArray())];
            return ToPlan(flown) with { Quality = Quality.Infeasible };
        }

        var allowance = AllowanceFor(deadline);
        var annealing = new CoverageAnnealing(this, open, situation, allowance);
        var mostSteps = Math.Min(grid.Count, vehicles.Sum(vehicle => (double)vehicle.Battery));
        var time = allowance.BeforeWriting(mostSteps, deadline);
        return planner is Auto or Exact
            ? AnnealAndProve(annealing, open, situation, isExact: planner == Exact, time)
            : SearchFrontier(annealing, open, planner, situation, time);
    }

    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation)
    {
        var open = OpenGrid(situation);
        return Escape.WayHome(open, from, open.Outside)?.Select(cell => new Step(cell));
    }

    public override Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown)
    {
        int[][] routes = [.. flown.Select(route => route.Select(step => step.Node).ToArray())];
        return new Tally(
            [.. routes.SelectMany(route => route).Distinct()],
            grid.Count,
            CoverageScore.Of(this, routes).Value
        );
    }

    public override Judgement Check(ImmutableArray<ImmutableArray<Step>> routes) => CoverageChecker.Check(this, routes);

    private double[] FindGains()
    {
        var gains = new double[grid.Count];
        Array.Fill(gains, CoverWeight / grid.Count);
        foreach (var cell in grid.Border)
            gains[cell] -= BorderWeight / grid.Border.Length;
        return gains;
    }

    /// <summary>
    /// Annealing finds a good plan, and on a small problem branch and bound proves it optimal or betters it. `auto`
    /// gives the proof a little time, and `exact` all. A repair is only annealed.
    /// </summary>
    private FleetPlan AnnealAndProve(
        CoverageAnnealing annealing,
        Grid open,
        FleetSituation situation,
        bool isExact,
        Deadline deadline
    )
    {
        var start = annealing.FirstAnswer(annealing.Start(), situation.Seed, deadline);
        int[][] Anneal(double work, Deadline time) =>
            annealing.Routes(annealing.Improve(start, work, situation.Seed, time));

        var fullWork = WalkSearch.WorkFor(start, situation.IsFirst, MaxAnnealingWork, deadline);
        if (!situation.IsFirst)
            return ToPlan(Anneal(fullWork, deadline));
        if (!CoverageBranchAndBound.Fits(this, deadline))
        {
            var roughBound = CoverageBranchAndBound.RoughBound(this, open);
            return ToPlan(Anneal(fullWork, deadline)).Bounded(roughBound);
        }

        var warmStartWork = Math.Min(fullWork, WarmStartWorkPerCell * start.Sum(walk => walk.FreeLength));
        var proof = new CoverageBranchAndBound(this, Anneal(warmStartWork, deadline.Part(WarmStartTimeShare)), open);
        var proofWork = isExact ? double.MaxValue : Math.Min(fullWork, MaxProofWork);
        var bound = proof.Run(new Effort(proofWork, deadline));
        return ToPlan(proof.Best).Bounded(bound);
    }

    /// <summary>One of the paper's searches. A repair that it cannot finish keeps the earlier routes.</summary>
    private FleetPlan SearchFrontier(
        CoverageAnnealing annealing,
        Grid open,
        string planner,
        FleetSituation situation,
        Deadline deadline
    )
    {
        var earlierRoutes = annealing.Routes(annealing.Start());
        var search = new FrontierSearch(this, open, situation, planner);
        var (routes, isComplete) = search.Run(deadline);

        // An escape may spend a battery away from the border, and the paper's searches would leave the vehicle there.
        bool EndsOnBorder(int[] route, int vehicle) => situation.Tracks[vehicle].IsOut || open.IsOpenBorder(route[^1]);
        if (isComplete && open.HasClosedCells)
            return ToPlan([.. routes.Select((route, i) => EndsOnBorder(route, i) ? route : earlierRoutes[i])]);
        if (isComplete)
            return ToPlan(routes);

        var plan = ToPlan(situation.IsFirst ? routes : earlierRoutes);
        if (search.RanOut)
        {
            // What it has by then may be next to nothing.
            var firstAnswer = ToPlan(
                annealing.Routes(annealing.FirstAnswer(annealing.Start(), situation.Seed, deadline))
            );
            plan = firstAnswer.Objective > plan.Objective ? firstAnswer : plan;
        }
        return plan with { Quality = Quality.OutOfTime };
    }

    private FleetPlan ToPlan(int[][] routes)
    {
        var score = CoverageScore.Of(this, routes);
        var steps = routes.Select(route => route.Select(cell => new Step(cell)).ToImmutableArray());
        return new FleetPlan([.. steps], score.Value)
        {
            Figures =
            [
                ("covered", (double)score.Covered / grid.Count),
                ("repeats", score.Repeats),
                ("risk", score.Risk),
            ],
        };
    }
}
