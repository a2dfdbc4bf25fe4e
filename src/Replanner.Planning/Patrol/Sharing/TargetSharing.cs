using System.Runtime.InteropServices;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Patrol.Sharing;

/// <summary>Shares targets out so that the last vehicle is done early, by annealing rough tours. Each vehicle's own planner then makes the real one.</summary>
internal sealed class TargetSharing
{
    private const int Recharge = -1,
        Near = 10,
        MostTargets = 3000;
    private const double WorthChanging = 0.03;
    private const long MostSearchedEdges = 200_000_000;

    private readonly CrewCosts[] _costs;
    private readonly int[] _twin;
    private readonly int[][] _near;

    private TargetSharing(Crew[] crews, int[] targets)
    {
        _costs = new CrewCosts[crews.Length];
        foreach (var (i, crew) in crews.Index())
        {
            var alike = Array.FindIndex(crews, 0, i, other =>
                (other.Graph.Correction, other.Graph.Vehicle.EnergyModel)
                == (crew.Graph.Correction, crew.Graph.Vehicle.EnergyModel)
            );
            _costs[i] = new CrewCosts(crew, targets, alike < 0 ? null : _costs[alike]);
        }
        _twin =
        [
            .. targets.Select(
                (node, i) => Array.BinarySearch(targets, crews[0].Graph.TwinOf(node)) is >= 0 and var twin ? twin : i
            ),
        ];
        _near =
        [
            .. targets.Select(
                (_, from) =>
                    Enumerable
                        .Range(0, targets.Length)
                        .OrderBy(to => _costs[0].Between(from, to))
                        .Take(Near + 1)
                        .ToArray()
            ),
        ];
    }

    /// <summary>For each of the crew, its targets; both ends of a leg go to one vehicle.</summary>
    public static int[][] Share(Crew[] crews, NodeSet sought, bool isFirst, ulong seed, Deadline deadline)
    {
        int[] targets = [.. sought];
        var graph = crews[0].Graph;
        if (crews.Length == 1 || targets.Length == 0)
            return [.. crews.Select(_ => targets)];

        // Where the tables would be too large, each takes an equal run of them.
        if (
            targets.Length > MostTargets
            || (!graph.Problem.IsFreeFlight && (long)targets.Length * graph.Head.Length > MostSearchedEdges)
        )
        {
            return
            [
                .. crews.Select(
                    (_, crew) =>
                        targets
                            .Where(node =>
                                Math.Max(0, Array.BinarySearch(targets, Math.Min(node, graph.TwinOf(node))))
                                    * crews.Length
                                    / targets.Length
                                == crew
                            )
                            .ToArray()
                ),
            ];
        }

        var sharing = new TargetSharing(crews, targets);
        int[][] Nodes(IEnumerable<IEnumerable<int>> tours) =>
            [
                .. tours.Select(tour =>
                    tour.Where(place => place >= 0)
                        .SelectMany(place => new[] { targets[sharing._twin[place]], targets[place] })
                        .Distinct()
                        .ToArray()
                ),
            ];
        if (graph.Problem.KeepsOrder)
            return Nodes(sharing.InRuns());
        var start = sharing.Start([
            .. crews.Select(crew =>
                crew.Targets.Select(node => Array.BinarySearch(targets, node)).Where(place => place >= 0)
            ),
        ]);
        var work = Math.Min(isFirst ? 6e5 : 6e4, (isFirst ? 6e3 : 1e3) * targets.Length);
        return Nodes(
            Chains
                .Best(
                    seed,
                    deadline,
                    random =>
                        sharing.Anneal(
                            [.. start.Select(tour => tour.ToList())],
                            isFirst ? 1 : 0.3,
                            new Effort(work, deadline),
                            random
                        ),
                    result => -result.Cost
                )
                .Tours
        );
    }

    /// <summary>In the author's order each vehicle takes the next run, as long a one as fits the least time in which all do.</summary>
    private int[][] InRuns()
    {
        int[] places = [.. Enumerable.Range(0, _twin.Length).Where(place => _twin[place] <= place)];
        int[][] Within(double seconds)
        {
            var (runs, from) = (new int[_costs.Length][], 0);
            for (var crew = 0; crew < runs.Length; from += runs[crew++].Length)
            {
                var count = crew == runs.Length - 1 ? places.Length - from : 0;
                while (
                    from + count < places.Length && _costs[crew].Time(places.AsSpan(from, count + 1)).Seconds <= seconds
                )
                {
                    count++;
                }

                runs[crew] = places[from..(from + count)];
            }
            return runs;
        }

        var (low, high) = (0.0, _costs.Max(costs => costs.Time(places).Seconds));
        for (var halving = 0; halving < 20; halving++)
        {
            (low, high) =
                (low + high) / 2 is var middle && _costs[^1].Time(Within(middle)[^1]).Seconds <= middle
                    ? (low, middle)
                    : (middle, high);
        }

        return Within(high);
    }

    /// <summary>The tours so far; then whoever is done first takes the nearest target that has no vehicle.</summary>
    private List<int>[] Start(IEnumerable<int>[] earlier)
    {
        var free = Enumerable.Range(0, _twin.Length).ToHashSet();
        bool Take(int place) => free.Remove(place) | free.Remove(_twin[place]);
        var tours = Array.ConvertAll(earlier, tour => tour.Where(Take).ToList());
        while (free.Count > 0)
        {
            var crew = Enumerable.Range(0, tours.Length).MinBy(i => Time(tours, i).Seconds);
            tours[crew].Add(free.MinBy(place => _costs[crew].Between(tours[crew].LastOrDefault(_twin.Length), place)));
            Take(tours[crew][^1]);
        }
        return tours;
    }

