using Replanner.Planning.Fleet;

namespace Replanner.Planning.Recon;

/// <summary>A mutation that is not set follows the paper: the two flips for one vehicle, and reversal for several.</summary>
internal sealed record GeneticSettings(
    int Population = GeneticSettings.UsualPopulation,
    int Generations = GeneticSettings.UsualGenerations,
    bool LocalSearch = true,
    bool Crossover = true,
    bool AddedWalk = true,
    bool? VertexFlip = null,
    bool? SendFlip = null,
    bool? Reversal = null
)
{
    // The paper does not give its population.
    public const int UsualPopulation = 1000,
        UsualGenerations = 150;
}

/// <summary>The paper's genetic algorithm (sections 4 and 5.1). A route is a walk from the vehicle's node to the base, with a complement where it transmits.</summary>
internal sealed class ReconGenetic(ReconContext scouting, SeededRandom random)
{
    private const double Elite = 0.1,
        Discarded = 0.075,
        FirstSendShare = 1.0 / 3,
        WalkRate = 0.01,
        VertexRate = 0.2,
        SendRate = 0.1,
        ReversalRate = 0.2;
    private const int ExtraLength = 100,
        ParentTries = 20;

    private readonly GeneticSettings _settings = scouting.Problem.Genetic;
    private readonly int[] _active = scouting.Active;
    private readonly int _nodes = scouting.Problem.NodeCount;
    private readonly double[][] _survival = Array.ConvertAll(scouting.Network.Next, next =>
        Row(next, scouting.Problem.NodeCount)
    );
    private readonly double[] _missed = new double[scouting.Problem.NodeCount];
    private readonly double[] _worth = scouting.Weights(-1, scouting.PastChances);
    private readonly int[] _seenIn = new int[scouting.Problem.NodeCount],
        _carried = new int[scouting.Problem.NodeCount];
    private readonly int[][] _seenBefore = [.. scouting.Scouts.Select(scout => scout.Seen.ToArray())];
    private int _walks;

    public List<Step>[] Run(Deadline deadline)
    {
        List<(int[][] Routes, double Value)> generation = [];
        while (generation.Count < _settings.Population && (generation.Count < 2 || deadline.UsedShare < 0.5))
        {
            generation.Add(
                WithNewSends(
                    [.. _active.Select(vehicle => Walk(scouting.Scouts[vehicle].Track.Node, scouting.Problem.Base))],
                    deadline
                )
            );
        }

        for (var number = 0; ; number++)
        {
            generation = [.. generation.OrderByDescending(member => member.Value)];
            if (number == _settings.Generations || _active.Length == 0 || deadline.UsedShare > 0.97)
            {
                return
                [
                    .. scouting.Scouts.Select(
                        (_, vehicle) =>
                            Array.IndexOf(_active, vehicle) is >= 0 and var i
                                ? Steps(vehicle, generation[0].Routes[i])
                                : []
                    ),
                ];
            }

            var (parents, size) = (
                generation[..(int)Math.Ceiling((1 - Discarded) * generation.Count)],
                generation.Count
            );
            for (
                generation = parents[..(int)Math.Ceiling(Elite * size)];
                generation.Count < size && !deadline.HasPassed;

            )
            {
                generation.Add(Mutated(Child(parents), size, deadline));
            }
        }
    }

    private static double[] Row((int Node, double Survival)[] next, int nodes)
    {
        var row = new double[nodes];
        Array.ForEach(next, hop => row[hop.Node] = hop.Survival);
        return row;
    }

    private static int NodeOf(int gene) => Math.Max(gene, ~gene);

    /// <summary>A random walk of random length, and then the most reliable way to its end.</summary>
    private int[] Walk(int from, int to)
    {
        List<int> walk = [from];
        for (
            var length = _nodes - 1 + random.Next(ExtraLength + 2);
            length > 0 && scouting.Network.Next[walk[^1]] is { Length: > 0 } next;
            length--
        )
        {
            walk.Add(random.Pick(next).Node);
        }

        return
        [
            .. scouting.Network.Way(walk[^1], to) is { } back
                ? walk.Concat(back)
                : scouting.Network.Way(from, to)!.Prepend(from),
        ];
    }

    /// <summary>Random transmissions, improved by the best single flip until none helps.</summary>
    private (int[][], double) WithNewSends(int[][] walks, Deadline deadline)
    {
        int[][] routes =
        [
            .. walks.Select(walk =>
                Array.ConvertAll(walk, gene => random.NextShare() < FirstSendShare ? ~NodeOf(gene) : NodeOf(gene))
            ),
        ];
        for (var value = Value(routes); ; )
        {
            var best = (Route: default(int[]), At: 0, Value: value);
            foreach (var route in _settings.LocalSearch && !deadline.HasPassed ? routes : [])
            {
                for (var at = 0; at < route.Length; at++)
                {
                    route[at] = ~route[at];
                    best = Value(routes) is var flipped && flipped > best.Value + 1e-12 ? (route, at, flipped) : best;
                    route[at] = ~route[at];
                }
            }
            if (best.Route is null)
                return (routes, value);
            (best.Route[best.At], value) = (~best.Route[best.At], best.Value);
        }
    }

