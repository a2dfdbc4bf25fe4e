using System.Numerics;

namespace Replanner.Planning.Recon;

/// <summary>
/// The best tour of one vehicle, by dynamic programming over the targets left and its place. What it carries needs no dimension of its own:
/// any way on is worth a · carried + b, where a is the chance of its first transmission, so a state keeps only the few such lines that are ever best.
/// </summary>
internal sealed class ReconExact(ReconContext scouting, Scout scout, double[] weights)
{
    public const int MostTargets = 20;

    // 16 bytes each.
    private const int MostLines = 1 << 24;

    private readonly int[] _targets = scout.Targets,
        _places = [.. scout.Targets, scout.Track.Node];
    private readonly int[] _relays =
    [
        .. scouting.Relays.Where(relay => scouting.Network.From(scout.Track.Node)[relay] > 0),
    ];
    private readonly double _carried = scout.Carried.Sum(node => weights[node]);
    private int[] _first = [];
    private Line[] _lines = new Line[1024],
        _choices = new Line[256];
    private int _count,
        _choiceCount;

    /// <summary>Null if the time or the memory would not do.</summary>
    public int[]? Solve(Deadline deadline)
    {
        var (all, width) = ((1 << _targets.Length) - 1, _places.Length);
        double[][] toTarget = Table(_places, _targets),
            toRelay = Table(_places, _relays),
            fromRelay = Table(_relays, _targets);
        var (afterSending, fresh) = (new double[_relays.Length], new double[_targets.Length]);
        _first = new int[(all + 1) * width + 1];
        for (var left = 0; left <= all; left++)
        {
            // It gives up as soon as it is clear that it cannot finish, which leaves the time to a search that can.
            if (
                (left & 255) == 255
                && (deadline.UsedShare > Math.Min(1, 0.1 + 1.5 * left / all) || _count > MostLines - (1 << 20))
            )
            {
                return null;
            }

            var gathered = _carried;
            for (var target = 0; target < _targets.Length; target++)
            {
                var isLeft = (left >> target & 1) == 1;
                (fresh[target], gathered) = (
                    isLeft ? Value(left ^ 1 << target, target, weights[_targets[target]]) : 0,
                    gathered + (isLeft ? 0 : weights[_targets[target]])
                );
            }
            for (var relay = 0; relay < _relays.Length; relay++)
                afterSending[relay] = Best(fromRelay[relay], fresh).Value;

            for (var place = 0; place < width; _first[left * width + ++place] = _count)
            {
                if (place == _targets.Length ? left != all : (left >> place & 1) == 1)
                    continue;
                _choiceCount = 0;
                Offer(default);
                for (var relay = 0; relay < _relays.Length; relay++)
                {
                    Offer(
                        new Line(
                            toRelay[place][relay] * scouting.Success[_relays[relay]],
                            toRelay[place][relay] * scouting.Success[_relays[relay]] * afterSending[relay]
                        )
                    );
                }

                for (var bits = left; bits != 0; bits &= bits - 1)
                {
                    var target = BitOperations.TrailingZeroCount(bits);
                    foreach (var (slope, rest) in LinesOf(left ^ 1 << target, target))
                    {
                        Offer(
                            new Line(
                                toTarget[place][target] * slope,
                                toTarget[place][target] * (slope * weights[_targets[target]] + rest)
                            )
                        );
                    }
                }
                var (low, high) = (
                    Highest(place == _targets.Length ? _carried : weights[_targets[place]]),
                    Highest(gathered)
                );
                Keep(low);
                KeepUpTo(low, high);
            }
        }
        return Trace(all, toTarget, toRelay, fromRelay);
    }

    private int[] Trace(int left, double[][] toTarget, double[][] toRelay, double[][] fromRelay)
    {
        List<int> tour = [];
        for (var (place, carried) = (_targets.Length, _carried); ; left ^= 1 << place)
        {
            double[] Onward(double load) =>
                [
                    .. _targets.Select(
                        (node, target) =>
                            (left >> target & 1) == 1 ? Value(left ^ 1 << target, target, load + weights[node]) : 0
                    ),
                ];
            var (fresh, next) = (Onward(0), Best(toTarget[place], Onward(carried)));
            var send = Best(
                toRelay[place],
                [
                    .. _relays.Select(
                        (node, relay) => scouting.Success[node] * (carried + Best(fromRelay[relay], fresh).Value)
                    ),
                ]
            );
            if (carried > 0 && send.Value > next.Value)
            {
                tour.Add(~_relays[send.Index]);
                (next, carried) = (Best(fromRelay[send.Index], fresh), 0);
            }
            if (next.Value == 0)
                return [.. tour];
            tour.Add(_targets[place = next.Index]);
            carried += weights[_targets[place]];
        }
    }

    private double[][] Table(int[] from, int[] to) =>
        Array.ConvertAll(from, node => Array.ConvertAll(to, other => scouting.Network.From(node)[other]));

    private static (int Index, double Value) Best(double[] chances, double[] values)
    {
        var best = (Index: 0, Value: 0.0);
        for (var i = 0; i < values.Length; i++)
            best = chances[i] * values[i] > best.Value ? (i, chances[i] * values[i]) : best;
        return best;
    }

    private ReadOnlySpan<Line> LinesOf(int left, int place) =>
        _lines.AsSpan(_first[left * _places.Length + place].._first[left * _places.Length + place + 1]);

    private double Value(int left, int place, double carried)
    {
        var best = 0.0;
        foreach (var line in LinesOf(left, place))
            best = Math.Max(best, line.At(carried));
        return best;
    }

    private void Offer(Line line)
    {
        if (_choiceCount == _choices.Length)
            Array.Resize(ref _choices, 2 * _choiceCount);
        _choices[_choiceCount++] = line;
    }

    private Line Highest(double carried)
    {
        var (best, most) = (default(Line), -1.0);
        foreach (var line in _choices.AsSpan(0, _choiceCount))
        {
            if (line.At(carried) > most)
                (best, most) = (line, line.At(carried));
        }
        return best;
    }

    /// <summary>The upper envelope after one line, up to and including another: where the two cross, is there a third above them?</summary>
    private void KeepUpTo(Line low, Line high)
    {
        if (high.Slope <= low.Slope)
            return;
        var crossing = (low.Rest - high.Rest) / (high.Slope - low.Slope);
        if (
            Highest(crossing) is var between
            && between.Slope > low.Slope
            && between.Slope < high.Slope
            && between.At(crossing) > low.At(crossing) * (1 + 1e-14)
        )
        {
            KeepUpTo(low, between);
            KeepUpTo(between, high);
        }
        else
        {
            Keep(high);
        }
    }

    private void Keep(Line line)
    {
        if (_count == _lines.Length)
            Array.Resize(ref _lines, 2 * _count);
        _lines[_count++] = line;
    }

    private readonly record struct Line(double Slope, double Rest)
    {
        public double At(double carried) => Slope * carried + Rest;
    }
}