    private (double Seconds, double Excess) Time(List<int>[] tours, int crew) =>
        _costs[crew].Time(CollectionsMarshal.AsSpan(tours[crew]));

    private (List<int>[] Tours, double Cost) Anneal(List<int>[] tours, double heat, Effort effort, SeededRandom random)
    {
        (double Seconds, double Excess)[] times = [.. tours.Select((_, crew) => Time(tours, crew))];
        var scale = Math.Max(1e-9, times.Max(time => time.Seconds));

        // A high power stands in for the longest time, and still rewards shortening the others.
        double Cost()
        {
            var (sum, excess) = (0.0, 0.0);
            foreach (var time in times)
            {
                var square = time.Seconds * time.Seconds / (scale * scale);
                (sum, excess) = (sum + square * square * square * square, excess + time.Excess);
            }
            return Math.Sqrt(Math.Sqrt(Math.Sqrt(sum))) + excess;
        }

        List<int> one = [],
            other = [];
        var (cost, work, first, firstCost) = (Cost(), 0.0, Array.ConvertAll(tours, tour => tour.ToList()), Cost());
        for (var progress = 0.0; progress < 1; progress = effort.Progress(work))
        {
            var temperature = heat * 0.5 / _twin.Length * Math.Pow(0.01, progress);
            for (var move = 0; move < 100; move++)
            {
                var (a, b) = Change(tours, one, other, random);
                work += 0.1 + (one.Count + other.Count) / 200.0;
                var (oldA, oldB) = (times[a], times[b]);
                (times[b], times[a]) = (
                    a == b ? default : _costs[b].Time(CollectionsMarshal.AsSpan(other)),
                    _costs[a].Time(CollectionsMarshal.AsSpan(one))
                );
                if (Cost() is var changed && random.Accepts(cost - changed, temperature))
                {
                    (cost, tours[b], other, tours[a], one) = (
                        changed,
                        a == b ? tours[b] : other,
                        a == b ? other : tours[b],
                        one,
                        tours[a]
                    );
                }
                else
                    (times[b], times[a]) = (oldB, oldA);
            }
        }

        // Vehicles under way keep their targets unless a change is really better.
        return heat < 1 && cost > (1 - WorthChanging) * firstCost ? (first, firstCost) : (tours, cost);
    }

    /// <summary>Writes changed copies of one or two tours, in which some target comes next to a near one, and returns whose they are.</summary>
    private (int, int) Change(List<int>[] tours, List<int> one, List<int> other, SeededRandom random)
    {
        var place = random.Next(_twin.Length);
        var (a, i) = Find(tours, place);
        var (b, j) = random.Next(10) > 0 ? Find(tours, random.Pick(_near[place])) : (random.Next(tours.Length), -1);
        j = j < 0 ? random.Next(2) * tours[b].Count : j + random.Next(2);
        one.Clear();
        other.Clear();
        one.AddRange(tours[a]);
        other.AddRange(a == b ? [] : tours[b]);
        var count = Math.Min(one.Count - i, 1 + (int)(Math.Pow(random.NextShare(), 4) * 12));
        switch (random.Next(10))
        {
            case 0 when i > 0 && one[i - 1] == Recharge:
                one.RemoveAt(i - 1);
                break;
            case 0:
                one.Insert(i, Recharge);
                break;
            case 1:
                Turn(one, i, count);
                break;
            case < 5 when a == b:
                Turn(one, Math.Min(i, j), Math.Abs(i - j));
                break;
            case < 5:
                var (mine, theirs) =
                    random.Next(2) == 0 ? (one.Count - i, other.Count - j) : (count, Math.Min(other.Count - j, count));
                Swap(one, i, mine, other, j, theirs);
                break;
            default:
                var (into, at) = a == b ? (one, j > i ? Math.Max(i, j - count) : j) : (other, j);
                Swap(one, i, count, into, at, 0);
                Turn(into, at, random.Next(2) * count);
                break;
        }
        return (a, b);
    }

    private static void Swap(List<int> one, int at, int count, List<int> other, int otherAt, int otherCount)
    {
        var moved = one.GetRange(at, count);
        one.RemoveRange(at, count);
        one.InsertRange(at, CollectionsMarshal.AsSpan(other).Slice(otherAt, otherCount));
        other.RemoveRange(otherAt, otherCount);
        other.InsertRange(otherAt, moved);
    }

    /// <summary>Reverses a stretch, and the legs in it.</summary>
    private void Turn(List<int> tour, int from, int count)
    {
        tour.Reverse(from, count);
        foreach (ref var place in CollectionsMarshal.AsSpan(tour).Slice(from, count))
            place = place < 0 ? place : _twin[place];
    }

    private (int Crew, int At) Find(List<int>[] tours, int place)
    {
        for (var crew = 0; ; crew++)
        {
            if (CollectionsMarshal.AsSpan(tours[crew]).IndexOfAny(place, _twin[place]) is >= 0 and var at)
                return (crew, at);
        }
    }
}
