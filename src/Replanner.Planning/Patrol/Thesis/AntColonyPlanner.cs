using System.Runtime.InteropServices;

namespace Replanner.Planning.Patrol.Thesis;

/// <summary>
/// Section 7.2: ants walk at random, drawn by the pheromone that earlier good walks left, and the best walk is flown.
/// </summary>
internal sealed class AntColonyPlanner() : ThesisPlanner("ant-colony", new ReplanRule(NormalThreshold: 0.10))
{
    private const int DefaultAnts = 10;
    private const int DefaultGenerations = 200;

    public override Route? ChoosePath(in Situation situation, RouteMode mode, Deadline deadline)
    {
        var tuning = situation.Graph.Problem.Tuning;
        var generations = tuning.Generations ?? DefaultGenerations;
        var ants = tuning.Ants ?? DefaultAnts;
        var colony = new Colony(situation, mode, deadline);
        var best = new Trail([], Reward: 0);
        var trails = new List<Trail>();
        for (var generation = 0; generation < generations; generation++)
        {
            if (generation > 0 && deadline.HasPassed)
                break;
            for (var ant = 0; ant < ants && !colony.IsOutOfTime; ant++)
            {
                // An ant leaves a trail if it did as well as any before it, as one that visits every target does.
                var reward = colony.Walk(out var edges);
                if (reward == 0 || reward < best.Reward)
                    continue;
                var trail = new Trail(edges.ToArray(), reward);
                trails.Add(trail);
                if (reward > best.Reward || edges.Length < best.Edges.Length)
                    best = trail;
            }
            trails.ForEach(colony.Deposit);
            trails.Clear();
        }
        return best.Edges.Length == 0 ? null : Route.Along(best.Edges, situation, mode);
    }

    private readonly record struct Trail(int[] Edges, double Reward);

    private sealed class Colony(Situation situation, RouteMode mode, Deadline deadline)
    {
        // Near a depot an ant need never run out, so it is stopped once it has found nothing new for as many hops as
        // there are nodes, and so many more.
        private const int ExtraIdleHops = 20;

        // The deadline is looked at whenever the ants have weighed so many edges.
        private const int EdgesPerDeadlineCheck = 1_000_000;

        private readonly PatrolGraph _graph = situation.Graph;
        private readonly Adjacency _adjacency = situation.Edges;
        private readonly int _mostIdleHops = NodesWithEdges(situation.Edges) + ExtraIdleHops;
        private readonly SeededRandom _random = new(situation.Seed);
        private readonly double[] _pheromone = [.. Enumerable.Repeat(1.0, situation.Edges.Head.Length)];
        private readonly double _totalReward = situation.Targets.Sum(situation.Graph.Reward);
        private readonly List<int> _edges = [];

        // By target: the number of the last ant that found it, so that nothing need be cleared between ants.
        private readonly int[] _lastAntAt = new int[situation.Graph.NodeCount];
        private int _ant;
        private long _edgesSinceCheck;

        public bool IsOutOfTime { get; private set; }

        /// <summary>One ant's reward, and its walk up to the last target that it found.</summary>
        public double Walk(out ReadOnlySpan<int> edges)
        {
            var costs = _adjacency.Costs(Route.EstimateOf(mode));
            var gains = _graph.Gains(Route.EstimateOf(mode));
            var node = situation.Node;
            var energy = situation.Energy;
            var reward = 0.0;
            var found = 0;
            var usefulHops = 0;
            _edges.Clear();
            _ant++;

            while (found < situation.Targets.Count && _edges.Count - usefulHops < _mostIdleHops && !IsOutOfTime)
            {
                var edge = ChooseEdge(node, energy, costs);
                if (edge < 0)
                    break;
                _edges.Add(edge);
                node = _adjacency.Head[edge];
                energy = Math.Min(_graph.Capacity, energy - costs[edge] + gains[node]);
                if (situation.Targets.Contains(node) && _lastAntAt[node] != _ant)
                {
                    _lastAntAt[node] = _ant;
                    reward += _graph.Reward(node);
                    found++;
                    usefulHops = _edges.Count;
                }
            }
            edges = CollectionsMarshal.AsSpan(_edges)[..usefulHops];
            return reward;
        }

        public void Deposit(Trail trail)
        {
            foreach (var edge in trail.Edges.Distinct())
                _pheromone[edge] += trail.Reward / _totalReward;
        }

        private static int NodesWithEdges(Adjacency edges) =>
            Enumerable.Range(0, edges.NodeCount).Count(node => edges.FirstEdge[node + 1] > edges.FirstEdge[node]);

        private void CountWork(int edgesWeighed)
        {
            _edgesSinceCheck += edgesWeighed + 1;
            if (_edgesSinceCheck < EdgesPerDeadlineCheck)
                return;
            _edgesSinceCheck = 0;
            IsOutOfTime = deadline.HasPassed;
        }

        /// <summary>An edge that the energy allows, with a chance in proportion to its pheromone; or -1.</summary>
        private int ChooseEdge(int node, double energy, double[] costs)
        {
            var first = _adjacency.FirstEdge[node];
            var end = _adjacency.FirstEdge[node + 1];
            CountWork(end - first);

            var reserve = _graph.Reserve;
            var total = 0.0;
            for (var edge = first; edge < end; edge++)
            {
                if (energy - costs[edge] > reserve)
                    total += _pheromone[edge];
            }

            var draw = _random.NextShare() * total;
            var chosen = -1;
            for (var edge = first; edge < end && draw >= 0; edge++)
            {
                if (energy - costs[edge] > reserve)
                {
                    chosen = edge;
                    draw -= _pheromone[edge];
                }
            }
            return chosen;
        }
    }
}
