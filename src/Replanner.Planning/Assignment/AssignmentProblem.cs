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

    private const double BoundTimeShare = 0.1;
    private const double EnumerationTimeShare = 0.3;

    private const double WarmStartWorkPerSite = 300;
    private const double BudgetWorkPerSitePair = 300;
    private const double SearchWorkPerSite = 2e4;
    private const double MaxSearchWork = 2.2e6;
    private const double SearchHeat = 1;
    private const double SearchTimeShare = 0.7;

    private const double PoolWorkPerSortie = 3;
    private const double PoolWorkPerVisit = 0.3;
    private const double CoverWork = 6e5;
    private const double CoverTimeShare = 0.85;

    private const double SearchToPolishRatio = 10;
    private const double MaxPolishWork = 1e5;
    private const double PolishHeat = 0.05;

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

    public PlaceDistances Distances =>
        field ??= new PlaceDistances(
            [.. places.Select(place => place.Position)],
            HasFence ? new FleetWays(Ground!) : null
        );

    private double[] Endurances => field ??= FindEndurances();

    /// <summary>The seconds that a full charge keeps a vehicle in the air; infinite if it has no battery.</summary>
    public double BatterySeconds(int vehicle) => Endurances[vehicle];

    public override string NodeId(int node) => places[node].Id;

    public override int? StartOf(int vehicle) => vehicles[vehicle].Base;

    public override bool MayStandBy(int vehicle, int stepsDone) => stepsDone <= 1;

    public override IEnumerable<int> VisitedBy(Step step) => step.Orbit?.Watches.Select(watch => watch.Node) ?? [];

    /// <summary>Directly home, or if that hop is blocked, over the open site that makes the shortest detour.</summary>
    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation)
    {
        var closed = ClosedIn(situation);
        double Metres(int one, int other) => Distances.Flown(one, other);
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

        // A way round the zones is found only if the straight line would be shorter than the best.
        double Straight(int via) => Distances.Straight(from, via) + Distances.Straight(home, via);
        Step[]? shortest = null;
        var leastMetres = double.PositiveInfinity;
        foreach (var via in Sites.OrderBy(Straight).TakeWhile(via => Straight(via) < leastMetres))
        {
            if (via == from || !IsOpen(from, via) || !IsOpen(via, home))
                continue;
            var metres = Metres(from, via) + Metres(via, home);
            if (metres < leastMetres)
            {
                shortest = [new Step(via), new Step(home)];
                leastMetres = metres;
            }
        }
        return shortest;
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
        var time = AllowanceFor(deadline).BeforeWriting(places.Length + vehicles.Length, deadline);
        var instance = new AssignmentInstance(this, situation, time);
        return situation.IsFirst
            ? PlanFirst(instance, planner, situation.Seed, time)
            : Repair(instance, situation.Seed, time);
    }

    public override Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown)
    {
        List<int> watched = [.. flown.SelectMany(route => route).SelectMany(VisitedBy).Distinct()];
        return new Tally(watched, places.Length - bases, watched.Count);
    }

    public override Judgement Check(ImmutableArray<ImmutableArray<Step>> routes) =>
        AssignmentChecker.Check(this, routes);

    private double[] FindEndurances()
    {
        if (Ground is not { } ground)
            return [.. vehicles.Select(_ => double.PositiveInfinity)];

        var highestSite = Sites.Select(ground.Ground.HeightOf).DefaultIfEmpty().Max();
        double EnduranceOf(Aircraft aircraft) =>
            aircraft.HasBattery ? new Battery(aircraft, ground).Endurance(highestSite) : double.PositiveInfinity;
        return [.. ground.Aircraft.Select(EnduranceOf)];
    }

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
        var lowerBound = AssignmentBound.Of(instance, deadline.Part(BoundTimeShare));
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
        List<Sortie> sorties = [.. best, .. candidates];
        if (!deadline.HasTimeFor(sorties.Sum(sortie => PoolWorkPerSortie + PoolWorkPerVisit * sortie.VisitCount)))
            return ToBoundedPlan(instance, best, cover: null, isEnumerated, lowerBound);

        var pool = new SortiePool(instance, sorties);
        var cover = pool.Cover.Solve(planner, pool.ColumnsOf(best), CoverWork, seed, deadline.Part(CoverTimeShare));

        var polishWork = planner == Auto ? Math.Min(MaxPolishWork, work / SearchToPolishRatio) : 0;
        var polished = search.Improve(pool.Assign(cover), polishWork, PolishHeat, seed + 1, deadline);
        return ToBoundedPlan(instance, polished.Sorties, cover, isEnumerated, lowerBound);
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
        CoverSolution? cover,
        bool isEnumerated,
        double lowerBound
    )
    {
        var plan = instance.ToPlan(sorties);
        if (instance.HasUndecidedSites)
            return plan with { Quality = Quality.OutOfTime };
        if (plan.LeftOut.Length == places.Length - bases)
            return plan with { Quality = instance.AreSolosCheapest ? Quality.Infeasible : Quality.OutOfTime };
        if (isEnumerated && cover is { IsOptimal: true })
            return plan.Bounded(plan.Objective);

        // A limit on the cost means something only among plans that watch as many sites.
        var watchesAll = sorties.Sum(sortie => sortie.VisitCount) == instance.OpenSites.Length;
        if (!watchesAll)
            return plan;

        if (cover?.Bound is { } coverBound)
        {
            // The cover's bound holds for all plans only if the pool held all sorties.
            var poolBound = Math.Min(coverBound, plan.Objective);
            if (isEnumerated)
                return plan.Bounded(poolBound);
            plan = plan with { Figures = plan.Figures.Add(("poolBound", poolBound)) };
        }
        return plan.Bounded(lowerBound);
    }
}
