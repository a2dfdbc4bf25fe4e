namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// A depot as a tour sees it. Each arrival gains once, so filling up may take laps: out and straight back.
/// </summary>
/// <param name="Gain">What an arrival gains.</param>
/// <param name="Lap">The nodes of the cheapest way out and back; none if it does not pay.</param>
/// <param name="LapCost">Its mean cost.</param>
/// <param name="Full">A full battery, above the reserve.</param>
internal sealed record Depot(Charge Gain, int[] Lap, double LapCost, double Full)
{
    /// <summary>A lap pays only if so many would fill an empty battery.</summary>
    public const int MostLaps = 40;

    // The capacity cuts off the upper part of a charge's spread. The share of the standard deviation that is left is
    // taken as linear in the room above the mean: this much with no room, and rising by 1 over so many deviations.
    private const double SpreadKeptAtCapacity = 0.6;
    private const double SpreadKeptRamp = 3;

    // The chance that one more lap is needed is taken to rise from 0 to 1 over so many standard deviations.
    private const double LapChanceRamp = 3.4;

    public bool HasLap => Lap.Length > 0;

    /// <summary>Whether a vehicle can always leave it full, at once or after laps.</summary>
    public bool Fills => HasLap || Gain.Least >= Full;

    public double GainPerLap => Gain.Mean - LapCost;

    public static Depot At(Places places, int place)
    {
        var graph = places.Graph;
        var node = places.Nodes[place];
        var full = graph.Capacity - graph.Reserve;
        var recharge = graph.Problem.Nodes[node].Recharge!.Value;
        var gain =
            places.Estimate == Estimate.Worst
                ? Charge.Exactly(recharge.Min)
                : new Charge(recharge.Mean, recharge.Min, recharge.Variance);
        if (gain.Least >= full)
            return new Depot(gain, [], 0, full);

        var costLimit = Math.Min(full, gain.Mean - full / MostLaps);
        return graph.CheapestLap(node, places.Estimate) is { } lap && lap.Cost < costLimit
            ? new Depot(gain, lap.Nodes, lap.Cost, full)
            : new Depot(gain, [], 0, full);
    }

    /// <summary>What a vehicle leaves with, having flown a load to get here.</summary>
    public Charge ChargeAfter(in Charge before, in Load load)
    {
        var least = Math.Max(0, before.Least - load.Worst) + Gain.Least;
        if (least >= Full)
            return Charge.Exactly(Full);

        var mean = Math.Max(0, before.Mean - load.Mean) + Gain.Mean;
        var variance = before.Variance + Math.Max(0, load.Variance) + Gain.Variance;
        var deviation = Math.Sqrt(variance);
        var kept =
            deviation == 0 ? 0 : Math.Clamp(SpreadKeptAtCapacity + (Full - mean) / (SpreadKeptRamp * deviation), 0, 1);
        return new Charge(Math.Min(Full, mean), Math.Min(least, mean), variance * kept * kept);
    }

    /// <summary>The laps to expect before the vehicle has an energy.</summary>
    public double LapsTo(double wanted, in Charge charge)
    {
        var missing = wanted - charge.Mean;
        if (charge.Variance == 0)
            return Math.Max(0, Math.Ceiling(missing / GainPerLap));

        var ramp = LapChanceRamp * Math.Sqrt(charge.Variance);
        var laps = 0.0;
        while (missing > -ramp / 2)
        {
            laps += Math.Min(1, 0.5 + missing / ramp);
            missing -= GainPerLap;
        }
        return laps;
    }
}
