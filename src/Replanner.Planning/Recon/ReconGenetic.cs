using Replanner.Planning.Fleet;
using static Replanner.Planning.Recon.ReconStop;

namespace Replanner.Planning.Recon;

/// <summary>
/// The paper's genetic algorithm (sections 4 and 5.1). A route is a walk, hop by hop, from the vehicle's node to the
/// base, held as <see cref="ReconStop"/>s. An individual has one route for each active vehicle.
/// </summary>
internal sealed class ReconGenetic(ReconContext context, SeededRandom random)
{
    // The best share of a generation lives on unchanged, and the worst share has no children.
    private const double EliteShare = 0.1;
    private const double DiscardedShare = 0.075;

    // The share of a new walk's nodes at which it transmits, before local search.
    private const double FirstSendShare = 1.0 / 3;

    // The chance of each mutation. In a fleet, walks are added to so many children of a generation instead.
    private const double AddedWalkRate = 0.01;
    private const double AddedWalksPerFleetGeneration = 2;
    private const double VertexFlipRate = 0.2;
    private const double SendFlipRate = 0.1;
    private const double ReversalRate = 0.2;

    // A random walk has from one hop fewer than there are nodes to so many more.
    private const int MostExtraHops = 100;

    // No walk is added to a route that is already as long as so many of the longest random walks.
    private const int MostWalksInRoute = 4;

    // After so many pairs of parents that cannot be crossed, a child is a copy of one parent.
    private const int MostParentTries = 20;

    // A flip in local search must gain more than this.
    private const double LeastGain = 1e-12;

    // The shares of the time limit after which the first generation stops growing, and no generation is begun.
    private const double FirstGenerationTimeShare = 0.5;
    private const double LastGenerationTimeShare = 0.97;

    /// <summary>A generation stops growing at so much memory, whatever the population should be.</summary>
    public const double MostGenerationBytes = 80e6;
    private const int BytesPerRoute = 40;

    // Local search looks at the time after so many flips.
    private const int FlipsPerTimeCheck = 32;

    private readonly GeneticSettings _settings = context.Problem.Genetic;
    private readonly GeneticFitness _fitness = new(context);
    private readonly int _nodeCount = context.Problem.NodeCount;

    /// <summary>For each vehicle, the steps that follow its fixed ones, and whether the time sufficed.</summary>
    public (List<Step>[] Ahead, bool IsComplete) Run(int mostSteps, Deadline deadline)
    {
        var generation = BestFirst(FirstGeneration(deadline));
        var isComplete = deadline.UsedShare < FirstGenerationTimeShare;
        for (var number = 0; number < _settings.Generations && context.Active.Length > 0; number++)
        {
            if (deadline.UsedShare > LastGenerationTimeShare)
            {
                isComplete = false;
                break;
            }
            generation = BestFirst(NextGeneration(generation, deadline));
        }

        List<Step> StepsWithin(int vehicle, int steps)
        {
            var index = Array.IndexOf(context.Active, vehicle);
            return index < 0 ? [] : StepsOf(context.Scouts[vehicle], [.. generation[0].Routes[index].Take(steps + 1)]);
        }
        return (context.ShareSteps(mostSteps, StepsWithin), isComplete);
    }

    private static List<Individual> BestFirst(List<Individual> generation) =>
        [.. generation.OrderByDescending(individual => individual.Value)];

    private List<Individual> FirstGeneration(Deadline deadline)
    {
        List<Individual> generation = [];
        var bytes = 0.0;
        while (generation.Count < _settings.Population && bytes < MostGenerationBytes)
        {
            // Breeding needs two, however late it is.
            if (generation.Count >= 2 && deadline.UsedShare >= FirstGenerationTimeShare)
                break;
            var walks = Array.ConvertAll(context.Active, vehicle =>
                RandomWalk(context.Scouts[vehicle].Track.Node, context.Problem.Base)
            );
            generation.Add(WithNewSends(walks, deadline));
            bytes += generation[^1].Bytes;
        }
        return generation;
    }

