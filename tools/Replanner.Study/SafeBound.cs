using System.Numerics;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Study;

/// <summary>
/// An upper bound on the share of a grid's targets that any policy visits within a limit on risk. For a price on losing
/// the vehicle, dynamic programming over (targets left, energy, node) gives the best value; adding the price of the
/// allowed risk bounds the visits, and the least such bound counts. Energies are rounded to the nearest step, so it is
/// true to a few tenths of a point.
/// </summary>
internal sealed class SafeBound
{
    public const int MostTargets = 5;

    private const int Levels = 200;

    // Each sweep allows one more recharge between two visits.
    private const int MostSweeps = 400;
    private const float Converged = 1e-5f;

    // The prices, in targets, are searched on a logarithmic scale.
    private const double LeastPrice = 0.05;
    private const double MostPrice = 500;
    private const double PricePrecision = 0.1;

    private readonly PatrolProblem _problem;
    private readonly int _nodes;
    private readonly int[] _targets;
    private readonly int[] _depots;
    private readonly int[][] _neighbours;
    private readonly (int Levels, float Chance)[] _costs;
    private readonly (int Levels, float Chance)[] _gains;

    /// <param name="problem">All its edges cost alike, and all its depots give alike.</param>
    public SafeBound(PatrolProblem problem)
    {
        _problem = problem;
        _nodes = problem.Nodes.Length;
        var all = Enumerable.Range(0, _nodes).ToList();
        _targets = [.. all.Where(node => problem.Nodes[node].Reward > 0)];
        _depots = [.. all.Where(node => problem.Nodes[node].Recharge is not null)];
        var hops = problem.Edges.SelectMany(edge => new[] { (edge.From, edge.To), (From: edge.To, To: edge.From) });
        var byNode = hops.ToLookup(hop => hop.From, hop => hop.To);
        _neighbours = [.. all.Select(node => byNode[node].ToArray())];
        _costs = InLevels(problem.Edges[0].Cost);
        _gains = InLevels(problem.Nodes[_depots[0]].Recharge!.Value);
    }

    public double At(double maxLossProbability)
    {
        double BoundAt(double logPrice) =>
            BestValue((float)Math.Exp(logPrice)) + Math.Exp(logPrice) * maxLossProbability;

        // A golden-section search, as the bound is convex in the price.
        var ratio = (Math.Sqrt(5) - 1) / 2;
        var bounds = new Dictionary<double, double>();
        double Known(double logPrice)
        {
            var rounded = Math.Round(logPrice, 6);
            return bounds.TryGetValue(rounded, out var bound) ? bound : Keep(rounded);
        }
        double Keep(double logPrice)
        {
            bounds[logPrice] = BoundAt(logPrice);
            return bounds[logPrice];
        }

        var low = Math.Log(LeastPrice);
        var high = Math.Log(MostPrice);
        while (high - low > PricePrecision)
        {
            var lower = high - ratio * (high - low);
            var upper = low + ratio * (high - low);
            if (Known(lower) <= Known(upper))
                high = upper;
            else
                low = lower;
        }
        return Math.Min(1, bounds.Values.Min() / _targets.Length);
    }

    private (int Levels, float Chance)[] InLevels(Distribution amount)
    {
        var step = _problem.Vehicles[0].Capacity / Levels;
        float ChanceOf(int levels) =>
            (float)(amount.Above((levels - 0.5) * step) - amount.Above((levels + 0.5) * step));
        return
        [
            .. Enumerable.Range(1, Levels).Select(levels => (levels, ChanceOf(levels))).Where(pair => pair.Item2 > 0),
        ];
    }

    /// <summary>The expected visits, less the price times the chance of loss.</summary>
    private double BestValue(float price)
    {
        // By the set of targets left, and then by energy and node: the value on arrival, before any recharge.
        var arrivals = new float[1 << _targets.Length][];
        for (var left = 0; left < arrivals.Length; left++)
            arrivals[left] = Solve(left, arrivals, price);
        return arrivals[^1][Levels * _nodes + _problem.Vehicles[0].Start];
    }

    private float[] Solve(int left, float[][] arrivals, float price)
    {
        var arrival = new float[(Levels + 1) * _nodes];
        var departure = new float[(Levels + 1) * _nodes];
        var isDecided = new bool[_nodes];
        foreach (var depot in _depots)
            isDecided[depot] = true;
        foreach (var (index, target) in _targets.Index().Where(target => (left & (1 << target.Index)) != 0))
        {
            isDecided[target] = true;
            for (var level = 1; level <= Levels; level++)
                arrival[level * _nodes + target] = 1 + arrivals[left & ~(1 << index)][level * _nodes + target];
        }

        int[] depots =
        [
            .. _depots.Where(depot => Array.IndexOf(_targets, depot) is var i && (i < 0 || (left & (1 << i)) == 0)),
        ];
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            Sweep(arrival, departure, isDecided, price);
            if (depots.Select(depot => Recharge(depot, arrival, departure)).DefaultIfEmpty().Max() < Converged)
                break;
        }
        return arrival;
    }

    /// <summary>Every hop costs energy, so the levels can be worked out from the lowest up.</summary>
    private void Sweep(float[] arrival, float[] departure, bool[] isDecided, float price)
    {
        var flyingTo = new float[_nodes];
        for (var level = 1; level <= Levels; level++)
        {
            Array.Clear(flyingTo);
            var lost = 0f;
            foreach (var (cost, chance) in _costs)
            {
                // Half of the energies that round to 0 are above it.
                var survives = Math.Clamp(level - cost + 0.5f, 0, 1);
                lost += chance * (1 - survives);
                if (survives > 0)
                    AddScaled(flyingTo, chance * survives, arrival.AsSpan(Math.Max(1, level - cost) * _nodes, _nodes));
            }

            for (var node = 0; node < _nodes; node++)
            {
                var isSite = node == _problem.Vehicles[0].Start || _problem.Nodes[node].IsLandingSite;
                var best = isSite ? 0 : -price;
                foreach (var next in _neighbours[node])
                    best = Math.Max(best, flyingTo[next] - lost * price);
                departure[level * _nodes + node] = best;
                if (!isDecided[node])
                    arrival[level * _nodes + node] = best;
            }
        }
    }

    /// <summary>Sets a depot's values on arrival, and returns the most by which one has changed.</summary>
    private float Recharge(int depot, float[] arrival, float[] departure)
    {
        var change = 0f;
        for (var level = 1; level <= Levels; level++)
        {
            var value = 0f;
            foreach (var (gain, chance) in _gains)
                value += chance * departure[Math.Min(Levels, level + gain) * _nodes + depot];
            change = Math.Max(change, Math.Abs(value - arrival[level * _nodes + depot]));
            arrival[level * _nodes + depot] = value;
        }
        return change;
    }

    private static void AddScaled(Span<float> sums, float factor, ReadOnlySpan<float> values)
    {
        var i = 0;
        for (; i + Vector<float>.Count <= sums.Length; i += Vector<float>.Count)
            (new Vector<float>(sums[i..]) + factor * new Vector<float>(values[i..])).CopyTo(sums[i..]);
        for (; i < sums.Length; i++)
            sums[i] += factor * values[i];
    }
}
