using System.Numerics;

namespace Replanner.Planning.Recon;

/// <summary>
/// The best tour of one vehicle, by dynamic programming over the set of targets left (one bit each) and its place. What
/// it carries needs no dimension of its own: any way on is worth a · carried + b, where a is the chance of its first
/// transmission, so a state keeps only the few such lines that are ever best.
/// </summary>
internal sealed class ReconExact
{
    public const int MostTargets = 20;

    // The most lines, of 16 bytes each, and the room left for those that are added between two checks.
    private const int MostLines = 1 << 24;
    private const int SpareLines = 1 << 20;
    private const int SetsPerCheck = 256;

    // It gives up as soon as it is clear that it cannot finish, which leaves the time to a search that can: once the
    // share of the time used is above the grace plus the pace times the share of the sets done.
    private const double GraceShare = 0.1;
    private const double SlowestPace = 1.5;

    // Targets, places and relays go by their index here. The places are the targets, and last the vehicle's node.
    private readonly int[] _targets;
    private readonly int[] _relays;
    private readonly int _placeCount;
    private readonly double[] _weights;
    private readonly double[] _success;
    private readonly double _carriedAtStart;

    // The chances of getting from each place to each target and each relay, and from each relay to each target.
    private readonly double[][] _toTarget;
    private readonly double[][] _toRelay;
    private readonly double[][] _fromRelay;
    private readonly UpperEnvelopes _envelopes;

    /// <param name="context">The recon.</param>
    /// <param name="scout">The vehicle, with at most <see cref="MostTargets"/> targets.</param>
    /// <param name="weights">What each node's information is worth to it.</param>
    public ReconExact(ReconContext context, Scout scout, double[] weights)
    {
        var network = context.Network;
        int[] places = [.. scout.Targets, scout.Track.Node];
        _targets = scout.Targets;
        _relays = [.. context.Relays.Where(relay => network.From(scout.Track.Node)[relay] > 0)];
        _placeCount = places.Length;
        _weights = Array.ConvertAll(_targets, node => weights[node]);
        _success = Array.ConvertAll(_relays, node => context.Success[node]);
        _carriedAtStart = scout.Carried.Sum(node => weights[node]);
        _toTarget = ChanceMatrix(network, places, _targets);
        _toRelay = ChanceMatrix(network, places, _relays);
        _fromRelay = ChanceMatrix(network, _relays, _targets);
        _envelopes = new UpperEnvelopes(states: (AllTargets + 1) * _placeCount);
    }

    private int AllTargets => (1 << _targets.Length) - 1;

    private int StartPlace => _targets.Length;

    /// <summary>Null if the time or the memory would not do.</summary>
    public int[]? Solve(Deadline deadline)
    {
        var onward = new double[_targets.Length];
        var afterSending = new double[_relays.Length];

        // Every set comes after its subsets.
        for (var left = 0; left <= AllTargets; left++)
        {
            if ((left + 1) % SetsPerCheck == 0 && CannotFinish(left, deadline))
                return null;

            FillOnwardValues(left, carried: 0, onward);
            for (var relay = 0; relay < _relays.Length; relay++)
                afterSending[relay] = Best(_fromRelay[relay], onward).Value;

            var mostCarried = MostCarried(left);
            for (var place = 0; place < _placeCount; place++)
            {
                var canOccur = place == StartPlace ? left == AllTargets : !Contains(left, place);
                if (canOccur)
                    SolveState(left, place, afterSending, mostCarried);
                _envelopes.Close(State(left, place));
            }
        }
        return TraceTour();
    }

    private static bool Contains(int set, int target) => (set & (1 << target)) != 0;

    private static int Without(int set, int target) => set & ~(1 << target);

    private static double[][] ChanceMatrix(Network network, int[] from, int[] to) =>
        Array.ConvertAll(from, node => Array.ConvertAll(to, other => network.From(node)[other]));

