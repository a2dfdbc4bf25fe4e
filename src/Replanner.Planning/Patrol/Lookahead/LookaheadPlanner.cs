using Replanner.Planning.Patrol.Thesis;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// Plans the whole rest of the mission for the most expected reward within the risk left, and then for the least
/// energy.
/// </summary>
internal sealed class LookaheadPlanner : IPatrolPlanner
{
    // The factor on the annealing's temperatures: a first search explores widely, and a repair stays close.
    private const double FirstHeat = 1;
    private const double RepairHeat = 0.1;

    // The work left to the general search once the orienteering search has had its turn.
    private const double PolishingWork = 2e3;

    private readonly MaxBudgetPlanner _fallback = new();

    public string Name => "lookahead";

    public ReplanRule ReplanRule { get; } = new(NormalThreshold: 0.25);

    public bool PlansWholeMission => true;

    public Route? Plan(in Situation situation, Deadline deadline)
    {
        // With no time for the matrix, one target at a time is still an answer.
        if (DistanceMatrix.For(situation, deadline) is not { } matrix)
            return _fallback.ChoosePath(situation, RouteMode.Normal, deadline);

        var context = new PlanningContext(matrix, situation);
        var evaluator = new CostEvaluator(context);
        var tour = context.Targets.Length == 0 ? null : Search(context, evaluator, situation, deadline);
        if (tour is not { HasStops: true, Cost: < double.PositiveInfinity })
        {
            // No target among the places nearest the vehicle can be flown, but one beyond them may.
            if (!matrix.IsWhole)
                return _fallback.ChoosePath(situation, RouteMode.Normal, deadline);
            tour = evaluator.Evaluate(new Tour(context));
        }

        var staysPut = !tour.HasStops && tour.Legs[1].Hops == 0;
        if (staysPut || double.IsInfinity(tour.Cost))
            return null;
        return RouteBuilder.Build(context, evaluator, tour, situation);
    }

    private static Tour Search(
        PlanningContext context,
        CostEvaluator evaluator,
        in Situation situation,
        Deadline deadline
    )
    {
        var previous = StopsOf(situation.Previous.Span, context);
        var best = Repairs(context, previous).Select(tour => evaluator.Evaluate(tour)).MinBy(tour => tour.Cost)!;
        if (situation.OnlyMoved && best.HasStops && HoldsAllTargets(best, previous, context))
            return best;

        var problem = situation.Graph.Problem;
        var random = new SeededRandom(situation.Seed);
        var search = new TourSearch(context, evaluator, random);
        if (problem.KeepsOrder)
        {
            var landing = best.HasStops ? evaluator.Evaluate(new Tour(context)) : best;
            var inOrder = new Tour(context).Set([.. context.Targets.OrderBy(context.NodeOf)]);
            return Cheaper(landing, search.WithDepots(inOrder));
        }

        best = Cheaper(best, search.Complete(previous));
        var isFirst = situation.Previous.IsEmpty;
        var heat = isFirst ? FirstHeat : RepairHeat;
        var work = LookaheadWork.For(context.Targets.Length, isFirst, deadline);
        var effort = new Effort(work, deadline);
        if (context.Matrix.DepotCount == 0 && problem.Legs.IsEmpty)
        {
            best = Cheaper(best, evaluator.Evaluate(OrienteeringSearch.Improve(context, best, effort, random, heat)));
            effort = new Effort(Math.Min(work, PolishingWork), deadline);
        }
        return search.Improve(best, effort, heat);
    }

    private static Tour Cheaper(Tour known, Tour other) => other.Cost < known.Cost ? other : known;

    private static bool HoldsAllTargets(Tour tour, int[] stops, PlanningContext context) =>
        stops.All(place => place >= context.Matrix.TargetCount || tour.Holds[place]);

    /// <summary>
    /// Going on as before, landing, or turning back to the nearest depot with or without the present trip's targets.
    /// </summary>
    private static IEnumerable<Tour> Repairs(PlanningContext context, int[] stops)
    {
        List<int[]> choices = [stops, []];
        if (stops.Length > 0 && context.Matrix.TryGetNearestDepot(context.Node, out var depot))
        {
            choices.Add([depot, .. stops]);
            choices.Add([depot, .. stops.SkipWhile(place => place < context.Matrix.TargetCount)]);
        }

        foreach (var choice in choices)
        {
            var tour = new Tour(context).Set(choice);
            tour.DropUselessDepotStops();
            yield return tour;
        }
    }

    /// <summary>The sought targets and the depots that a route passes.</summary>
    private static int[] StopsOf(ReadOnlySpan<RouteStep> steps, PlanningContext context)
    {
        var matrix = context.Matrix;
        var stops = new List<int>();
        var seen = new bool[context.End];
        foreach (var step in steps)
        {
            if (matrix.TargetAt.TryGetValue(step.Node, out var target) && context.Reward[target] > 0 && !seen[target])
            {
                seen[target] = true;
                seen[context.Twin[target]] = true;
                stops.Add(target);
            }
            if (matrix.DepotAt.TryGetValue(step.Node, out var depot) && context.Legs[context.Here][depot].IsReachable)
                stops.Add(depot);
        }
        return [.. stops];
    }
}