    private List<Individual> NextGeneration(List<Individual> bestFirst, Deadline deadline)
    {
        var size = bestFirst.Count;
        var parents = bestFirst[..(int)Math.Ceiling((1 - DiscardedShare) * size)];
        var next = parents[..(int)Math.Ceiling(EliteShare * size)];
        var bytes = next.Sum(individual => individual.Bytes);
        while (next.Count < size && bytes < MostGenerationBytes && !deadline.HasPassed)
        {
            next.Add(Mutated(Child(parents), size, deadline));
            bytes += next[^1].Bytes;
        }
        return next;
    }

    /// <summary>A random walk of random length, and then the most reliable way to where it must end.</summary>
    private int[] RandomWalk(int from, int to)
    {
        List<int> walk = [from];
        var hops = _nodeCount - 1 + random.Next(MostExtraHops + 2);
        for (var hop = 0; hop < hops; hop++)
        {
            var next = context.Network.Next[walk[^1]];
            if (next.Length == 0)
                break;
            walk.Add(random.Pick(next).Node);
        }

        if (context.Network.Way(walk[^1], to) is { } rest)
            return [.. walk, .. rest];
        return [from, .. context.Network.Way(from, to)!];
    }

    /// <summary>Random transmissions, improved by the best single flip until none helps.</summary>
    private Individual WithNewSends(int[][] walks, Deadline deadline)
    {
        var routes = Array.ConvertAll(walks, walk => Array.ConvertAll(walk, WithRandomSend));
        var value = _fitness.Of(routes);
        while (_settings.LocalSearch && !deadline.HasPassed)
        {
            if (BestFlip(routes, value, deadline) is not { } flip)
                break;
            FlipSend(flip.Route, flip.Position);
            value = flip.Value;
        }
        return new Individual(routes, value);
    }

    private int WithRandomSend(int stop) =>
        random.NextShare() < FirstSendShare ? Transmitting(NodeOf(stop)) : NodeOf(stop);

    /// <summary>Null if no flip improves on this value.</summary>
    private Flip? BestFlip(int[][] routes, double value, Deadline deadline)
    {
        Flip? best = null;
        foreach (var route in routes)
        {
            for (var position = 0; position < route.Length; position++)
            {
                if ((position + 1) % FlipsPerTimeCheck == 0 && deadline.HasPassed)
                    return best;

                FlipSend(route, position);
                var flipped = _fitness.Of(routes);
                FlipSend(route, position);
                if (flipped > value + LeastGain)
                {
                    best = new Flip(route, position, flipped);
                    value = flipped;
                }
            }
        }
        return best;
    }

    private static void FlipSend(int[] route, int position) => route[position] = Flipped(route[position]);

    /// <summary>Each route of one random parent, crossed with a random route of another.</summary>
    private int[][] Child(List<Individual> parents)
    {
        for (var tries = 0; ; tries++)
        {
            var one = parents[random.Next(parents.Count)].Routes;
            var other = parents[random.Next(parents.Count)].Routes;
            var shuffled = other.OrderBy(_ => random.NextShare()).ToArray();
            if (!_settings.Crossover || tries == MostParentTries)
                return [.. one];
            var child = one.Zip(shuffled, Cross).ToArray();
            if (!child.Contains(null))
                return child!;
        }
    }

    /// <summary>One route up to a node that the two share, and the other from there; null if they share none.</summary>
    private int[]? Cross(int[] first, int[] second)
    {
        int[] shared =
        [
            .. first.Select(NodeOf).Intersect(second.Select(NodeOf)).Where(node => node != context.Problem.Base),
        ];
        if (shared.Length == 0)
            return null;
        var node = random.Pick(shared);
        var head = first.AsSpan(0, first.IndexOfAny(node, Transmitting(node)));
        var tail = second.AsSpan(second.IndexOfAny(node, Transmitting(node)));
        return [.. head, .. tail];
    }

