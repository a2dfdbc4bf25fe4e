using Replanner.Planning.Fleet;

namespace Replanner.Planning.Recon;

/// <summary>Simulated annealing of tours, one vehicle at a time against what the others are expected to miss, begun again and again from hot.</summary>
internal sealed class ReconAnnealing(ReconContext scouting, SeededRandom random)
{
    private const int MovesPerTurn = 128,
        Near = 8;
    private const double Cooling = 0.003,
        Negligible = 1e-9;

    private readonly double[][] _chances = [.. scouting.PastChances];
    private readonly int[]?[] _near = new int[scouting.Problem.NodeCount][];
    private int[] _trial = [];

    public static int[]?[] Improve(ReconContext scouting, int[]?[] start, FleetSituation situation, Deadline deadline)
    {
        double size = scouting.Active.Sum(vehicle => 1 + scouting.Scouts[vehicle].Targets.Length);
        var work =
            !situation.IsFirst ? Math.Min(6e4, 15 * size * size)
            : deadline.IsBudget ? 100 * size * size * size
            : Math.Min(1.4e6, 1.5e3 * size * size);
        return Chains
            .Best(
                situation.Seed,
                deadline,
                random => new ReconAnnealing(scouting, random).Run(start, size, new Effort(work, deadline)),
                result => result.Value
            )
            .Tours;
    }

    private (int[]?[] Tours, double Value) Run(int[]?[] start, double size, Effort effort)
    {
        var (tours, best, done) = (start.ToArray(), (Tours: start, Value: Score(start)), 0.0);
        var unitsPerTurn =
            MovesPerTurn * (0.05 + 0.003 * size / scouting.Active.Length) + 0.01 * _near.Length * tours.Length;
        for (var progress = 0.0; progress < 1; Score(tours = [.. best.Tours]))
        {
            // A round is as long as the problem needs, or all that is left.
            var (from, before, length) = (progress, done, Math.Min(effort.Work / 2, 12 * size * size));
            var heat = best.Value / size * 0.01 * Math.Pow(30, random.NextShare());
            for (var share = 0.0; share < 1; share = Math.Max((done - before) / length, (progress - from) / (1 - from)))
            {
                var vehicle = random.Pick(scouting.Active);
                tours[vehicle] = Anneal(
                    scouting.Scouts[vehicle],
                    tours[vehicle]!,
                    scouting.Weights(vehicle, _chances),
                    share > 0.95 ? 0 : heat * Math.Pow(Cooling, share)
                );
                _chances[vehicle] = Chances(scouting.Scouts[vehicle], tours[vehicle]!);
                progress = effort.Progress(done += unitsPerTurn);
            }
            if (scouting.Expected(_chances) is var value && value >= best.Value)
                best = ([.. tours], value);
        }
        return best;
    }

    private double Score(int[]?[] tours)
    {
        foreach (var vehicle in scouting.Active)
            _chances[vehicle] = Chances(scouting.Scouts[vehicle], tours[vehicle]!);
        return scouting.Expected(_chances);
    }

    private int[] Anneal(Scout scout, int[] start, double[] weights, double temperature)
    {
        var (tour, count, carried) = (
            new int[start.Length + MovesPerTurn + 1],
            start.Length,
            scout.Carried.Sum(node => weights[node])
        );
        start.CopyTo(tour, 0);
        _trial = _trial.Length == tour.Length ? _trial : new int[tour.Length];
        var value = Value(scout, tour.AsSpan(0, count), weights, carried);
        for (var move = 0; move < MovesPerTurn && count > 0; move++)
        {
            Array.Copy(tour, _trial, count);
            var length = Change(_trial, count);
            if (
                Value(scout, _trial.AsSpan(0, length), weights, carried) is var changed
                && random.Accepts(changed - value, temperature)
            )
            {
                (tour, _trial, count, value) = (_trial, tour, length, changed);
            }
        }

        // A second transmission in a row sends nothing.
        return [.. tour.Take(count).Where((token, i) => token >= 0 || i == 0 || tour[i - 1] >= 0)];
    }

    /// <summary>Returns the new length. Mostly it brings a node next to one that is near it.</summary>
    private int Change(int[] tour, int count)
    {
        var i = random.Next(random.Next(2) == 0 ? count : 1 + random.Next(count));
        var (node, kind) = (Math.Max(tour[i], ~tour[i]), random.Next(10));
        if (kind < 3 && tour[i] < 0 && random.Next(2) == 0)
        {
            Array.Copy(tour, i + 1, tour, i, count - i - 1);
            return count - 1;
        }
        if (kind < 3)
        {
            var isNew = tour[i] >= 0 && (i + 1 == count || tour[i + 1] >= 0);
            var at = tour[i] < 0 ? i : i + 1;
            Array.Copy(tour, at, tour, at + (isNew ? 1 : 0), count - at);
            tour[at] = ~(random.Next(2) == 0 ? scouting.BestRelay(node).Node : random.Pick(Around(node)));
            return count + (isNew ? 1 : 0);
        }

        var j =
            random.Next(4) > 0 && tour.AsSpan(0, count).IndexOf(random.Pick(Around(node))) is >= 0 and var found
                ? found
                : random.Next(count + 1) - 1;
        var between = tour.AsSpan(Math.Min(i, j) + 1, Math.Abs(i - j));
        if (kind < 5 || between.Length < 2)
        {
            between.Reverse();
        }
        else if (kind == 5)
        {
            (between[0], between[^1]) = (between[^1], between[0]);
        }
        else
        {
            // A stretch from one end goes to the other, turned or not.
            var few = 1 + (int)(Math.Pow(random.NextShare(), 3) * (between.Length - 1));
            var cut = j > i ? few : between.Length - few;
            between.Reverse();
            (j > i ? between[cut..] : between[..cut]).Reverse();
            (
                random.Next(2) == 0 ? default
                : j > i ? between[..cut]
                : between[cut..]
            ).Reverse();
        }
        return count;
    }

    private int[] Around(int node) =>
        _near[node] ??= [
            .. scouting
                .Network.From(node)
                .Index()
                .OrderByDescending(other => other.Item)
                .Take(Near + 1)
                .Select(other => other.Index),
        ];

    private double Value(Scout scout, ReadOnlySpan<int> tour, double[] weights, double carried)
    {
        var (at, alive, value, network, success) = (
            scout.Track.Node,
            scout.Alive,
            0.0,
            scouting.Network,
            scouting.Success
        );
        foreach (var token in tour)
        {
            if (token >= 0)
            {
                (alive, carried, at) = (alive * network.From(at)[token], carried + weights[token], token);
                continue;
            }
            (alive, at) = (alive * network.From(at)[~token] * success[~token], ~token);
            (value, carried) = (value + alive * carried, 0);
            if (alive < Negligible)
                return value;
        }
        return value + alive * carried * scouting.BestRelay(at).Chance;
    }

    private double[] Chances(Scout scout, int[] tour)
    {
        var (chances, carried, at, alive) = (
            scout.Chances.ToArray(),
            scout.Carried.ToList(),
            scout.Track.Node,
            scout.Alive
        );
        foreach (var token in tour)
        {
            (alive, at) = (
                alive * scouting.Network.From(at)[Math.Max(token, ~token)] * (token < 0 ? scouting.Success[~token] : 1),
                Math.Max(token, ~token)
            );
            if (token >= 0)
            {
                carried.Add(token);
                continue;
            }
            foreach (var node in carried)
                chances[node] = alive;
            carried.Clear();
        }
        foreach (var node in carried)
            chances[node] = alive * scouting.BestRelay(at).Chance;
        return chances;
    }
}
