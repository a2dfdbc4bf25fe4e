using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>
/// The paper's three searches, which differ only in what they keep of the frontier. A state grows by one move of one vehicle, and is a goal when
/// every battery is spent or every cell covered. Its habits are kept, since its tables rest on them: all starts are expanded before any other
/// state, ties go by the picture of the covered cells, and the stochastic beam draws by the square of a negative score, so that it favours the worst.
/// </summary>
internal sealed class FrontierSearch(CoverageProblem problem, FleetSituation situation, string name)
{
    public const string BestFirst = "best-first";
    public const string LocalBeam = "local-beam";
    public const string StochasticBeam = "stochastic-beam";

    private const int BeamWidth = 5;
    private const long MostBytes = 256 << 20;

    private readonly Grid _grid = problem.Grid.Without(situation.Blocked);
    private readonly CoverageScore _score = new(problem);
    private readonly SeededRandom _random = new(situation.Seed);
    private readonly HashSet<ulong> _seen = [];
    private long _bytes;

    /// <summary>With no goal in time or memory, or a beam that dies out, the longest state is cut back to the border.</summary>
    public (int[][] Routes, bool IsWhole) Run(Deadline deadline)
    {
        List<State> frontier =
        [
            .. Starts().TakeWhile((_, count) => count == 0 || (_bytes < MostBytes / 2 && deadline.UsedShare < 0.3)),
        ];
        var (queue, longest) = (
            new PriorityQueue<State, State>(Comparer<State>.Create((a, b) => Compare(b, a))),
            frontier[0]
        );
        while ((frontier.Count > 0 || queue.Count > 0) && _bytes < MostBytes && deadline.UsedShare < 0.95)
        {
            if (name == "best-first")
            {
                queue.EnqueueRange(frontier.Select(state => (state, state)));
                frontier = [queue.Dequeue()];
            }
            var next = frontier[0];
            if (IsGoal(next))
                return (next.Routes, true);
            longest =
                next.Routes.Sum(route => route.Length) > longest.Routes.Sum(route => route.Length) ? next : longest;
            frontier = Keep([.. frontier.Skip(1), .. Children(next)]);
        }
        return (
            Array.ConvertAll(longest.Routes, route => route[..(Array.FindLastIndex(route, _grid.IsBorder) + 1)]),
            false
        );
    }

    private List<State> Keep(List<State> frontier)
    {
        if (name == "best-first" || frontier.Count == 0)
            return frontier;
        if (name == "local-beam")
            return [.. frontier.OrderDescending(Comparer<State>.Create(Compare)).Take(BeamWidth)];
        var sums = SeededRandom.RunningSums(frontier.Select(state => state.Score * state.Score));
        return
        [
            .. Enumerable
                .Range(0, BeamWidth)
                .Select(_ => _random.Weighted(sums))
                .Distinct()
                .Order()
                .Select(index => frontier[index]),
        ];
    }

    /// <summary>Every choice of border cells for the vehicles that have not set out, in the paper's order.</summary>
    private IEnumerable<State> Starts()
    {
        var (right, top) = (_grid.Width - 1, _grid.Height - 1);
        int[] border =
        [
            .. Enumerable
                .Range(1, Math.Max(right, top))
                .SelectMany(i =>
                    new[] { (X: i, Y: 0), (X: 0, Y: i), (X: i, Y: top), (X: right, Y: i) }.Where(
                        (_, side) => i < (side % 2 == 0 ? right : top)
                    )
                )
                .Concat([(X: 0, Y: 0), (X: 0, Y: top), (X: right, Y: 0), (X: right, Y: top)])
                .Select(at => at.Y * _grid.Width + at.X)
                .Distinct(),
        ];
        int[] waiting =
        [
            .. Enumerable
                .Range(0, situation.Tracks.Length)
                .Where(vehicle => situation.Tracks[vehicle] is { Fixed: 0, IsOut: false }),
        ];
        int[] choice = [.. Enumerable.Range(0, waiting.Length)];
        for (var last = 0; last >= 0; )
        {
            int[][] routes = [.. situation.Tracks.Select(track => track.Past.Select(step => step.Node).ToArray())];
            foreach (var (vehicle, place) in waiting.Zip(choice))
                routes[vehicle] = [border[place % border.Length]];
            Count(routes, _score.Add);
            var start = Make(routes, _score.Value);
            Count(routes, _score.Remove);
            yield return start;

            last = choice.Length - 1;
            while (last >= 0 && choice[last] >= border.Length - choice.Length + last)
                last--;
            for (var i = last; i >= 0 && i < choice.Length; i++)
                choice[i] = i == last ? choice[i] + 1 : choice[i - 1] + 1;
        }
    }

