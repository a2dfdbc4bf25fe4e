using System.Collections.Immutable;
using Replanner.Planning.Assignment.Cover;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Assignment;

/// <summary>When a site may be watched, in seconds from the mission's start.</summary>
internal readonly record struct Window(double Open, double Close);

/// <summary>A base, which has no windows, or a site, which has at least one.</summary>
internal sealed record Place(string Id, GeoPosition Position, double Dwell, ImmutableArray<Window> Windows)
{
    /// <summary>The rounding error allowed at the ends of a window, in seconds.</summary>
    public const double Slack = 1e-6;

    /// <summary>Whether one of its windows holds the whole of this time.</summary>
    public bool IsOpen(double from, double until) =>
        Windows.Any(window => window.Open <= from + Slack && until <= window.Close + Slack);
}

/// <summary>What vehicles of one type share. Time in the air is what is paid for and what runs out.</summary>
internal sealed record Airframe(int Base, double Speed, double Endurance, double FixedCost, double CostPerSecond)
{
    public double CostOfFlight(double seconds) => FixedCost + CostPerSecond * seconds;
}

/// <summary>
/// Which vehicles fly which orbits, so that every site is watched in a window at least cost. The bases are the first
/// places.
/// </summary>
internal sealed class AssignmentProblem(
    ImmutableArray<Place> places,
    int bases,
    double sensorRadius,
    ImmutableArray<string> vehicleIds,
    ImmutableArray<Airframe> vehicles
) : FleetProblem
{
    // Limits on each stage of planning. Work is in the units of Effort, shares are of the time left, and heat scales
    // the sortie search's first temperature.
    private const double RepairWorkPerSite = 500;
    private const double MaxRepairWork = 1e5;
    private const double RepairHeat = 0.1;

    private const double EnumerationTimeShare = 0.3;

    private const double WarmStartWorkPerSite = 300;
    private const double BudgetWorkPerSitePair = 300;
    private const double SearchWorkPerSite = 2e4;
    private const double MaxSearchWork = 2.2e6;
    private const double SearchHeat = 1;
    private const double SearchTimeShare = 0.7;

    private const double CoverWork = 6e5;
    private const double CoverTimeShare = 0.85;

    private const double SearchToPolishRatio = 10;
    private const double MaxPolishWork = 1e5;
    private const double PolishHeat = 0.05;

    /// <summary>By place: the ways from there round the zones, in metres, found when they are first needed.</summary>
    private readonly double[]?[] _metresRoundZones = new double[places.Length][];

    public static ImmutableArray<string> PlannerNames { get; } = [Auto, "a-star", "annealing", "greedy"];

    public ImmutableArray<Place> Places => places;

    public IEnumerable<int> Sites => Enumerable.Range(bases, places.Length - bases);

    public double SensorRadius => sensorRadius;

    public ImmutableArray<Airframe> Vehicles => vehicles;

    public override ImmutableArray<string> VehicleIds => vehicleIds;

    public override ImmutableArray<string> Planners => PlannerNames;

    public override IEnumerable<int> RequiredTargets => Sites;

    public override int NodeCount => places.Length;

    public bool HasFence => Ground?.Ground.Airspace is not null;

    private FleetWays Ways => field ??= new FleetWays(Ground!);

    /// <summary>The metres to fly from one place to each, round the zones; infinite where there is no way.</summary>
    public double[] MetresFrom(int from)
    {
        if (!HasFence)
            return StraightMetresFrom(from);
        _metresRoundZones[from] ??= [.. Enumerable.Range(0, places.Length).Select(to => Ways.Metres(from, to))];
        return [.. _metresRoundZones[from]!];
    }

    public double[] StraightMetresFrom(int from) =>
        [.. places.Select(to => places[from].Position.MetresTo(to.Position))];

    /// <summary>The seconds that a full charge keeps a vehicle in the air; infinite if it has no battery.</summary>
    public double BatterySeconds(int vehicle)
    {
        if (Ground is not { } ground || !ground.Aircraft[vehicle].HasBattery)
            return double.PositiveInfinity;
        var highestSite = Sites.Select(ground.Ground.HeightOf).DefaultIfEmpty().Max();
        return new Battery(ground.Aircraft[vehicle], ground).Endurance(highestSite);
    }

    public override string NodeId(int node) => places[node].Id;

    public override int? StartOf(int vehicle) => vehicles[vehicle].Base;

    public override bool MayStandBy(int vehicle, ImmutableArray<Step> route) => route.Length <= 1;

    /// <summary>Directly home, or if that hop is blocked, over the open site that makes the shortest detour.</summary>
    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation)
    {
        var closed = ClosedIn(situation);
        double Metres(int one, int other) =>
            HasFence ? Ways.Metres(one, other) : places[one].Position.MetresTo(places[other].Position);
        bool IsOpen(int one, int other) =>
            !situation.Blocked.Contains(new Hop(one, other))
            && !closed.Contains(other)
            && double.IsFinite(Metres(one, other));

        var home = vehicles[vehicle].Base;
        if (closed.Contains(home))
            return null;
        if (from == home)
            return [];
        if (IsOpen(from, home))
            return [new Step(home)];

        var detours = Sites.Where(via => via != from && IsOpen(from, via) && IsOpen(via, home)).ToList();
        if (detours.Count == 0)
            return null;
        var shortest = detours.MinBy(via => Metres(from, via) + Metres(via, home));
        return [new Step(shortest), new Step(home)];
    }

    public override Step Delayed(Step step, double seconds)
    {
        var orbit = step.Orbit!;
        var stillInWindow = orbit.Watches.RemoveAll(watch =>
            !places[watch.Node].IsOpen(watch.From + seconds, watch.Until + seconds)
        );
        return step with { Orbit = orbit with { Watches = stillInWindow } };
    }

    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var instance = new AssignmentInstance(this, situation);
        return situation.IsFirst
            ? PlanFirst(instance, planner, situation.Seed, deadline)
            : Repair(instance, situation.Seed, deadline);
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

    /// <summary>A repair only moves sites between the sorties that there are.</summary>
    private static FleetPlan Repair(AssignmentInstance instance, ulong seed, Deadline deadline)
    {
        var work = Math.Min(MaxRepairWork, RepairWorkPerSite * instance.OpenSites.Length);
        var repaired = new SortieSearch(instance).Improve(instance.EarlierSorties(), work, RepairHeat, seed, deadline);
        return instance.ToPlan(repaired.Sorties);
    }

    /// <summary>
    /// Generates sorties (all of them, if there are few enough), lets the planner choose among them as a set cover,
    /// and polishes its choice.
    /// </summary>
    private FleetPlan PlanFirst(AssignmentInstance instance, string planner, ulong seed, Deadline deadline)
    {
        var search = new SortieSearch(instance);
        var allSorties = SortieEnumeration.TryList(instance, deadline.Part(EnumerationTimeShare));
        var isEnumerated = allSorties is not null;
        var work = SearchWork(instance.OpenSites.Length, isEnumerated, deadline);
        var (best, seen) = search.Improve(
            instance.EarlierSorties(),
            work,
            SearchHeat,
            seed,
            deadline.Part(SearchTimeShare)
        );

        var candidates = allSorties ?? seen.Concat(instance.OpenSites.Select(instance.SoloSortie).OfType<Sortie>());
        var pool = new SortiePool(instance, best.Concat(candidates));
        var cover = pool.Cover.Solve(planner, pool.ColumnsOf(best), CoverWork, seed, deadline.Part(CoverTimeShare));

        var polishWork = planner == Auto ? Math.Min(MaxPolishWork, work / SearchToPolishRatio) : 0;
        var polished = search.Improve(pool.Assign(cover), polishWork, PolishHeat, seed + 1, deadline);
        return ToBoundedPlan(instance, polished.Sorties, cover, isEnumerated);
    }

    private static double SearchWork(int sites, bool isEnumerated, Deadline deadline)
    {
        // With every sortie known, the search only has to give the set cover a start.
        if (isEnumerated)
            return WarmStartWorkPerSite * sites;
        if (deadline.IsBudget)
            return BudgetWorkPerSitePair * sites * sites;
        return Math.Min(MaxSearchWork, SearchWorkPerSite * sites);
    }

    /// <summary>The plan of these sorties, with what has been proven about its cost.</summary>
    private FleetPlan ToBoundedPlan(
        AssignmentInstance instance,
        Sortie[] sorties,
        CoverSolution cover,
        bool isEnumerated
    )
    {
        var plan = instance.ToPlan(sorties);
        if (plan.LeftOut.Length == places.Length - bases)
            return plan with { Quality = Quality.Infeasible };
        if (isEnumerated && cover.IsOptimal)
            return plan.Bounded(plan.Objective);

        // A limit on the cost means something only among plans that watch as many sites.
        var watchesAll = sorties.Sum(sortie => sortie.Sites.Count()) == instance.OpenSites.Length;
        if (!watchesAll)
            return plan;

        if (cover.Bound is { } coverBound)
        {
            // The cover's bound holds for all plans only if the pool held all sorties.
            var poolBound = Math.Min(coverBound, plan.Objective);
            if (isEnumerated)
                return plan.Bounded(poolBound);
            plan = plan with { Figures = plan.Figures.Add(("poolBound", poolBound)) };
        }
        return plan.Bounded(instance.LowerBound());
    }
}
