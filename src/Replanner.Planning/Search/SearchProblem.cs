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
    public static ImmutableArray<string> PlannerNames { get; } = [Auto, Exact, "vns", "dijkstra"];

    private readonly HashSet<int> _stations = [.. vehicles.Select(vehicle => vehicle.Station)];

    public Grid Grid => grid;

    public double[] Probabilities => probabilities;

    public int Horizon => horizon;

    public double Alpha => alpha;

    public bool IsStrict => isStrict;

    public ImmutableArray<Searcher> Vehicles => vehicles;

    public bool GoesOnAfterFind { get; init; }

    public VnsSettings Vns { get; init; } = new();

    /// <summary>What one time point away from the station takes from the objective.</summary>
    public double StepCost => (1 - alpha) / (vehicles.Length * horizon);

    public override ImmutableArray<string> VehicleIds { get; } = [.. vehicles.Select(vehicle => vehicle.Id)];

    public override ImmutableArray<string> Planners => PlannerNames;

    public override int NodeCount => grid.Count;

    public bool IsStation(int cell) => _stations.Contains(cell);

    public override string NodeId(int node) => grid.Id(node);

    public override int? StartOf(int vehicle) => vehicles[vehicle].Station;

    public override bool IsExclusive(int node) => !IsStation(node);

    public override bool MayStandBy(int vehicle, ImmutableArray<Step> route) =>
        route.Length + 2 <= vehicles[vehicle].Horizon;

    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var field = new SearchField(this, situation);
        return planner switch
        {
            "vns" => field.Publish(new Vns(field, new SeededRandom(situation.Seed)).Run(deadline)),
            "dijkstra" => field.Publish(SearchDijkstra.Run(field, deadline)),
            _ => Solve(field, situation, planner == Exact && situation.IsFirst, deadline),
        };
    }

    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation)
    {
        var open = grid.Without(situation.Blocked);
        return open.Descend(from, open.MovesTo([vehicles[vehicle].Station], until: from))
            ?.Select(cell => new Step(cell));
    }

    public override Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown)
    {
        List<int> searched =
        [
            .. flown.SelectMany(route => route).Select(step => step.Node).Where(cell => !IsStation(cell)).Distinct(),
        ];
        return new Tally(searched, grid.Count - _stations.Count, searched.Sum(cell => probabilities[cell]));
    }

    public override Judgement Check(ImmutableArray<ImmutableArray<Step>> routes) => SearchChecker.Check(this, routes);

    /// <summary>Annealing finds a good plan, and branch and bound proves it or betters it. `auto` gives the proof a little time, and `exact` all.</summary>
    private static FleetPlan Solve(SearchField field, FleetSituation situation, bool insists, Deadline deadline)
    {
        var (annealing, start) = (new SearchAnnealing(field), field.Start());
        var work = WalkSearch.WorkFor(start, situation.IsFirst, most: 2.5e6, deadline);
        if (!situation.IsFirst || !SearchProof.Fits(field))
        {
            return field
                .Publish(annealing.Improve(start, work, situation.Seed, deadline))
                .Bounded(field.RichestCellsBound(start));
        }

        var walks = annealing.Improve(
            start,
            Math.Min(work, 1e3 * start.Sum(walk => walk.Freedom)),
            situation.Seed,
            deadline.Part(0.3)
        );
        var proof = new SearchProof(field, walks);
        var bound = Math.Min(
            field.RichestCellsBound(start),
            proof.Run(
                insists ? new Effort(double.MaxValue, deadline) : new Effort(Math.Min(work, 4e5), deadline.Part(0.5))
            )
        );
        var plan = field.Publish(proof.Best).Bounded(bound);
        return plan.Quality == Quality.Optimal || insists
            ? plan
            : field.Publish(annealing.Improve(proof.Best, work, situation.Seed + 1, deadline)).Bounded(bound);
    }
}