    private List<State> Children(State state)
    {
        List<State> children = [];
        Count(state.Routes, _score.Add);
        foreach (var (vehicle, route) in state.Routes.Index().Where(route => Left(state, route.Index) > 0))
        {
            foreach (
                var cell in _grid.Neighbours[route[^1]].Where(cell => Left(state, vehicle) > 1 || _grid.IsBorder(cell))
            )
            {
                int[][] routes = [.. state.Routes];
                routes[vehicle] = [.. route, cell];
                if (
                    !_seen.Add(
                        routes
                            .SelectMany(any => any.Append(-1))
                            .Aggregate(0ul, (hash, next) => SeededRandom.Derive(hash, next))
                    )
                )
                {
                    continue;
                }

                _score.Add(vehicle, cell);
                children.Add(Make(routes, _score.Value - 1));
                _score.Remove(vehicle, cell);
            }
        }
        Count(state.Routes, _score.Remove);
        return children;
    }

    private int Left(State state, int vehicle) =>
        situation.Tracks[vehicle].IsOut ? 0 : problem.Vehicles[vehicle].Battery - state.Routes[vehicle].Length;

    private bool IsGoal(State state) =>
        state.Covered.Length == _grid.Count
            ? state
                .Routes.Where((route, vehicle) => !situation.Tracks[vehicle].IsOut)
                .All(route => _grid.IsBorder(route[^1]))
            : Enumerable.Range(0, state.Routes.Length).All(vehicle => Left(state, vehicle) <= 0);

    private State Make(int[][] routes, double score)
    {
        // The paper's picture of the grid has the top row first.
        int[] covered =
        [
            .. routes
                .SelectMany(route => route)
                .Select(cell => (_grid.Height - 1 - _grid.Y(cell)) * _grid.Width + _grid.X(cell))
                .Distinct()
                .Order(),
        ];
        _bytes += name == "best-first" || _seen.Count == 0 ? 200 + 8 * covered.Length + 40 * routes.Length : 30;
        return new State(routes, covered, Math.Round(score, 11));
    }

    private static void Count(int[][] routes, Action<int, int> change)
    {
        foreach (var (vehicle, route) in routes.Index())
            Array.ForEach(route, cell => change(vehicle, cell));
    }

    private int Compare(State? a, State? b)
    {
        if (a!.Score != b!.Score)
            return a.Score.CompareTo(b.Score);
        var same = a.Covered.AsSpan().CommonPrefixLength(b.Covered);
        if (same < Math.Max(a.Covered.Length, b.Covered.Length))
        {
            return same == a.Covered.Length ? -1
                : same == b.Covered.Length ? 1
                : b.Covered[same].CompareTo(a.Covered[same]);
        }

        foreach (var (one, other) in a.Routes.Zip(b.Routes))
        {
            same = one.AsSpan().CommonPrefixLength(other);
            if (same < Math.Min(one.Length, other.Length))
                return (_grid.X(one[same]), _grid.Y(one[same])).CompareTo((_grid.X(other[same]), _grid.Y(other[same])));
            if (one.Length != other.Length)
                return one.Length.CompareTo(other.Length);
        }
        return 0;
    }

    private sealed record State(int[][] Routes, int[] Covered, double Score);
}
