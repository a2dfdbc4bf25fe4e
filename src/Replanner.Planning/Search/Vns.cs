using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <param name="Neighbourhoods">The paper's nmax.</param>
/// <param name="Searches">Its kmax: the failures in a row after which a neighbourhood is left.</param>
/// <param name="Size">
/// The share of the horizon that is rebuilt; absent, from 0.3 to 0.9 anew for each neighbourhood.
/// </param>
internal sealed record VnsSettings(int Neighbourhoods = 150, int Searches = 45, double? Size = null);

/// <summary>The paper's variable neighbourhood search (Algorithm 2) on its path constructor (Algorithm 1).</summary>
internal sealed class Vns(SearchInstance instance, SeededRandom random, Deadline deadline)
{
    /// <summary>
    /// The constructor backtracks, which in a corner that it has walled off could go on for very long.
    /// </summary>
    private const int StepsPerTimePoint = 20;

    // A neighbourhood's size, as a share of the horizon, where the settings give none.
    private const double MinRandomSize = 0.3;
    private const double RandomSizeRange = 0.6;

    /// <summary>A smaller gain is taken for a rounding error.</summary>
    private const double MinGain = 1e-12;

    private const int StepsPerTimeCheck = 256;

    private readonly int[] _visits = new int[instance.Grid.Count];

    /// <summary>It is complete unless the time ran out.</summary>
    public (Walk[] Walks, bool IsComplete) Run()
    {
        var walks = Array.ConvertAll(instance.Start(), FillWithWaiting);
        foreach (var cell in walks.SelectMany(walk => walk.Cells.ToArray()))
            _visits[cell]++;

        int[] free = [.. Enumerable.Range(0, walks.Length).Where(vehicle => walks[vehicle].FreeLength > 0)];
        if (free.Length == 0)
            return (walks, IsComplete: true);
        foreach (var vehicle in free.TakeWhile(_ => !deadline.HasPassed))
            Rebuild(walks, vehicle, walks[vehicle].Fixed - 1, walks[vehicle].Length - 1, mustGain: false);

        var settings = instance.Problem.Vns;
        for (var neighbourhood = 0; neighbourhood < settings.Neighbourhoods; neighbourhood++)
        {
            var share = settings.Size ?? MinRandomSize + RandomSizeRange * random.NextShare();
            var size = Math.Max(2, (int)Math.Round(instance.Problem.Horizon * share));
            for (var failures = 0; failures < settings.Searches; failures++)
            {
                if (deadline.HasPassed)
                    return (walks, IsComplete: false);

                var vehicle = random.Pick(free);
                var walk = walks[vehicle];
                var from = walk.Fixed - 1 + random.Next(walk.Length - walk.Fixed);
                if (Rebuild(walks, vehicle, from, Math.Min(walk.Length - 1, from + size), mustGain: true))
                    failures = 0;
            }
        }
        return (walks, IsComplete: true);
    }

    /// <summary>The paper's paths have a cell for every time point.</summary>
    private static Walk FillWithWaiting(Walk walk)
    {
        var waits = walk.FreeLength == 0 ? 0 : Math.Max(0, walk.MaxLength - walk.Length);
        return walk.With([.. walk.Cells, .. Enumerable.Repeat(walk.Home, waits)]);
    }

    /// <summary>Replaces what lies between two time points, and says whether it did.</summary>
    private bool Rebuild(Walk[] walks, int vehicle, int from, int to, bool mustGain)
    {
        var walk = walks[vehicle];
        int[] old = [.. walk.Cells[(from + 1)..to]];
        var loss = 0.0;
        foreach (var cell in old)
            loss += RemoveVisit(walk, cell);

        var (built, gain) = Construct(walks, vehicle, from, to);
        if (built.Count == old.Length && (!mustGain || gain > loss + MinGain))
        {
            walk.Splice(from + 1, old.Length, [.. built]);
            return true;
        }

        foreach (var cell in built)
            _visits[cell]--;
        foreach (var cell in old)
            _visits[cell]++;
        return false;
    }

    /// <summary>
    /// Builds the cells between two time points, or fewer if it gives up. Each move is drawn with a chance in
    /// proportion to its rank by score, among those from which the end is still in reach.
    /// </summary>
    private (List<int> Cells, double Gain) Construct(Walk[] walks, int vehicle, int from, int to)
    {
        var walk = walks[vehicle];
        var deadEnds = new HashSet<(int Time, int Cell)>();

        bool CanStep(int one, int other) => instance.Grid.Joins(one, other) || (one == other && one == walk.Home);

        bool CanReachEnd(int time, int cell)
        {
            var isNearEnough =
                time == to - 1 ? CanStep(cell, walk[to]) : instance.Grid.Apart(cell, walk[to]) <= to - time;
            return isNearEnough && !deadEnds.Contains((time, cell));
        }

        bool MayEnter(int time, int cell)
        {
            if (_visits[cell] == 0 || instance.IsStation[cell])
                return true;
            return !instance.Problem.IsStrict && !instance.IsTaken(walks, vehicle, time, cell);
        }

        List<int> cells = [];
        var gain = 0.0;
        for (var steps = StepsPerTimePoint * (to - from); cells.Count < to - from - 1 && steps > 0; steps--)
        {
            if (steps % StepsPerTimeCheck == 0 && deadline.HasPassed)
                break;

            var time = from + 1 + cells.Count;
            var at = cells.Count > 0 ? cells[^1] : walk[from];
            var moves = instance
                .Grid.NeighboursOf(at)
                .Append(at)
                .Where(cell => CanStep(at, cell) && CanReachEnd(time, cell) && MayEnter(time, cell))
                .OrderBy(cell => Score(walk, cell))
                .ToArray();
            if (moves.Length > 0)
            {
                var next = PickByRank(moves);
                cells.Add(next);
                gain += Score(walk, next);
                _visits[next]++;
            }
            else if (cells.Count > 0)
            {
                deadEnds.Add((time - 1, at));
                gain -= RemoveVisit(walk, at);
                cells.RemoveAt(cells.Count - 1);
            }
        }
        return (cells, gain);
    }

    private int PickByRank(int[] worstFirst)
    {
        var weights = SeededRandom.RunningSums(worstFirst.Select((_, rank) => rank + 1.0));
        return worstFirst[random.Weighted(weights)];
    }

    /// <summary>What one more visit to a cell adds to the objective.</summary>
    private double Score(Walk walk, int cell)
    {
        var gain = _visits[cell] == 0 ? instance.Gain[cell] : 0;
        var cost = cell == walk.Home ? 0 : instance.Problem.StepCost;
        return gain - cost;
    }

    /// <summary>Returns what the objective loses by it.</summary>
    private double RemoveVisit(Walk walk, int cell)
    {
        _visits[cell]--;
        return Score(walk, cell);
    }
}
