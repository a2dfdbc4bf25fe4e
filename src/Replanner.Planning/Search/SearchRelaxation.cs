using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>
/// A Lagrangian bound. Each cell pays a price for every visit, and keeps what its gain exceeds that price by; the vehicles then
/// no longer depend on each other or on their past, and the best route of each is a longest path through time.
/// </summary>
internal sealed class SearchRelaxation
{
    private const int Rounds = 400,
        Patience = 12;

    private readonly SearchInstance _instance;
    private readonly Walk[] _walks;
    private readonly int[][] _cells;
    private double[] _price;

    public SearchRelaxation(SearchInstance instance, Walk[] walks)
    {
        (_instance, _walks, _price) = (instance, walks, [.. instance.Gain]);
        OnlyPeeks = [.. walks.Select((_, vehicle) => HasNoGates(vehicle))];
        _cells =
        [
            .. walks.Select(
                (walk, vehicle) =>
                    Enumerable
                        .Range(0, instance.Grid.Count)
                        .Where(cell =>
                            instance.MovesHome[vehicle][cell] <= (OnlyPeeks[vehicle] ? 1 : (walk.MaxLength - 1) / 2)
                        )
                        .ToArray()
            ),
        ];
        Ahead =
        [
            .. walks.Select(walk =>
                Enumerable
                    .Range(0, walk.MaxLength)
                    .Select(_ => Enumerable.Repeat(double.NegativeInfinity, instance.Grid.Count).ToArray())
                    .ToArray()
            ),
        ];
    }

    /// <summary>By vehicle, time and cell: the most that the rest of the route is paid.</summary>
    public double[][][] Ahead { get; }

    /// <summary>By vehicle: whether it can only go one cell from its station and straight back.</summary>
    public bool[] OnlyPeeks { get; }

    public double Kept(int cell) => Math.Max(0, _instance.Gain[cell] - _price[cell]);

    public bool MayMove(int vehicle, int from, int to) =>
        !OnlyPeeks[vehicle] || from == _walks[vehicle].Home || to == _walks[vehicle].Home;

    /// <summary>Lowers the bound towards a known plan's value by subgradient steps. Returns it, and adds the work done.</summary>
    public double Tighten(double known, Effort effort, ref double work)
    {
        int[] cells = [.. _cells.SelectMany(reach => reach).Distinct().Where(cell => !_instance.IsStation[cell])];
        var (best, bestPrice, stride, failures) = (double.PositiveInfinity, _price.ToArray(), 1.0, 0);
        for (
            var round = 0;
            round < Rounds && stride > 1e-3 && best > known + 1e-10 && (round == 0 || effort.Progress(work) < 0.5);
            round++
        )
        {
            var visits = new int[_price.Length];
            var bound = Solve(visits, ref work) + cells.Sum(Kept);
            if (bound < best)
                (best, bestPrice, failures) = (bound, [.. _price], 0);
            else if (++failures % Patience == 0)
                stride /= 2;

            // Without the strict rule a second visit is free, so no price may be negative.
            double Slope(int cell) =>
                visits[cell] == 0 && _price[cell] >= _instance.Gain[cell]
                    ? 0
                    : visits[cell] - (_price[cell] < _instance.Gain[cell] || visits[cell] > 0 ? 1 : 0);
            var step = stride * (bound - known) / Math.Max(1, cells.Sum(cell => Slope(cell) * Slope(cell)));
            foreach (var cell in cells)
            {
                _price[cell] = Math.Clamp(
                    _price[cell] - step * Slope(cell),
                    _instance.Problem.IsStrict ? double.MinValue : 0,
                    _instance.Gain[cell]
                );
            }
        }
        _price = bestPrice;
        Solve(new int[_price.Length], ref work);
        return best;
    }

    /// <summary>Under the strict rule a real sortie uses up two of the station's neighbours, so only the vehicles that last longest need make one.</summary>
    private bool HasNoGates(int vehicle)
    {
        var (walk, gates) = (_walks[vehicle], _instance.Grid.Neighbours[_walks[vehicle].Home]);
        var before = _walks
            .Where(
                (other, i) => other.Home == walk.Home && (other.MaxLength, -i).CompareTo((walk.MaxLength, -vehicle)) > 0
            )
            .Count();
        return _instance.Problem.IsStrict
            && !gates.Any(gate => _instance.IsStation[gate])
            && before >= gates.Length / 2;
    }

    private double Solve(int[] visits, ref double work)
    {
        var (total, neighbours, stepCost) = (0.0, _instance.Grid.Neighbours, _instance.Problem.StepCost);
        for (var vehicle = 0; vehicle < _walks.Length; vehicle++)
        {
            var (ahead, home, moves) = (Ahead[vehicle], _walks[vehicle].Home, _instance.MovesHome[vehicle]);
            (int Cell, double Value) Next(int time, int from)
            {
                var (later, best) = (
                    ahead[time + 1],
                    (Cell: from, Value: from == home ? ahead[time + 1][home] : double.NegativeInfinity)
                );
                foreach (var to in neighbours[from])
                {
                    if (
                        later[to] + (to == home ? 0 : _price[to] - stepCost) is var value
                        && value > best.Value
                        && MayMove(vehicle, from, to)
                    )
                    {
                        best = (to, value);
                    }
                }
                return best;
            }

            ahead[^1][home] = 0;
            for (var time = ahead.Length - 2; time >= 0; time--)
            {
                foreach (var cell in _cells[vehicle])
                {
                    if (moves[cell] <= Math.Min(time, ahead.Length - 1 - time))
                        ahead[time][cell] = Next(time, cell).Value;
                }
            }
            for (int time = 0, at = home; time < ahead.Length - 1; time++)
                visits[at = Next(time, at).Cell]++;
            (total, work) = (total + ahead[0][home], work + ahead.Length * _cells[vehicle].Length / 100.0);
        }
        return total;
    }
}
