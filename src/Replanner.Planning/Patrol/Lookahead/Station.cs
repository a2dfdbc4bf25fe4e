namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>What a vehicle expects to have, above its reserve.</summary>
internal readonly record struct Charge(double Mean, double Least, double Variance)
{
    public static Charge Exactly(double energy) => new(energy, energy, 0);

    /// <summary>By how much it falls short of a load, with so many deviations to spare; below 0 if it covers it.</summary>
    public double Shortfall(in Load load, double deviations) =>
        Math.Min(load.Worst - Least, load.Mean + deviations * Math.Sqrt(Variance + Math.Max(0, load.Variance)) - Mean);
}

/// <summary>A depot as a tour sees it. Each arrival gains once, so filling up may take laps: out and straight back.</summary>
/// <param name="Gain">What an arrival gains.</param>
/// <param name="Lap">The cheapest way out and back; no edges if it does not pay.</param>
/// <param name="LapCost">Its mean cost.</param>
/// <param name="Full">A full battery, above the reserve.</param>
internal sealed record Station(Charge Gain, int[] Lap, double LapCost, double Full)
{
    public const int MostLaps = 40;

    /// <summary>Whether a vehicle can always leave it full, at once or after laps.</summary>
    public bool Fills => Lap.Length > 0 || Gain.Least >= Full;

    public double GainPerLap => Gain.Mean - LapCost;

    public static Station At(Atlas atlas, int place)
    {
        var (graph, node) = (atlas.Graph, atlas.Nodes[place]);
        var (stated, full) = (graph.Problem.Nodes[node].Recharge!.Value, graph.Capacity - graph.Reserve);
        var gain =
            atlas.Estimate == Estimate.Worst
                ? Charge.Exactly(stated.Min)
                : new Charge(stated.Mean, stated.Min, stated.Variance);
        if (gain.Least >= full)
            return new Station(gain, [], 0, full);

        var (paths, costs) = (ShortestPaths.From(graph, [node], atlas.Estimate), graph.Costs(atlas.Estimate));
        var (cheapest, lap) = (Math.Min(full, gain.Mean - full / MostLaps), Array.Empty<int>());
        for (var i = graph.Incoming.FirstEdge[node]; i < graph.Incoming.FirstEdge[node + 1]; i++)
        {
            var (tail, edge) = (graph.Incoming.Tail[i], graph.Incoming.Edge[i]);
            if (paths.Cost[tail] + costs[edge] < cheapest)
                (cheapest, lap) = (paths.Cost[tail] + costs[edge], [.. paths.EdgesToRoot(tail).Reverse(), edge]);
        }
        return new Station(gain, lap, lap.Length > 0 ? cheapest : 0, full);
    }

    /// <summary>What a vehicle leaves with, having flown a load to get here.</summary>
    public Charge After(in Charge before, in Load load)
    {
        var (mean, least) = (
            Math.Max(0, before.Mean - load.Mean) + Gain.Mean,
            Math.Max(0, before.Least - load.Worst) + Gain.Least
        );
        var variance = before.Variance + Math.Max(0, load.Variance) + Gain.Variance;
        if (least >= Full)
            return Charge.Exactly(Full);

        // The capacity cuts off the upper part of the spread.
        var deviation = Math.Sqrt(variance);
        var kept = deviation == 0 ? 0 : Math.Clamp(0.6 + (Full - mean) / (3 * deviation), 0, 1);
        return new Charge(Math.Min(Full, mean), Math.Min(least, mean), variance * kept * kept);
    }

    /// <summary>The laps to expect before the vehicle has an energy.</summary>
    public double LapsTo(double wanted, in Charge charge)
    {
        var missing = wanted - charge.Mean;
        if (charge.Variance == 0)
            return Math.Max(0, Math.Ceiling(missing / GainPerLap));
        var (laps, ramp) = (0.0, 3.4 * Math.Sqrt(charge.Variance));
        for (; missing > -ramp / 2; missing -= GainPerLap)
            laps += Math.Min(1, 0.5 + missing / ramp);
        return laps;
    }
}
