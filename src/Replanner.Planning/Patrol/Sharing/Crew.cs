namespace Replanner.Planning.Patrol.Sharing;

/// <summary>A vehicle that can take targets.</summary>
/// <param name="Graph">Where it can fly.</param>
/// <param name="Node">Where it is, or will be at the end of its hop.</param>
/// <param name="Energy">What it will have there.</param>
/// <param name="Pace">How many times longer than the others it has been taking.</param>
/// <param name="Targets">Those that it has, in the order that it would fly them.</param>
internal sealed record Crew(PatrolGraph Graph, int Node, double Energy, double Pace, int[] Targets)
{
    /// <summary>The seconds until it is at its node.</summary>
    public double BusySeconds { get; init; }

    /// <summary>The standard deviation, as a share, of what is not yet known of its costs.</summary>
    public double Uncertainty { get; init; }
}

/// <summary>One vehicle's mean costs between the targets, its own node (the last place), and the nearest depots and landing sites.</summary>
internal sealed class CrewCosts
{
    // The guard will not allow all of the usable energy, and the less of it the less is known.
    private const double UsableShare = 0.92,
        Deviations = 2.5,
        ComfortableShare = 0.7;
    private const float NoWay = 1e12f;

    private readonly Crew _crew;
    private readonly float[][] _between;
    private readonly double[] _toDepot,
        _fromDepot,
        _toLand,
        _strain;
    private readonly double _usable,
        _allowed;

    /// <param name="crew">The vehicle.</param>
    /// <param name="targets">The places.</param>
    /// <param name="alike">A vehicle with the same costs, whose table can serve.</param>
    public CrewCosts(Crew crew, int[] targets, CrewCosts? alike)
    {
        var graph = crew.Graph;
        int[] nodes = [.. targets, crew.Node];
        double[] Pick(ShortestPaths paths) => Array.ConvertAll(nodes, node => Math.Min(NoWay, paths.Cost[node]));
        (_crew, _usable, _allowed) = (
            crew,
            graph.Capacity - graph.Reserve,
            UsableShare / (1 + Deviations * crew.Uncertainty)
        );
        _between =
        [
            .. alike?._between[..^1] ?? targets.Select(from => Row(graph, from, targets)),
            Row(graph, crew.Node, targets),
        ];
        (_toDepot, _fromDepot) = (
            Pick(ShortestPaths.To(graph, graph.Depots, Estimate.Mean)),
            Pick(ShortestPaths.From(graph, graph.Depots, Estimate.Mean))
        );
        _toLand = graph.Problem.Safety.IsGuarded
            ? Pick(ShortestPaths.To(graph, graph.LandingSites, Estimate.Mean))
            : new double[nodes.Length];
        _strain =
        [
            .. targets.Select(
                (_, i) =>
                    Math.Min(
                        (_fromDepot[i] + _toLand[i]) / _usable,
                        (_between[^1][i] + _toLand[i]) / Math.Max(1e-9, crew.Energy - graph.Reserve)
                    )
            ),
        ];
    }

    public double Between(int from, int to) => _between[from][to];

    /// <summary>The seconds that some places take in order, with the recharges that they need, and how badly they overtax the vehicle.</summary>
    /// <param name="places">Indices of targets; a negative one is a recharge by choice.</param>
    public (double Seconds, double Excess) Time(ReadOnlySpan<int> places)
    {
        var (at, left, flown, stops, excess, wantsStop) = (
            _between.Length - 1,
            _allowed * (_crew.Energy - _crew.Graph.Reserve),
            0.0,
            0,
            0.0,
            false
        );
        foreach (var place in places)
        {
            if (place < 0)
            {
                wantsStop = true;
                continue;
            }
            double hop = _between[at][place];
            var onward = _toDepot[place] < NoWay ? _toDepot[place] : _toLand[place];
            if ((wantsStop || hop + onward > left) && _toDepot[at] + _fromDepot[place] < NoWay)
            {
                (flown, left, hop, stops) = (
                    flown + _toDepot[at],
                    Math.Max(_allowed * _usable, 1.05 * (_fromDepot[place] + onward)),
                    _fromDepot[place],
                    stops + 1
                );
            }
            else if (hop + _toLand[place] > left)
                excess++;

            // A target at the edge of its range should go to a vehicle that has more.
            excess +=
                _strain[place] > ComfortableShare
                    ? Math.Min(_strain[place] - ComfortableShare, 2) + (_strain[place] > 1 ? 2 : 0)
                    : 0;
            hop = hop < NoWay ? hop : 0;
            (at, left, flown, wantsStop) = (place, left - hop, flown + hop, false);
        }
        flown += _toLand[at] < NoWay ? _toLand[at] : 0;
        return (
            _crew.BusySeconds
                + _crew.Pace
                    * (_crew.Graph.SecondsFor(flown) + stops * (_crew.Graph.Vehicle.EnergyModel?.RechargeSeconds ?? 0)),
            excess
        );
    }

    private static float[] Row(PatrolGraph graph, int from, int[] targets)
    {
        if (!graph.IsDirectFrom(from))
        {
            var cost = ShortestPaths.From(graph, [from], Estimate.Mean).Cost;
            return Array.ConvertAll(targets, to => (float)Math.Min(NoWay, cost[to]));
        }
        return Array.ConvertAll(targets, to => to == from ? 0
            : graph.FindEdge(from, to) is >= 0 and var edge ? (float)graph.Costs(Estimate.Mean)[edge]
            : NoWay);
    }
}
