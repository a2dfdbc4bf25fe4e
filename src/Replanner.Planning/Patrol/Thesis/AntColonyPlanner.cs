using System.Runtime.InteropServices;

namespace Replanner.Planning.Patrol.Thesis;

/// <summary>Section 7.2: ants walk at random, drawn by the pheromone that earlier good walks left, and the best walk is flown.</summary>
internal sealed class AntColonyPlanner() : ThesisPlanner("ant-colony", new ReplanRule(0.10))
{
    private const int DefaultAnts = 10;
    private const int DefaultGenerations = 200;

    public override Route? ChoosePath(in Situation situation, RouteMode mode, Deadline deadline)
    {
        var tuning = situation.Graph.Problem.Tuning;
        var colony = new Colony(situation, mode);
        var (best, bestReward) = (Array.Empty<int>(), 0.0);
        var trails = new List<(int[] Edges, double Reward)>();
        for (
            var generation = 0;
            generation < (tuning.Generations ?? DefaultGenerations) && !(generation > 0 && deadline.HasPassed);
            generation++
        )
        {
            for (var ant = 0; ant < (tuning.Ants ?? DefaultAnts); ant++)
            {
                // An ant leaves a trail if it did as well as any before it, as one that visits every target does.
                var reward = colony.Walk(out var edges);
                if (reward == 0 || reward < bestReward)
                    continue;
                trails.Add((edges.ToArray(), reward));
                if (reward > bestReward || edges.Length < best.Length)
                    (best, bestReward) = trails[^1];
            }
            trails.ForEach(colony.Deposit);
            trails.Clear();
        }
        return best.Length == 0 ? null : Route.Along(best, situation, mode);
    }

    private sealed class Colony(Situation situation, RouteMode mode)
    {
        private readonly PatrolGraph _graph = situation.Graph;
        private readonly SeededRandom _random = new(situation.Seed);
        private readonly double[] _pheromone = [.. Enumerable.Repeat(1.0, situation.Graph.Head.Length)];
        private readonly double _totalReward = situation.Targets.Sum(situation.Graph.Reward);
        private readonly int[] _lastAntAt = new int[situation.Graph.NodeCount];
        private readonly List<int> _edges = [];
        private int _ant;

        /// <summary>One ant's reward, and its walk up to the last target that it found.</summary>
        public double Walk(out ReadOnlySpan<int> edges)
        {
            var (costs, gains) = (_graph.Costs(Route.EstimateOf(mode)), _graph.Gains(Route.EstimateOf(mode)));
            var (node, energy, reward, found, useful) = (situation.Node, situation.Energy, 0.0, 0, 0);
            _edges.Clear();
            _ant++;

            // Near a depot an ant need never run out, so one that finds nothing new for long is stopped.
            while (
                found < situation.Targets.Count
                && _edges.Count - useful < _graph.NodeCount + 20
                && Choose(node, energy, costs) is >= 0 and var edge
            )
            {
                _edges.Add(edge);
                node = _graph.Head[edge];
                energy = Math.Min(_graph.Capacity, energy - costs[edge] + gains[node]);
                if (situation.Targets.Contains(node) && _lastAntAt[node] != _ant)
                {
                    (_lastAntAt[node], reward, found, useful) = (
                        _ant,
                        reward + _graph.Reward(node),
                        found + 1,
                        _edges.Count
                    );
                }
            }
            edges = CollectionsMarshal.AsSpan(_edges)[..useful];
            return reward;
        }

        public void Deposit((int[] Edges, double Reward) trail)
        {
            foreach (var edge in trail.Edges.Distinct())
                _pheromone[edge] += trail.Reward / _totalReward;
        }

        /// <summary>An edge that the energy allows, with a chance in proportion to its pheromone; or -1.</summary>
        private int Choose(int node, double energy, double[] costs)
        {
            var (first, end, reserve, total) = (
                _graph.FirstEdge[node],
                _graph.FirstEdge[node + 1],
                _graph.Reserve,
                0.0
            );
            for (var edge = first; edge < end; edge++)
                total += energy - costs[edge] > reserve ? _pheromone[edge] : 0;
            var (left, chosen) = (_random.NextShare() * total, -1);
            for (var edge = first; edge < end && left >= 0; edge++)
            {
                if (energy - costs[edge] > reserve)
                    (chosen, left) = (edge, left - _pheromone[edge]);
            }
            return chosen;
        }
    }
}
