using System.Collections.Immutable;
using Replanner.Planning.Assignment.Cover;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Assignment;

/// <summary>
/// An assignment among ready-made sorties, which is plain weighted set cover. Each option is a vehicle of its own, with
/// its open sites as its route.
/// </summary>
internal sealed class OptionProblem(ImmutableArray<string> siteIds, ImmutableArray<string> optionIds, Column[] options)
    : FleetProblem
{
    // Work is in the units of Effort. With a time budget it is the clock that ends the search.
    private const double DefaultWork = 6e5;
    private const double BudgetWork = 1e12;
    private const double RepairWork = 5e4;
    private const double RepairTimeShare = 0.05;

    /// <summary>About what a plan has, as the options that are chosen overlap.</summary>
    private const double StepsPerSite = 3;
    private const int NoRow = -1;

    public override ImmutableArray<string> VehicleIds => optionIds;

    public override ImmutableArray<string> Planners => AssignmentProblem.PlannerNames;

    public override bool ResumesRoutes => true;

    public override IReadOnlySet<int> OpenEnds => field ??= RequiredTargets.ToHashSet();

    public override IEnumerable<int> RequiredTargets => Enumerable.Range(0, NodeCount);

    public override int NodeCount => siteIds.Length;

    public override string NodeId(int node) => siteIds[node];

    public override int? StartOf(int vehicle) => null;

    public override bool MayStandBy(int vehicle, int stepsDone) => stepsDone == 0;

    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation) => [];

    public ImmutableArray<Step> RouteOf(int option) => RouteOf(option, Closed);

    /// <summary>Sorties under way go on, and a set cover of the other options serves the sites that are left.</summary>
    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var closed = ClosedIn(situation);
        var routes = situation.Tracks.Select(track => CommittedRoute(track, situation, closed)).ToArray();
        var committedCost = CostOf(routes);

        // A closed site is served only if it was reached before it was closed.
        var served = routes
            .Zip(situation.Tracks, (route, track) =>
                route.Where((step, i) => i < track.Done || !closed.Contains(step.Node))
            )
            .SelectMany(steps => steps)
            .Select(step => step.Node)
            .ToHashSet();
        bool[] isWanted = [.. RequiredTargets.Select(site => !served.Contains(site) && !closed.Contains(site))];

        List<int> freeOptions = [];
        var isToCover = new bool[NodeCount];
        for (var option = 0; option < options.Length; option++)
        {
            if (situation.Tracks[option] is { IsOut: false, Fixed: 0 } && MarkWanted(option, isWanted, isToCover))
                freeOptions.Add(option);
        }

        var rowOfSite = new int[NodeCount];
        var rows = 0;
        for (var site = 0; site < NodeCount; site++)
            rowOfSite[site] = isToCover[site] ? rows++ : NoRow;
        Column[] columns = [.. freeOptions.Select(option => Restrict(options[option], rowOfSite, rows))];

        var cover = new SetCover(rows, columns, limits: []);
        var beforeWriting = AllowanceFor(deadline).BeforeWriting(StepsPerSite * NodeCount, deadline);
        var time = situation.IsFirst ? beforeWriting : deadline.Part(RepairTimeShare);
        var solution = cover.Solve(planner, known: null, WorkFor(situation, deadline), situation.Seed, time);
        foreach (var column in solution.Columns)
            routes[freeOptions[column]] = RouteOf(freeOptions[column], closed);

        var leftOut = Enumerable.Range(0, NodeCount).Where(site => !served.Contains(site) && !isToCover[site]);
        var reason = situation.IsFirst ? "no option watches it" : "no option that is left watches it";
        var plan = new FleetPlan([.. routes], CostOf(routes))
        {
            LeftOut = [.. leftOut.Select(site => (site, closed.ReasonFor(site) ?? reason))],
        };
        if (plan.LeftOut.Length == NodeCount)
            return plan with { Quality = Quality.Infeasible };
        return solution.Bound is { } bound ? plan.Bounded(committedCost + bound) : plan;
    }

    public override Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown)
    {
        List<int> watched = [.. flown.SelectMany(route => route).Select(step => step.Node).Distinct()];
        return new Tally(watched, NodeCount, watched.Count);
    }

    public override Judgement Check(ImmutableArray<ImmutableArray<Step>> routes)
    {
        var watched = options.Where((_, i) => !routes[i].IsEmpty).SelectMany(option => option.Rows).ToHashSet();
        var missed = options.SelectMany(option => option.Rows).Except(watched).Where(site => !Closed.Contains(site));
        List<string> violations = [.. missed.Select(site => $"{siteIds[site]} is not watched, though an option would")];
        foreach (var (id, route) in optionIds.Zip(routes))
            violations.AddRange(Closed.Violations(route, NodeId).Select(violation => $"{id}: {violation}"));
        return new Judgement(CostOf(routes), violations);
    }

    /// <summary>
    /// A sortie under way keeps its route, but for closed sites, and for the next ones if the way to them is blocked.
    /// </summary>
    private static ImmutableArray<Step> CommittedRoute(Track track, FleetSituation situation, ClosedNodes closed)
    {
        if (track.IsOut || track.Fixed == 0)
            return track.Past;
        var ahead = track.Route[track.Fixed..].Where(step => !closed.Contains(step.Node));
        return track.Past.AddRange(ahead.SkipWhile(step => situation.Blocked.Contains(new Hop(track.Node, step.Node))));
    }

    /// <summary>An option as a column over only the sites that are still to be covered.</summary>
    private static Column Restrict(Column option, int[] rowOfSite, int rows)
    {
        if (rows == rowOfSite.Length)
            return option;
        var all = Array.ConvertAll(option.Rows, site => rowOfSite[site]);
        return new Column(Array.FindAll(all, row => row != NoRow), option.Cost);
    }

    /// <summary>Marks an option's sites that are wanted, and says whether it has any.</summary>
    private bool MarkWanted(int option, bool[] isWanted, bool[] marks)
    {
        var hasAny = false;
        foreach (var site in options[option].Rows)
        {
            marks[site] = isWanted[site];
            hasAny |= isWanted[site];
        }
        return hasAny;
    }

    private static double WorkFor(FleetSituation situation, Deadline deadline)
    {
        if (!situation.IsFirst)
            return RepairWork;
        return deadline.IsBudget ? BudgetWork : DefaultWork;
    }

    private ImmutableArray<Step> RouteOf(int option, ClosedNodes closed) =>
        [.. options[option].Rows.Where(site => !closed.Contains(site)).Select(site => new Step(site))];

    private double CostOf(IEnumerable<ImmutableArray<Step>> routes) =>
        routes.Zip(options, (route, option) => route.IsEmpty ? 0 : option.Cost).Sum();
}
