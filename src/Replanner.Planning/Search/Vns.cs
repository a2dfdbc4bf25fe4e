using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <param name="Neighbourhoods">The paper's nmax.</param>
/// <param name="Searches">Its kmax: the failures in a row after which a neighbourhood is left.</param>
/// <param name="Size">The share of the horizon that is rebuilt; absent, from 0.3 to 0.9 anew for each neighbourhood.</param>
internal sealed record VnsSettings(int Neighbourhoods = 150, int Searches = 45, double? Size = null);

/// <summary>The paper's variable neighbourhood search (Algorithm 2) on its path constructor (Algorithm 1).</summary>
internal sealed class Vns(SearchInstance instance, SeededRandom random)
{
    // The constructor backtracks, which in a corner that it has walled off could go on for very long.
    private const int StepsPerTimePoint = 20;

    private readonly int[] _visits = new int[instance.Grid.Count];

    public Walk[] Run(Deadline deadline)
    {
        var walks = Array.ConvertAll(instance.Start(), walk =>
            walk.With([
                .. walk.Cells,
                .. Enumerable.Repeat(walk.Home, walk.FreeLength == 0 ? 0 : Math.Max(0, walk.MaxLength - walk.Length)),
            ])
        );
        foreach (var cell in walks.SelectMany(walk => walk.Cells.ToArray()))
            _visits[cell]++;
        int[] free = [.. Enumerable.Range(0, walks.Length).Where(vehicle => walks[vehicle].FreeLength > 0)];
        foreach (var vehicle in free)
            Rebuild(walks, vehicle, walks[vehicle].Fixed - 1, walks[vehicle].Length - 1, mustGain: false);

        var settings = instance.Problem.Vns;
        for (var neighbourhood = 0; neighbourhood < settings.Neighbourhoods && free.Length > 0; neighbourhood++)
        {
            var size = Math.Max(
                2,
                (int)Math.Round(instance.Problem.Horizon * (settings.Size ?? 0.3 + 0.6 * random.NextShare()))
            );
            for (var failures = 0; failures < settings.Searches && deadline.UsedShare < 0.98; failures++)
            {
                var vehicle = random.Pick(free);
                var from = walks[vehicle].Fixed - 1 + random.Next(walks[vehicle].Length - walks[vehicle].Fixed);
                if (Rebuild(walks, vehicle, from, Math.Min(walks[vehicle].Length - 1, from + size), mustGain: true))
                    failures = 0;
            }
        }
        return walks;
    }

    /// <summary>Replaces what lies between two time points, and says whether it did.</summary>
    private bool Rebuild(Walk[] walks, int vehicle, int from, int to, bool mustGain)
    {
        var walk = walks[vehicle];
        int[] old = [.. walk.Cells[(from + 1)..to]];
        var loss = old.Sum(cell => Leave(walk, cell));
        var (built, gain) = Construct(walks, vehicle, from, to);
        if (built.Count == old.Length && (!mustGain || gain > loss + 1e-12))
        {
            walk.Splice(from + 1, old.Length, [.. built]);
            return true;
        }
        built.ForEach(cell => Leave(walk, cell));
        Array.ForEach(old, cell => _visits[cell]++);
        return false;
    }

    /// <summary>Each move is drawn with a chance in proportion to its rank by score, among those from which the end is still in reach.</summary>
    private (List<int> Cells, double Gain) Construct(Walk[] walks, int vehicle, int from, int to)
    {
        var (walk, cells, gain, deadEnds) = (walks[vehicle], new List<int>(), 0.0, new HashSet<(int Time, int Cell)>());
        bool Joins(int a, int b) => instance.Grid.Joins(a, b) || (a == b && a == walk.Home);
        for (var steps = StepsPerTimePoint * (to - from); cells.Count < to - from - 1 && steps > 0; steps--)
        {
            var (time, at) = (from + 1 + cells.Count, cells.Count > 0 ? cells[^1] : walk[from]);
            int[] moves =
            [
                .. instance
                    .Grid.Neighbours[at]
                    .Append(at)
                    .Where(cell =>
                        Joins(at, cell)
                        && (time == to - 1 ? Joins(cell, walk[to]) : instance.Grid.Apart(cell, walk[to]) <= to - time)
                        && !deadEnds.Contains((time, cell))
                    )
                    .Where(cell =>
                        _visits[cell] == 0
                        || instance.IsStation[cell]
                        || !(instance.Problem.IsStrict || instance.IsTaken(walks, vehicle, time, cell))
                    )
                    .OrderBy(cell => Score(walk, cell)),
            ];
            if (moves.Length > 0)
            {
                cells.Add(moves[random.Weighted(SeededRandom.RunningSums(moves.Select((_, rank) => rank + 1.0)))]);
                gain += Score(walk, cells[^1]);
                _visits[cells[^1]]++;
            }
            else if (cells.Count > 0)
            {
                deadEnds.Add((time - 1, at));
                gain -= Leave(walk, at);
                cells.RemoveAt(cells.Count - 1);
            }
        }
        return (cells, gain);
    }

    private double Score(Walk walk, int cell) =>
        (_visits[cell] == 0 ? instance.Gain[cell] : 0) - (cell == walk.Home ? 0 : instance.Problem.StepCost);

    private double Leave(Walk walk, int cell)
    {
        _visits[cell]--;
        return Score(walk, cell);
    }
}
