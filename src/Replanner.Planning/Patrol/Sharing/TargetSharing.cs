using System.Runtime.InteropServices;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Patrol.Sharing;

/// <summary>
/// Shares targets out so that the last vehicle is done early, by annealing rough tours. Each vehicle's own planner then
/// makes the real one. A place here is an index into the sought targets.
/// </summary>
internal sealed class TargetSharing
{
    // The most for which tables of costs are made: targets, and edges relaxed in finding the paths between them.
    private const int MostTargets = 3000;
    private const long MostSearchedEdges = 200_000_000;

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

    private TargetSharing(Crew[] crews, int[] targets)
    {
        _targets = targets;
        _costs = new CrewCosts[crews.Length];
        foreach (var (i, crew) in crews.Index())
        {
            var alike = Array.FindIndex(crews, 0, i, other => HaveSameCosts(other.Graph, crew.Graph));
            _costs[i] = new CrewCosts(crew, targets, alike < 0 ? null : _costs[alike]);
        }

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
        if (IsTooLargeForTables(graph, targets))
            return EqualRuns(graph, targets, crews.Length);

        var sharing = new TargetSharing(crews, targets);
        if (graph.Problem.KeepsOrder)
            return [.. sharing.BalancedRuns().Select(sharing.NodesOf)];
        return [.. sharing.Anneal(sharing.FirstTours(crews), isFirst, seed, deadline).Select(sharing.NodesOf)];
    }

    private static bool HaveSameCosts(PatrolGraph one, PatrolGraph other) =>
        one.Correction == other.Correction && one.Vehicle.EnergyModel == other.Vehicle.EnergyModel;

    private static bool IsTooLargeForTables(PatrolGraph graph, int[] targets)
    {
        var searchedEdges = graph.Problem.IsFreeFlight ? 0 : (long)targets.Length * graph.Head.Length;
        return targets.Length > MostTargets || searchedEdges > MostSearchedEdges;
    }

    /// <summary>Each vehicle takes as many consecutive targets as the others. Twins follow the first of them.</summary>
    private static int[][] EqualRuns(PatrolGraph graph, int[] targets, int crewCount)
    {
        int CrewOf(int node)
        {
            var place = Math.Max(0, Array.BinarySearch(targets, Math.Min(node, graph.TwinOf(node))));
            return place * crewCount / targets.Length;
        }

        var runs = targets.ToLookup(CrewOf);
        return [.. Enumerable.Range(0, crewCount).Select(crew => runs[crew].ToArray())];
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
        while (unassigned.Count > 0)
        {
            var crew = Enumerable.Range(0, tours.Length).MinBy(SecondsOf);
            var last = tours[crew].LastOrDefault(_costs[crew].Here);
            Assign(unassigned.MinBy(place => _costs[crew].Between(last, place)), crew);
        }
        return tours;
    }

    private List<int>[] Anneal(List<int>[] start, bool isFirst, ulong seed, Deadline deadline)
    {
        int[][] neighbours = [.. Places.Select(NearestPlaces)];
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
        [.. Places.OrderBy(to => _costs[0].Between(from, to)).Take(NeighboursKept + 1)];
}