    /// <summary>The choice with the highest chance times value; a value of 0 if none is worth anything.</summary>
    private static Choice Best(double[] chances, double[] values)
    {
        var best = new Choice(0, 0);
        for (var i = 0; i < values.Length; i++)
        {
            var expected = chances[i] * values[i];
            if (expected > best.Value)
                best = new Choice(i, expected);
        }
        return best;
    }

    private int State(int left, int place) => left * _placeCount + place;

    private bool CannotFinish(int setsDone, Deadline deadline)
    {
        var timeAllowed = Math.Min(1, GraceShare + SlowestPace * setsDone / AllTargets);
        return deadline.UsedShare > timeAllowed || _envelopes.LineCount > MostLines - SpareLines;
    }

    /// <summary>What the vehicle carries with these targets left, if it has sent nothing yet.</summary>
    private double MostCarried(int left)
    {
        var carried = _carriedAtStart;
        for (var target = 0; target < _targets.Length; target++)
        {
            if (!Contains(left, target))
                carried += _weights[target];
        }
        return carried;
    }

    /// <summary>For each target left, the value of arriving there next with so much on board; 0 for others.</summary>
    private void FillOnwardValues(int left, double carried, double[] values)
    {
        for (var target = 0; target < _targets.Length; target++)
        {
            values[target] = Contains(left, target)
                ? _envelopes.ValueAt(State(Without(left, target), target), carried + _weights[target])
                : 0;
        }
    }

    /// <summary>The vehicle may stop, transmit from any relay, or gather any target that is left.</summary>
    private void SolveState(int left, int place, double[] afterSending, double mostCarried)
    {
        var envelopes = _envelopes;
        envelopes.Offer(new ValueLine(0, 0));
        for (var relay = 0; relay < _relays.Length; relay++)
        {
            var chance = _toRelay[place][relay] * _success[relay];
            envelopes.Offer(new ValueLine(chance, chance * afterSending[relay]));
        }

        // Each step clears the lowest bit.
        for (var rest = left; rest != 0; rest &= rest - 1)
        {
            var target = BitOperations.TrailingZeroCount(rest);
            var chance = _toTarget[place][target];
            foreach (var line in envelopes.LinesOf(State(Without(left, target), target)))
                envelopes.Offer(new ValueLine(chance * line.Slope, chance * line.At(_weights[target])));
        }

        var leastCarried = place == StartPlace ? _carriedAtStart : _weights[place];
        envelopes.KeepEnvelope(leastCarried, mostCarried);
    }

    /// <summary>Follows the best choice from the start until no target is worth going to.</summary>
    private int[] TraceTour()
    {
        List<int> tour = [];
        var left = AllTargets;
        var place = StartPlace;
        var carried = _carriedAtStart;
        var onwardLoaded = new double[_targets.Length];
        var onwardEmpty = new double[_targets.Length];
        var sending = new double[_relays.Length];
        while (true)
        {
            FillOnwardValues(left, carried, onwardLoaded);
            FillOnwardValues(left, carried: 0, onwardEmpty);
            for (var relay = 0; relay < _relays.Length; relay++)
                sending[relay] = _success[relay] * (carried + Best(_fromRelay[relay], onwardEmpty).Value);

            var nextTarget = Best(_toTarget[place], onwardLoaded);
            var nextRelay = Best(_toRelay[place], sending);
            if (carried > 0 && nextRelay.Value > nextTarget.Value)
            {
                tour.Add(ReconStop.Transmitting(_relays[nextRelay.Index]));
                nextTarget = Best(_fromRelay[nextRelay.Index], onwardEmpty);
                carried = 0;
            }
            if (nextTarget.Value == 0)
                return [.. tour];

            place = nextTarget.Index;
            tour.Add(_targets[place]);
            carried += _weights[place];
            left = Without(left, place);
        }
    }

    private readonly record struct Choice(int Index, double Value);
}