    /// <summary>At most one mutation, of one route.</summary>
    private Individual Mutated(int[][] routes, int population, Deadline deadline)
    {
        var isFleet = routes.Length > 1;
        var draw = random.NextShare();
        var index = random.Next(routes.Length);

        // The route may be shared with a parent.
        int[] route = [.. routes[index]];
        routes[index] = route;
        var at = random.Next(route.Length - 1);

        // Each mutation that is on takes its rate off the draw, and the first to bring that below 0 happens.
        bool IsDrawn(bool isOn, double rate)
        {
            if (isOn)
                draw -= rate;
            return draw < 0;
        }

        var addedWalkRate = isFleet ? AddedWalksPerFleetGeneration / population : AddedWalkRate;
        if (IsDrawn(_settings.AddedWalk, addedWalkRate) && CanAddWalk(route))
        {
            var walk = RandomWalk(NodeOf(route[at]), NodeOf(route[at + 1]));
            routes[index] = [.. route[..at], .. walk, .. route[(at + 2)..]];
            return WithNewSends(routes, deadline);
        }

        if (IsDrawn(_settings.VertexFlip ?? !isFleet, VertexFlipRate))
            FlipVertex(route, at);
        else if (IsDrawn(_settings.SendFlip ?? !isFleet, SendFlipRate))
            FlipSend(route, at);
        else if (IsDrawn(_settings.Reversal ?? isFleet, ReversalRate) && CanReverse(route))
            Array.Reverse(route);
        return new Individual(routes, _fitness.Of(routes));
    }

    private bool CanAddWalk(int[] route) =>
        route.Length > 1 && route.Length < MostWalksInRoute * (_nodeCount + MostExtraHops);

    /// <summary>Replaces a node by a random one that also joins the nodes before and after it.</summary>
    private void FlipVertex(int[] route, int at)
    {
        if (at == 0)
            return;
        var after = NodeOf(route[at + 1]);
        var hops = context.Network.Next[NodeOf(route[at - 1])];
        var joining = Array.FindAll(hops, hop => _fitness.HasHop(hop.Node, after));
        if (joining.Length == 0)
            return;
        var node = random.Pick(joining).Node;
        route[at] = Transmits(route[at]) ? Transmitting(node) : node;
    }

    private bool CanReverse(int[] route)
    {
        if (NodeOf(route[0]) != NodeOf(route[^1]))
            return false;
        for (var at = 1; at < route.Length; at++)
        {
            if (!_fitness.HasHop(NodeOf(route[at]), NodeOf(route[at - 1])))
                return false;
        }
        return true;
    }

    /// <summary>The route up to its last transmission that sends anything, and then the safest way home.</summary>
    private List<Step> StepsOf(Scout scout, int[] route)
    {
        var steps = new List<Step>();
        var usefulSteps = 0;
        var seen = scout.Seen.ToHashSet();
        var carries = scout.Carried.Length > 0;
        foreach (var (at, stop) in route.Index())
        {
            var node = NodeOf(stop);
            if (at > 0)
                steps.Add(new Step(node));
            if (seen.Add(node) && _fitness.Worth[node] > 0)
                carries = true;

            var transmits = Transmits(stop) || at == route.Length - 1;
            if (transmits && carries && context.Success[node] > 0)
            {
                steps.Add(new Step(node, Transmit: true));
                usefulSteps = steps.Count;
                carries = false;
            }
        }

        var last = usefulSteps == 0 ? scout.Track.Node : steps[usefulSteps - 1].Node;
        var wayHome = context.Network.Way(last, context.Problem.Base)!;
        return [.. steps[..usefulSteps], .. wayHome.Select(node => new Step(node))];
    }

    private readonly record struct Individual(int[][] Routes, double Value)
    {
        public double Bytes => BytesPerRoute + Routes.Sum(route => BytesPerRoute + sizeof(int) * route.Length);
    }

    /// <summary>A transmission to add or take away, and the individual's value with that done.</summary>
    private readonly record struct Flip(int[] Route, int Position, double Value);
}
