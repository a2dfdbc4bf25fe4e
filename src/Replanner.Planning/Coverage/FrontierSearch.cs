using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>
/// The paper's three searches, which differ only in what they keep of the frontier. A state grows by one move of one
/// vehicle, and is a goal when every battery is spent or every open cell covered.
/// </summary>
/// <remarks>
/// The paper's habits are kept, since its tables rest on them: all starts are expanded before any other state, ties go
/// by the picture of the covered cells, and the stochastic beam draws by the square of a negative score, so that it
/// favours the worst.
/// </remarks>
internal sealed class FrontierSearch(CoverageProblem problem, Grid open, FleetSituation situation, string planner)
{
    public const string BestFirst = "best-first";
    public const string LocalBeam = "local-beam";
    public const string StochasticBeam = "stochastic-beam";

    private const int BeamWidth = 5;

    /// <summary>Taken from the score of every state but a start, which puts the starts first.</summary>
    private const double NonStartPenalty = 1;

    /// <summary>Scores are rounded to so many decimals, so that those that are equal on paper tie.</summary>
    private const int ScoreDecimals = 11;

    // The shares of the time after which no more starts are listed, and after which the search ends.
    private const double StartsTimeShare = 0.3;
    private const double SearchTimeShare = 0.85;

    // The limit on memory, and estimates of what a state takes. Of one that a beam drops, only its hash stays.
    public const long MaxBytes = 256 << 20;
    private const int BytesPerState = 200;
    private const int BytesPerCoveredCell = 8;
    private const int BytesPerRoute = 40;
    private const int BytesPerHash = 30;

    /// <summary>Hashed after each route, so that it matters which vehicle has a cell.</summary>
    private const int EndOfRoute = -1;

    private readonly Grid _grid = open;

    /// <summary>The size of a full picture: the open cells, and the closed ones among the fixed steps.</summary>
    private readonly int _cellsToCover =
        (open.HasClosedCells ? Enumerable.Range(0, open.Count).Count(open.IsOpen) : open.Count)
        + situation
            .Tracks.SelectMany(track => track.Past)
            .DistinctBy(step => step.Node)
            .Count(step => !open.IsOpen(step.Node));
    private readonly CoverageScore _score = new(problem);
    private readonly SeededRandom _random = new(situation.Seed);
    private readonly HashSet<ulong> _seen = [];
    private long _bytes;

    /// <summary>Whether the search ended for want of time or memory.</summary>
    public bool RanOut { get; private set; }

    /// <summary>
    /// With no goal in time or memory, or a beam that dies out, the longest state is cut back to the border.
    /// </summary>
    public (int[][] Routes, bool IsComplete) Run(Deadline deadline)
    {
        bool HasRoomForStarts() => _bytes < MaxBytes / 2 && deadline.UsedShare < StartsTimeShare;
        bool HasRoomToSearch() => _bytes < MaxBytes && deadline.UsedShare < SearchTimeShare;

        List<State> frontier = [.. Starts().TakeWhile((_, count) => count == 0 || HasRoomForStarts())];
        var bestFirstQueue = new PriorityQueue<State, State>(Comparer<State>.Create((a, b) => Compare(b, a)));
        var longest = frontier[0];
        while ((frontier.Count > 0 || bestFirstQueue.Count > 0) && HasRoomToSearch())
        {
            if (planner == BestFirst)
            {
                bestFirstQueue.EnqueueRange(frontier.Select(state => (state, state)));
                frontier = [bestFirstQueue.Dequeue()];
            }

            var next = frontier[0];
            if (IsGoal(next))
                return (next.Routes, IsComplete: true);
            if (next.Length > longest.Length)
                longest = next;
            frontier = Prune([.. frontier.Skip(1), .. Children(next, HasRoomToSearch)]);
        }
        RanOut = !HasRoomToSearch();
        return (Array.ConvertAll(longest.Routes, CutBackToBorder), IsComplete: false);
    }

    private int[] CutBackToBorder(int[] route) => route[..(Array.FindLastIndex(route, _grid.IsBorder) + 1)];

    private List<State> Prune(List<State> frontier)
    {
        if (planner == BestFirst || frontier.Count == 0)
            return frontier;
        if (planner == LocalBeam)
            return [.. frontier.OrderDescending(Comparer<State>.Create(Compare)).Take(BeamWidth)];

        var weights = SeededRandom.RunningSums(frontier.Select(state => state.Score * state.Score));
        SortedSet<int> drawn = [];
        for (var draw = 0; draw < BeamWidth; draw++)
            drawn.Add(_random.Weighted(weights));
        return [.. drawn.Select(index => frontier[index])];
    }

    /// <summary>Every choice of border cells for the vehicles that have not set out, in the paper's order.</summary>
    private IEnumerable<State> Starts()
    {
        var border = BorderInPaperOrder();
        var waiting = Enumerable
            .Range(0, situation.Tracks.Length)
            .Where(vehicle => situation.Tracks[vehicle] is { Fixed: 0, IsOut: false })
            .ToArray();
        int[] combination = [.. Enumerable.Range(0, waiting.Length)];
        do
        {
            int[][] routes = [.. situation.Tracks.Select(track => track.Past.Select(step => step.Node).ToArray())];
            foreach (var (vehicle, index) in waiting.Zip(combination))
                routes[vehicle] = [border[index % border.Length]];

            _score.AddAll(routes);
            var start = NewState(routes, _score.Value);
            _score.RemoveAll(routes);
            yield return start;
        } while (NextCombination(combination, border.Length));
    }

