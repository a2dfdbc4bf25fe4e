using System.Runtime.InteropServices;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol.Graphs;

namespace Replanner.Planning.Patrol.Sharing;

/// <summary>
/// Shares targets out so that the last vehicle is done early, by annealing rough tours. Each vehicle's own planner then
/// makes the real one. A place here is an index into the sought targets.
/// </summary>
internal sealed class TargetSharing
{
    private const int NeighboursKept = 10;
    private const int BisectionSteps = 20;

    // The annealing's work, in the units of Effort: for each target, and at most.
    private const double FirstWorkPerTarget = 6e3;
    private const double MostFirstWork = 6e5;
    private const double RepairWorkPerTarget = 1e3;
    private const double MostRepairWork = 6e4;

    private readonly int[] _targets;
    private readonly CrewCosts[] _costs;

    // By place: the other end of a line that must be flown whole; otherwise the place itself.
    private readonly int[] _twin;

    private TargetSharing(Crew[] crews, int[] targets, CrewCosts[] costs)
    {
        _targets = targets;
        _costs = costs;
        _twin = new int[targets.Length];
        for (var place = 0; place < targets.Length; place++)
        {
            var twin = Array.BinarySearch(targets, crews[0].Graph.TwinOf(targets[place]));
            _twin[place] = twin >= 0 ? twin : place;
        }
    }

    private IEnumerable<int> Places => Enumerable.Range(0, _targets.Length);

    /// <summary>For each of the crew, its targets; both ends of a leg go to one vehicle.</summary>
    public static int[][] Share(Crew[] crews, NodeSet sought, bool isFirst, ulong seed, Deadline deadline)
    {
        int[] targets = [.. sought];
        var graph = crews[0].Graph;
        if (crews.Length == 1 || targets.Length == 0)
            return [.. crews.Select(_ => targets)];
        if (FleetCosts.Of(crews, targets, deadline) is not { } costs)
            return EqualRuns(graph, targets, crews.Length);

        var sharing = new TargetSharing(crews, targets, costs);
        if (graph.Problem.KeepsOrder)
            return [.. sharing.BalancedRuns().Select(sharing.NodesOf)];
        return [.. sharing.Anneal(sharing.FirstTours(crews), isFirst, seed, deadline).Select(sharing.NodesOf)];
    }

    /// <summary>
    /// Each vehicle takes as many targets as the others: near ones in free flight, and else consecutive ones. Twins
    /// stay together.
    /// </summary>
    private static int[][] EqualRuns(PatrolGraph graph, int[] targets, int crewCount)
    {
        IEnumerable<int> ordered = targets;
        var sought = targets.ToHashSet();
        if (graph is FreeFlightGraph free && !graph.Problem.KeepsOrder)
            ordered = free.Ground.Stops.InSpatialOrder.Where(sought.Contains).Union(targets);

        int[][] groups = [.. ordered.GroupBy(node => Math.Min(node, graph.TwinOf(node)), (_, ends) => ends.ToArray())];
        int StartOf(int crew) => (int)(((long)crew * groups.Length + crewCount - 1) / crewCount);
        int[] RunOf(int crew) => [.. groups[StartOf(crew)..StartOf(crew + 1)].SelectMany(ends => ends)];
        return [.. Enumerable.Range(0, crewCount).Select(RunOf)];
    }

    /// <summary>A tour's targets as nodes, with both ends of each line.</summary>
    private int[] NodesOf(IEnumerable<int> tour) =>
        [
            .. tour.Where(place => place != CrewCosts.Recharge)
                .SelectMany(place => new[] { _targets[_twin[place]], _targets[place] })
                .Distinct(),
        ];

    /// <summary>Consecutive targets in the author's order, by bisection on the time in which all are done.</summary>
    private int[][] BalancedRuns()
    {
        int[] places = [.. Places.Where(place => _twin[place] <= place)];
        var tooShort = 0.0;
        var enough = _costs.Max(costs => costs.Time(places).Seconds);
        for (var step = 0; step < BisectionSteps; step++)
        {
            var seconds = (tooShort + enough) / 2;
            var lastRun = RunsWithin(seconds, places)[^1];
            if (_costs[^1].Time(lastRun).Seconds <= seconds)
                enough = seconds;
            else
                tooShort = seconds;
        }
        return RunsWithin(enough, places);
    }

    /// <summary>Each vehicle in turn takes the longest run that fits the time, and the last takes the rest.</summary>
    private int[][] RunsWithin(double seconds, int[] places)
    {
        var runs = new int[_costs.Length][];
        var start = 0;
        for (var crew = 0; crew < runs.Length - 1; crew++)
        {
            var end = start;
            while (end < places.Length && _costs[crew].Time(places.AsSpan(start..(end + 1))).Seconds <= seconds)
                end++;
            runs[crew] = places[start..end];
            start = end;
        }
        runs[^1] = places[start..];
        return runs;
    }

    /// <summary>The tours so far; then whoever is done first takes the nearest target that has no vehicle.</summary>
    private List<int>[] FirstTours(Crew[] crews)
    {
        var tours = Array.ConvertAll(crews, _ => new List<int>());
        var unassigned = Places.ToHashSet();
        void Assign(int place, int crew)
        {
            tours[crew].Add(place);
            unassigned.Remove(place);
            unassigned.Remove(_twin[place]);
        }
        double SecondsOf(int crew) => _costs[crew].Time(CollectionsMarshal.AsSpan(tours[crew])).Seconds;

        for (var crew = 0; crew < crews.Length; crew++)
        {
            foreach (var node in crews[crew].Targets)
            {
                var place = Array.BinarySearch(_targets, node);
                if (unassigned.Contains(place))
                    Assign(place, crew);
            }
        }

        double[] seconds = [.. Enumerable.Range(0, tours.Length).Select(SecondsOf)];
        while (unassigned.Count > 0)
        {
            var crew = Array.IndexOf(seconds, seconds.Min());
            var last = tours[crew].LastOrDefault(_costs[crew].Here);
            Assign(unassigned.MinBy(place => _costs[crew].Legs.Between(last, place)), crew);
            seconds[crew] = SecondsOf(crew);
        }
        return tours;
    }

    private List<int>[] Anneal(List<int>[] start, bool isFirst, ulong seed, Deadline deadline)
    {
        int[][] neighbours = [.. Places.TakeWhile(_ => !deadline.HasPassed).Select(NearestPlaces)];
        if (neighbours.Length < _targets.Length)
            return start;

        var work = isFirst
            ? Math.Min(MostFirstWork, FirstWorkPerTarget * _targets.Length)
            : Math.Min(MostRepairWork, RepairWorkPerTarget * _targets.Length);

        (List<int>[] Tours, double Cost) RunChain(SeededRandom random)
        {
            var effort = new Effort(work, deadline);
            return new SharingAnnealing(_costs, _twin, neighbours, start, random).Run(isFirst, effort);
        }
        return Chains.Best(seed, deadline, RunChain, result => -result.Cost).Tours;
    }

    /// <summary>The place itself and its neighbours, by the first vehicle's costs.</summary>
    private int[] NearestPlaces(int from) =>
        [.. Places.OrderBy(to => _costs[0].Legs.Between(from, to)).Take(NeighboursKept + 1)];
}
