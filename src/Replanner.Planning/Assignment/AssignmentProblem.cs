using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Assignment;

internal readonly record struct Window(double Open, double Close);

/// <summary>A base, which has no windows, or a site, which has at least one.</summary>
internal sealed record Place(string Id, GeoPosition Position, double Dwell, ImmutableArray<Window> Windows)
{
    public const double Slack = 1e-6;

    public bool IsOpen(double from, double until) =>
        Windows.Any(window => window.Open <= from + Slack && until <= window.Close + Slack);
}

/// <summary>What vehicles of one type share. Time in the air is what is paid for and what runs out.</summary>
internal sealed record Airframe(int Base, double Speed, double Endurance, double FixedCost, double CostPerSecond);

/// <summary>Which vehicles fly which orbits, so that every site is watched in a window at least cost. The bases are the first places.</summary>
internal sealed class AssignmentProblem(
    ImmutableArray<Place> places,
    int bases,
    double sensorRadius,
    ImmutableArray<string> vehicleIds,
    ImmutableArray<Airframe> vehicles
) : FleetProblem
{
    public static ImmutableArray<string> PlannerNames { get; } = [Auto, "a-star", "annealing", "greedy"];

    public ImmutableArray<Place> Places => places;

    public IEnumerable<int> Sites => Enumerable.Range(bases, places.Length - bases);

    public double SensorRadius => sensorRadius;

    public ImmutableArray<Airframe> Vehicles => vehicles;

    public override ImmutableArray<string> VehicleIds => vehicleIds;

    public override ImmutableArray<string> Planners => PlannerNames;

    public override int NodeCount => places.Length;

    public override string NodeId(int node) => places[node].Id;

    public override int? StartOf(int vehicle) => vehicles[vehicle].Base;

    public override bool MayStandBy(int vehicle, ImmutableArray<Step> route) => route.Length <= 1;

    /// <summary>Straight, or if that is blocked over the place that adds least.</summary>
    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation)
    {
        var home = vehicles[vehicle].Base;
        bool IsOpen(int one, int other) => !situation.Blocked.Contains(new Hop(one, other));
        return from == home ? []
            : IsOpen(from, home) ? [new Step(home)]
            : Sites
                .Where(via => via != from && IsOpen(from, via) && IsOpen(via, home))
                .OrderBy(via =>
                    places[from].Position.MetresTo(places[via].Position)
                    + places[via].Position.MetresTo(places[home].Position)
                )
                .Select(via => new[] { new Step(via), new Step(home) })
                .FirstOrDefault();
    }

    public override Step Delayed(Step step, double seconds) =>
        step with
        {
            Orbit = step.Orbit! with
            {
                Watches = step.Orbit.Watches.RemoveAll(watch =>
                    !places[watch.Node].IsOpen(watch.From + seconds, watch.Until + seconds)
                ),
            },
        };

    /// <summary>Sorties are generated, and the planner chooses among them. A repair only moves sites between the sorties that there are.</summary>
    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var board = new Board(this, situation);
        var search = new SortieSearch(board);
        double size = board.Open.Length;
        if (!situation.IsFirst)
        {
            return board.Publish(
                search.Improve(board.EarlierSorties(), Math.Min(1e5, 500 * size), 0.1, situation.Seed, deadline).Sorties
            );
        }

        var all = SortieListing.TryList(board, deadline.Part(0.3));
        var work =
            all is not null ? 300 * size
            : deadline.IsBudget ? 300 * size * size
            : Math.Min(2.2e6, 2e4 * size);
        var (best, seen) = search.Improve(board.EarlierSorties(), work, 1, situation.Seed, deadline.Part(0.7));
        var pool = new SortiePool(
            board,
            [.. best, .. all ?? [.. seen, .. board.Open.Select(board.Alone).OfType<Sortie>()]]
        );
        var choice = pool.Cover.Solve(planner, pool.ColumnsOf(best), 6e5, situation.Seed, deadline.Part(0.85));
        var sorties = search
            .Improve(
                pool.Assign(choice),
                planner == Auto ? Math.Min(1e5, work / 10) : 0,
                0.05,
                situation.Seed + 1,
                deadline
            )
            .Sorties;

        // A limit on the cost means something only among plans that watch as many sites.
        var plan = board.Publish(sorties);
        var missed = board.Open.Length - sorties.Sum(sortie => sortie.Sites.Count());
        if (plan.LeftOut.Length == places.Length - bases)
            return plan with { Quality = Quality.Infeasible };
        if (all is not null && choice.Bound is { } proven && (choice.IsOptimal || missed == 0))
            return plan.Bounded(Math.Min(plan.Objective, choice.IsOptimal ? plan.Objective : proven));
        plan =
            choice.Bound is { } among && missed == 0
                ? plan with
                {
                    Figures = plan.Figures.Add(("poolBound", Math.Min(among, plan.Objective))),
                }
                : plan;
        return missed == 0 ? plan.Bounded(board.Bound()) : plan;
    }

    public override Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown)
    {
        List<int> watched =
        [
            .. flown
                .SelectMany(route => route)
                .SelectMany(step => step.Orbit?.Watches.Select(watch => watch.Node) ?? [])
                .Distinct(),
        ];
        return new Tally(watched, places.Length - bases, watched.Count);
    }

    public override Judgement Check(ImmutableArray<ImmutableArray<Step>> routes) =>
        AssignmentChecker.Check(this, routes);
}