    /// <summary>
    /// Steps to the next rising list of indices below a count, in lexicographic order; false after the last.
    /// </summary>
    private static bool NextCombination(int[] indices, int count)
    {
        var last = indices.Length - 1;
        while (last >= 0 && indices[last] >= count - indices.Length + last)
            last--;
        if (last < 0)
            return false;

        indices[last]++;
        for (var i = last + 1; i < indices.Length; i++)
            indices[i] = indices[i - 1] + 1;
        return true;
    }

    /// <summary>One cell of each side in turn, and the corners last.</summary>
    private int[] BorderInPaperOrder()
    {
        var right = _grid.Width - 1;
        var top = _grid.Height - 1;

        // A grid of one row or column has each cell on two sides.
        var isListed = new bool[_grid.Count];
        List<int> border = [];
        void Add(int x, int y)
        {
            var cell = y * _grid.Width + x;
            if (!isListed[cell] && _grid.IsOpen(cell))
                border.Add(cell);
            isListed[cell] = true;
        }

        for (var i = 1; i < Math.Max(right, top); i++)
        {
            if (i < right)
                Add(i, 0);
            if (i < top)
                Add(0, i);
            if (i < right)
                Add(i, top);
            if (i < top)
                Add(right, i);
        }
        Add(0, 0);
        Add(0, top);
        Add(right, 0);
        Add(right, top);
        return [.. border];
    }

    /// <summary>The states one move on that have not been seen before, for as long as there is room.</summary>
    private List<State> Children(State state, Func<bool> hasRoom)
    {
        List<State> children = [];
        _score.AddAll(state.Routes);
        foreach (var (vehicle, route) in state.Routes.Index())
        {
            var batteryLeft = BatteryLeft(state, vehicle);
            if (batteryLeft <= 0 || !hasRoom())
                continue;

            foreach (var cell in _grid.NeighboursOf(route[^1]))
            {
                if (batteryLeft == 1 && !_grid.IsBorder(cell))
                    continue;
                int[][] routes = [.. state.Routes];
                routes[vehicle] = [.. route, cell];
                if (!_seen.Add(Hash(routes)))
                    continue;

                _score.Add(vehicle, cell);
                children.Add(NewState(routes, _score.Value - NonStartPenalty));
                _score.Remove(vehicle, cell);
            }
        }
        _score.RemoveAll(state.Routes);
        return children;
    }

    private static ulong Hash(int[][] routes)
    {
        ulong hash = 0;
        foreach (var route in routes)
        {
            foreach (var cell in route)
                hash = SeededRandom.Derive(hash, cell);
            hash = SeededRandom.Derive(hash, EndOfRoute);
        }
        return hash;
    }

    private int BatteryLeft(State state, int vehicle) =>
        situation.Tracks[vehicle].IsOut ? 0 : problem.Vehicles[vehicle].Battery - state.Routes[vehicle].Length;

    private bool IsGoal(State state)
    {
        var vehicles = Enumerable.Range(0, state.Routes.Length);
        if (state.Picture.Length == _cellsToCover)
        {
            return vehicles.All(vehicle =>
                situation.Tracks[vehicle].IsOut || _grid.IsBorder(state.Routes[vehicle][^1])
            );
        }

        return vehicles.All(vehicle => BatteryLeft(state, vehicle) <= 0);
    }

    private State NewState(int[][] routes, double score)
    {
        // The paper's picture of the grid has the top row first.
        int PlaceInPicture(int cell) => (_grid.Height - 1 - _grid.Y(cell)) * _grid.Width + _grid.X(cell);
        int[] picture = [.. routes.SelectMany(route => route).Select(PlaceInPicture).Distinct().Order()];

        var isStart = _seen.Count == 0;
        if (planner == BestFirst || isStart)
            _bytes += BytesPerState + BytesPerCoveredCell * picture.Length + BytesPerRoute * routes.Length;
        else
            _bytes += BytesPerHash;
        return new State(routes, picture, Math.Round(score, ScoreDecimals));
    }

    /// <summary>The greater state is the better: by score, then by picture, then by routes.</summary>
    private int Compare(State a, State b)
    {
        if (a.Score != b.Score)
            return a.Score.CompareTo(b.Score);

        var order = ComparePictures(a.Picture, b.Picture);
        for (var vehicle = 0; order == 0 && vehicle < a.Routes.Length; vehicle++)
            order = CompareRoutes(a.Routes[vehicle], b.Routes[vehicle]);
        return order;
    }

    /// <summary>The greater picture has a covered cell at the first place where they differ.</summary>
    private static int ComparePictures(int[] a, int[] b)
    {
        var same = a.AsSpan().CommonPrefixLength(b);
        if (same == Math.Min(a.Length, b.Length))
            return a.Length.CompareTo(b.Length);
        return b[same].CompareTo(a[same]);
    }

    /// <summary>Lexicographic, with cells ordered by x and then by y.</summary>
    private int CompareRoutes(int[] a, int[] b)
    {
        var same = a.AsSpan().CommonPrefixLength(b);
        if (same == Math.Min(a.Length, b.Length))
            return a.Length.CompareTo(b.Length);
        return (_grid.X(a[same]), _grid.Y(a[same])).CompareTo((_grid.X(b[same]), _grid.Y(b[same])));
    }

    /// <param name="Routes">By vehicle.</param>
    /// <param name="Picture">The covered cells, as their sorted places in the paper's picture of the grid.</param>
    /// <param name="Score">What the frontier is ordered by.</param>
    private sealed record State(int[][] Routes, int[] Picture, double Score)
    {
        public int Length => Routes.Sum(route => route.Length);
    }
}
