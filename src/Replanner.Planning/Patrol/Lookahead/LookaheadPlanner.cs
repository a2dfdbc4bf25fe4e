using Replanner.Planning.Patrol.Thesis;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>Plans the whole rest of the mission for the most expected reward within the risk left, and then for the least energy.</summary>
internal sealed class LookaheadPlanner : IPatrolPlanner
{
    private readonly MaxBudgetPlanner _fallback = new();

    public string Name => "lookahead";

    public ReplanRule ReplanRule { get; } = new(0.25);

    public bool PlansWholeMission => true;

    public Route? Plan(in Situation situation, Deadline deadline)
    {
        // With no time for the legs, or no target among the places nearest the vehicle, one target at a time is still an answer.
        if (Atlas.For(situation, deadline) is not { } atlas)
            return _fallback.ChoosePath(situation, RouteMode.Normal, deadline);
        var outlook = new Outlook(atlas, situation);
        var appraiser = new Appraiser(outlook);
        var tour = outlook.Targets.Length == 0 ? null : Search(outlook, appraiser, situation, deadline);
        if (tour is not { Length: > 2, Cost: < double.PositiveInfinity })
        {
            if (!atlas.IsWhole)
                return _fallback.ChoosePath(situation, RouteMode.Normal, deadline);
            tour = appraiser.Appraise(new Tour(outlook));
        }
        return double.IsInfinity(tour.Cost) || (tour.Length == 2 && tour.Legs[1].Hops == 0)
            ? null
            : RouteBuilder.Build(outlook, appraiser, tour, situation);
    }

    private static Tour Search(Outlook outlook, Appraiser appraiser, in Situation situation, Deadline deadline)
    {
        var random = new SeededRandom(situation.Seed);
        var search = new TourSearch(outlook, appraiser, random);
        var previous = StopsOf(situation.Previous.Span, outlook);
        var best = Repairs(outlook, previous).Select(tour => appraiser.Appraise(tour)).MinBy(tour => tour.Cost)!;
        if (
            situation.OnlyMoved
            && best.Length > 2
            && previous.All(place => place >= outlook.Atlas.TargetCount || best.Holds[place])
        )
        {
            return best;
        }

        if (situation.Graph.Problem.KeepsOrder)
        {
            return Better(
                best.Length == 2 ? best : appraiser.Appraise(new Tour(outlook)),
                search.WithDepots(new Tour(outlook).Set([.. outlook.Targets.OrderBy(outlook.NodeOf)]), -1)
            );
        }

        var isFirst = situation.Previous.IsEmpty;
        best = Better(best, search.Complete(previous, -1));
        var work = WorkFor(outlook.Targets.Length, isFirst, deadline);
        var (effort, heat) = (new Effort(work, deadline), isFirst ? 1 : 0.1);
        if (outlook.Atlas.DepotCount == 0 && situation.Graph.Problem.Legs.IsEmpty)
        {
            best = Better(best, appraiser.Appraise(OneChargeSearch.Improve(outlook, best, effort, random, heat)));
            effort = new Effort(Math.Min(work, 2e3), deadline);
        }
        return search.Improve(best, effort, heat);
    }

    /// <summary>
    /// A first search takes about half a second, or all of a time limit unless the mission is too small to need it.
    /// A repair takes from a fraction of a millisecond to some tens.
    /// </summary>
    private static double WorkFor(double targets, bool isFirst, Deadline deadline) =>
        !isFirst ? Math.Min(3e4, 150 + 10 * targets + 0.02 * targets * targets)
        : deadline.IsBudget ? 1e4 + 5e3 * targets * targets
        : Math.Min(1e4 + 1.2e4 * targets, 4.5e5 + 250 * Math.Min(targets, 1000));

    private static Tour Better(Tour known, Tour other) => other.Cost < known.Cost ? other : known;

    /// <summary>Going on as before, landing, or turning back to the nearest depot with or without the present sortie's targets.</summary>
    private static IEnumerable<Tour> Repairs(Outlook outlook, int[] stops)
    {
        List<int[]> choices = [stops, []];
        if (
            stops.Length > 0
            && outlook.Atlas.DepotAt.TryGetValue(outlook.Atlas.ToDepot.Paths.RootOf(outlook.Node), out var depot)
        )
        {
            choices.AddRange([
                [depot, .. stops],
                [depot, .. stops.SkipWhile(place => place < outlook.Atlas.TargetCount)],
            ]);
        }

        foreach (var tour in choices.Select(choice => new Tour(outlook).Set(choice)))
        {
            tour.Tidy();
            yield return tour;
        }
    }

    /// <summary>The sought targets and the depots that a route passes.</summary>
    private static int[] StopsOf(ReadOnlySpan<RouteStep> steps, Outlook outlook)
    {
        var (stops, seen) = (new List<int>(), new bool[outlook.End]);
        foreach (var step in steps)
        {
            if (
                outlook.Atlas.TargetAt.TryGetValue(step.Node, out var target)
                && outlook.Reward[target] > 0
                && !seen[target]
                && (seen[target] = seen[outlook.Twin[target]] = true)
            )
            {
                stops.Add(target);
            }

            if (
                outlook.Atlas.DepotAt.TryGetValue(step.Node, out var depot)
                && outlook.Legs[outlook.Here][depot].IsReachable
            )
            {
                stops.Add(depot);
            }
        }
        return [.. stops];
    }
}
