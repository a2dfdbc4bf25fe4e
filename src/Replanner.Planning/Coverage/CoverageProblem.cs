using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>In cells; cell x,y is the square from x,y to x+1,y+1.</summary>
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
    public const double CoverWeight = 0.9,
        BorderWeight = 0.1,
        RepeatWeight = 0.25,
        RiskWeight = 0.5;

    public static ImmutableArray<string> PlannerNames { get; } =
    [Auto, Exact, "best-first", "local-beam", "stochastic-beam"];

    public Grid Grid => grid;

    public ImmutableArray<Sensor> Sensors => sensors;

    public ImmutableArray<Surveyor> Vehicles => vehicles;

    public bool ScoresAsPublished => scoresAsPublished;

    /// <summary>By cell.</summary>
    public double[] Risk => field ??= CellRisk.Of(this);

    /// <summary>What the first visit to each cell adds. On the border of a large grid it is negative.</summary>
    public double[] Gain =>
        field ??= [
            .. Enumerable
                .Range(0, grid.Count)
                .Select(cell =>
                    CoverWeight / grid.Count - (grid.IsBorder(cell) ? BorderWeight / grid.Border.Length : 0)
                ),
        ];

    public override ImmutableArray<string> VehicleIds { get; } = [.. vehicles.Select(vehicle => vehicle.Id)];

    public override ImmutableArray<string> Planners => PlannerNames;

    public override int NodeCount => grid.Count;

    public override string NodeId(int node) => grid.Id(node);

    public override int? StartOf(int vehicle) => null;

    public override bool IsExclusive(int node) => true;

    public override bool MayStandBy(int vehicle, ImmutableArray<Step> route) =>
        route.Length < vehicles[vehicle].Battery;

    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var annealing = new CoverageAnnealing(this, situation);
        var start = annealing.Start();
        if (planner is not (Auto or Exact))
        {
            var (routes, isWhole) = new PaperSearch(this, situation, planner).Run(deadline);
            return Publish(isWhole || situation.IsFirst ? routes : annealing.Routes(start)) with
            {
                Quality = isWhole ? Quality.Feasible : Quality.OutOfTime,
            };
        }

        var (work, insists) = (WalkSearch.WorkFor(start, situation.IsFirst, most: 1.5e6, deadline), planner == Exact);
        if (!situation.IsFirst)
            return Publish(annealing.Routes(annealing.Improve(start, work, situation.Seed, deadline)));
        var fits = CoverageProof.Fits(this);
        var known = annealing.Routes(
            annealing.Improve(
                start,
                fits ? Math.Min(work, 3e3 * start.Sum(walk => walk.Freedom)) : work,
                situation.Seed,
                fits ? deadline.Part(0.7) : deadline
            )
        );
        var proof = new CoverageProof(this, known);
        var bound = fits
            ? proof.Run(new Effort(insists ? double.MaxValue : Math.Min(work, 3e4), deadline))
            : proof.RoughBound;
        return Publish(proof.Best).Bounded(bound);
    }

    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation)
    {
        var open = grid.Without(situation.Blocked);
        return open.Descend(from, open.MovesTo(open.Border, until: from))?.Select(cell => new Step(cell));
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

    private FleetPlan Publish(int[][] routes)
    {
        var score = CoverageScore.Of(this, routes);
        return new FleetPlan(
            [.. routes.Select(route => route.Select(cell => new Step(cell)).ToImmutableArray())],
            score.Value
        )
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
