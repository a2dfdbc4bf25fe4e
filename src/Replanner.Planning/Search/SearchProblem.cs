using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <param name="Id">Its name.</param>
/// <param name="Station">The cell where it starts and ends.</param>
/// <param name="Horizon">Its time points, the first and last included.</param>
internal sealed record Searcher(string Id, int Station, int Horizon);

/// <summary>Fly the likeliest cells of a probability map, in little time.</summary>
internal sealed class SearchProblem(
    Grid grid,
    double[] probabilities,
    int horizon,
    double alpha,
    bool isStrict,
    ImmutableArray<Searcher> vehicles
) : FleetProblem
{
    private const string VnsPlanner = "vns";
    public const string DijkstraPlanner = "dijkstra";

    // Limits on each stage of `auto` and `exact`. Work is in the units of Effort, and shares are of the time left.
    private const double MaxAnnealingWork = 2.5e6;
    private const double WarmStartWorkPerCell = 1e3;
    private const double WarmStartTimeShare = 0.3;
    private const double MaxProofWork = 4e5;
    private const double ProofTimeShare = 0.5;

    /// <summary>The paper's planners leave the rest of the time for a first answer, should they not finish.</summary>
    private const double BaselineTimeShare = 0.9;

    private readonly HashSet<int> _stations = [.. vehicles.Select(vehicle => vehicle.Station)];

    public static ImmutableArray<string> PlannerNames { get; } = [Auto, Exact, VnsPlanner, DijkstraPlanner];

    public Grid Grid => grid;

    public double[] Probabilities => probabilities;

    public int Horizon => horizon;

    /// <summary>The objective's weight on the probability searched. The rest is on the time away.</summary>
    public double Alpha => alpha;

    /// <summary>Whether a cell other than a station may be entered only once.</summary>
    public bool IsStrict => isStrict;

    public ImmutableArray<Searcher> Vehicles => vehicles;

    public bool GoesOnAfterFind { get; init; }

    public VnsSettings Vns { get; init; } = new();

    /// <summary>What one time point away from the station takes from the objective.</summary>
    public double StepCost => (1 - alpha) / (vehicles.Length * horizon);

    public override ImmutableArray<string> VehicleIds { get; } = [.. vehicles.Select(vehicle => vehicle.Id)];

    public override ImmutableArray<string> Planners => PlannerNames;

    public override bool ResumesRoutes => true;

    public override int NodeCount => grid.Count;

    public override Grid Cells => grid;

    /// <summary>The grid without the hops that are blocked and the cells that are closed.</summary>
    public Grid OpenGrid(FleetSituation situation) => grid.Without(situation.Blocked, ClosedIn(situation));

    public bool IsStation(int cell) => _stations.Contains(cell);

    public override string NodeId(int node) => grid.Id(node);

    public override int? StartOf(int vehicle) => vehicles[vehicle].Station;

    public override bool IsExclusive(int node) => !IsStation(node);

    public override bool MayStandBy(int vehicle, int stepsDone) => stepsDone + 2 <= vehicles[vehicle].Horizon;

    public override IEnumerable<int> VisitedBy(Step step) => IsStation(step.Node) ? [] : [step.Node];

    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var allowance = AllowanceFor(deadline);
        var instance = new SearchInstance(this, situation, allowance);
        var time = allowance.BeforeWriting(instance.MostSteps, deadline);
        return planner is VnsPlanner or DijkstraPlanner
            ? RunBaseline(instance, planner, situation.Seed, time)
            : AnnealAndProve(instance, situation, isExact: planner == Exact, time);
    }

    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation) =>
        Escape.WayHome(OpenGrid(situation), from, vehicles[vehicle].Station)?.Select(cell => new Step(cell));

    public override Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown)
    {
        List<int> searched =
        [
            .. flown.SelectMany(route => route).Select(step => step.Node).Where(cell => !IsStation(cell)).Distinct(),
        ];
        return new Tally(searched, grid.Count - _stations.Count, searched.Sum(cell => probabilities[cell]));
    }

    public override Judgement Check(ImmutableArray<ImmutableArray<Step>> routes) => SearchChecker.Check(this, routes);

    /// <summary>
    /// One of the paper's planners. What it has when the time runs out may be next to nothing, so it must then beat a
    /// first answer, which in a repair is no worse than the earlier routes.
    /// </summary>
    private static FleetPlan RunBaseline(SearchInstance instance, string planner, ulong seed, Deadline deadline)
    {
        var time = deadline.Part(BaselineTimeShare);
        var (walks, isComplete) =
            planner == VnsPlanner
                ? new Vns(instance, new SeededRandom(seed), time).Run()
                : SearchDijkstra.Run(instance, time);
        if (isComplete)
            return instance.ToPlan(walks);

        var firstAnswer = new SearchAnnealing(instance).FirstAnswer(instance.Start(), seed, deadline);
        return instance.ToPlan(instance.Value(walks) > instance.Value(firstAnswer) ? walks : firstAnswer);
    }

    /// <summary>
    /// Annealing finds a good plan, and branch and bound proves it optimal or betters it. `auto` gives the proof a
    /// little time, and `exact` all. A repair, or a problem too large for a proof, is only annealed.
    /// </summary>
    private static FleetPlan AnnealAndProve(
        SearchInstance instance,
        FleetSituation situation,
        bool isExact,
        Deadline deadline
    )
    {
        var annealing = new SearchAnnealing(instance);
        var start = annealing.FirstAnswer(instance.Start(), situation.Seed, deadline);
        var work = WalkSearch.WorkFor(start, situation.IsFirst, MaxAnnealingWork, deadline);

        // A bound would hold only for plans with the same escapes.
        if (instance.HasEscapes)
            return instance.ToPlan(annealing.Improve(start, work, situation.Seed, deadline));

        var roughBound = instance.RichestCellsBound(start);
        if (!situation.IsFirst || !SearchBranchAndBound.Fits(instance, deadline))
            return instance.ToPlan(annealing.Improve(start, work, situation.Seed, deadline)).Bounded(roughBound);

        var warmStartWork = Math.Min(work, WarmStartWorkPerCell * start.Sum(walk => walk.FreeLength));
        var warmStart = annealing.Improve(start, warmStartWork, situation.Seed, deadline.Part(WarmStartTimeShare));

        var proof = new SearchBranchAndBound(instance, warmStart);
        var proofEffort = isExact
            ? new Effort(double.MaxValue, deadline)
            : new Effort(Math.Min(work, MaxProofWork), deadline.Part(ProofTimeShare));
        var bound = Math.Min(roughBound, proof.Run(proofEffort));
        var plan = instance.ToPlan(proof.Best).Bounded(bound);
        if (plan.Quality == Quality.Optimal || isExact)
            return plan;

        var improved = annealing.Improve(proof.Best, work, situation.Seed + 1, deadline);
        return instance.ToPlan(improved).Bounded(bound);
    }
}
