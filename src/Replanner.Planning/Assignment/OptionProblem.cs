using System.Collections.Immutable;
using Replanner.Planning.Assignment.Cover;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Assignment;

/// <summary>An assignment among ready-made sorties, which is plain weighted set cover. Each is a vehicle of its own, with its sites as its route.</summary>
internal sealed class OptionProblem(ImmutableArray<string> siteIds, ImmutableArray<string> optionIds, Column[] options)
    : FleetProblem
{
    public override ImmutableArray<string> VehicleIds => optionIds;

    public override ImmutableArray<string> Planners => AssignmentProblem.PlannerNames;

    public override int NodeCount => siteIds.Length;

    public override string NodeId(int node) => siteIds[node];

    public override int? StartOf(int vehicle) => null;

    public override bool MayStandBy(int vehicle, ImmutableArray<Step> route) => route.IsEmpty;

    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation) => [];

    public ImmutableArray<Step> RouteOf(int option) => [.. options[option].Rows.Select(site => new Step(site))];

    /// <summary>Sorties under way go on as they are, but for a site that they found shut. The others cover what that leaves.</summary>
    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var routes = situation
            .Tracks.Select(track =>
                track.IsOut || track.Fixed == 0
                    ? track.Past
                    : track.Past.AddRange(
                        track
                            .Route[track.Fixed..]
                            .SkipWhile(step => situation.Blocked.Contains(new Hop(track.Node, step.Node)))
                    )
            )
            .ToArray();
        var (served, free) = (
            routes.SelectMany(route => route).Select(step => step.Node).ToHashSet(),
            Enumerable
                .Range(0, routes.Length)
                .Where(option => situation.Tracks[option] is { IsOut: false, Fixed: 0 })
                .ToList()
        );
        var rows = free.SelectMany(option => options[option].Rows)
            .Except(served)
            .Order()
            .Index()
            .ToDictionary(site => site.Item, site => site.Index);
        free.RemoveAll(option => !options[option].Rows.Any(rows.ContainsKey));

        var cover = new SetCover(
            rows.Count,
            [
                .. free.Select(option => new Column(
                    [.. options[option].Rows.Where(rows.ContainsKey).Select(site => rows[site])],
                    options[option].Cost
                )),
            ],
            []
        );
        var (choice, spent) = (
            cover.Solve(
                planner,
                null,
                !situation.IsFirst ? 5e4
                    : deadline.IsBudget ? 1e12
                    : 6e5,
                situation.Seed,
                situation.IsFirst ? deadline : deadline.Part(0.05)
            ),
            CostOf(routes)
        );
        Array.ForEach(choice.Columns, column => routes[free[column]] = RouteOf(free[column]));
        var plan = new FleetPlan([.. routes], CostOf(routes))
        {
            LeftOut =
            [
                .. Enumerable
                    .Range(0, NodeCount)
                    .Where(site => !served.Contains(site) && !rows.ContainsKey(site))
                    .Select(site =>
                        (site, situation.IsFirst ? "no option watches it" : "no option that is left watches it")
                    ),
            ],
        };
        return plan.LeftOut.Length == NodeCount ? plan with { Quality = Quality.Infeasible }
            : choice.Bound is { } bound ? plan.Bounded(spent + bound)
            : plan;
    }

    public override Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown)
    {
        List<int> watched = [.. flown.SelectMany(route => route).Select(step => step.Node).Distinct()];
        return new Tally(watched, NodeCount, watched.Count);
    }

    public override Judgement Check(ImmutableArray<ImmutableArray<Step>> routes)
    {
        var watched = options.Where((_, i) => !routes[i].IsEmpty).SelectMany(option => option.Rows).ToHashSet();
        return new Judgement(
            CostOf(routes),
            [
                .. options
                    .SelectMany(option => option.Rows)
                    .Except(watched)
                    .Select(site => $"{siteIds[site]} is not watched, though an option would"),
            ]
        );
    }

    private double CostOf(IEnumerable<ImmutableArray<Step>> routes) =>
        routes.Zip(options, (route, option) => route.IsEmpty ? 0 : option.Cost).Sum();
}