    /// <summary>Each route of one parent up to a node that it shares with a route of the other, and that one from there.</summary>
    private int[][] Child(List<(int[][] Routes, double Value)> parents)
    {
        for (var tries = 0; ; tries++)
        {
            var (one, other) = (
                parents[random.Next(parents.Count)].Routes,
                parents[random.Next(parents.Count)].Routes.OrderBy(_ => random.NextShare()).ToArray()
            );
            if (!_settings.Crossover || tries == ParentTries)
                return [.. one];
            var child = one.Zip(other, Cross).ToArray();
            if (!child.Contains(null))
                return child!;
        }
    }

    private int[]? Cross(int[] first, int[] second)
    {
        int[] shared =
        [
            .. first.Select(NodeOf).Intersect(second.Select(NodeOf)).Where(node => node != scouting.Problem.Base),
        ];
        if (shared.Length == 0)
            return null;
        var node = random.Pick(shared);
        return [.. first.AsSpan(0, first.IndexOfAny(node, ~node)), .. second.AsSpan(second.IndexOfAny(node, ~node))];
    }

    /// <summary>At most one mutation.</summary>
    private (int[][], double) Mutated(int[][] routes, int population, Deadline deadline)
    {
        var (isFleet, draw, index) = (routes.Length > 1, random.NextShare(), random.Next(routes.Length));
        bool Happens(bool isOn, double rate) => (draw -= isOn ? rate : 0) < 0;
        var route = routes[index] = [.. routes[index]];
        var at = random.Next(route.Length - 1);
        if (
            Happens(_settings.AddedWalk, isFleet ? 2.0 / population : WalkRate)
            && route.Length > 1
            && route.Length < 4 * (_nodes + ExtraLength)
        )
        {
            routes[index] = [.. route[..at], .. Walk(NodeOf(route[at]), NodeOf(route[at + 1])), .. route[(at + 2)..]];
            return WithNewSends(routes, deadline);
        }
        if (Happens(_settings.VertexFlip ?? !isFleet, VertexRate))
        {
            if (
                at > 0
                && Array.FindAll(scouting.Network.Next[NodeOf(route[at - 1])], hop =>
                    _survival[hop.Node][NodeOf(route[at + 1])] > 0
                )
                    is { Length: > 0 } common
            )
            {
                route[at] = route[at] < 0 ? ~random.Pick(common).Node : random.Pick(common).Node;
            }
        }
        else if (Happens(_settings.SendFlip ?? !isFleet, SendRate))
        {
            route[at] = ~route[at];
        }
        else if (
            Happens(_settings.Reversal ?? isFleet, ReversalRate)
            && NodeOf(route[0]) == NodeOf(route[^1])
            && route.Zip(route.Skip(1)).All(hop => _survival[NodeOf(hop.Second)][NodeOf(hop.First)] > 0)
        )
        {
            Array.Reverse(route);
        }
        return (routes, Value(routes));
    }

    /// <summary>The end of a route always transmits.</summary>
    private double Value(int[][] routes)
    {
        var value = 0.0;
        _worth.CopyTo(_missed, 0);
        for (var i = 0; i < routes.Length; i++)
        {
            var (scout, route, walk) = (scouting.Scouts[_active[i]], routes[i], ++_walks);
            var (alive, count, unseen) = (scout.Alive, scout.Carried.Length, _nodes - _seenBefore[_active[i]].Length);
            scout.Carried.CopyTo(_carried, 0);
            foreach (var node in _seenBefore[_active[i]])
                _seenIn[node] = walk;
            for (var at = 0; at < route.Length && unseen + count > 0; at++)
            {
                var node = NodeOf(route[at]);
                alive *= at == 0 ? 1 : _survival[NodeOf(route[at - 1])][node];
                if (_seenIn[node] != walk)
                    (_seenIn[node], _carried[count++], unseen) = (walk, node, unseen - 1);
                if (route[at] >= 0 && at < route.Length - 1)
                    continue;
                for (alive *= scouting.Success[node]; count > 0; _missed[_carried[count]] *= 1 - alive)
                    value += alive * _missed[_carried[--count]];
            }
        }
        return value;
    }

    /// <summary>The walk up to its last transmission that sends anything, and from there the safest way home.</summary>
    private List<Step> Steps(int vehicle, int[] route)
    {
        var (scout, steps, useful) = (scouting.Scouts[vehicle], new List<Step>(), 0);
        var (seen, carries) = (scout.Seen.ToHashSet(), scout.Carried.Length > 0);
        foreach (var (at, gene) in route.Index())
        {
            steps.AddRange(at == 0 ? [] : [new Step(NodeOf(gene))]);
            carries |= seen.Add(NodeOf(gene)) && _worth[NodeOf(gene)] > 0;
            if ((gene < 0 || at == route.Length - 1) && carries && scouting.Success[NodeOf(gene)] > 0)
            {
                steps.Add(new Step(NodeOf(gene), Transmit: true));
                (useful, carries) = (steps.Count, false);
            }
        }
        return
        [
            .. steps[..useful],
            .. scouting
                .Network.Way(useful == 0 ? scout.Track.Node : steps[useful - 1].Node, scouting.Problem.Base)!
                .Select(node => new Step(node)),
        ];
    }
}
