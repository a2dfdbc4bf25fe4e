using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Simulation;

/// <summary>The real costs and gains of one flight.</summary>
internal interface IWorld
{
    /// <summary>
    /// What a hop costs after it has been flown so many times. A recharge is a hop from a depot to itself.
    /// </summary>
    double Draw(Distribution distribution, Hop hop, int earlierDraws);

    /// <summary>The same world as a further vehicle meets it.</summary>
    IWorld For(int vehicle) => this;
}

/// <summary>
/// Random draws that depend only on the seed, the hop and how often it was flown, so that every planner meets
/// the same ones.
/// </summary>
/// <param name="Seed">Names the flight.</param>
/// <param name="Period">After this many draws a hop's values repeat.</param>
internal sealed record SeededWorld(ulong Seed, int Period = int.MaxValue) : IWorld
{
    public double Draw(Distribution distribution, Hop hop, int earlierDraws)
    {
        var hopSeed = SeededRandom.Derive(Seed, (long)hop.From << 32 | (uint)hop.To);
        var drawSeed = SeededRandom.Derive(hopSeed, earlierDraws % Period);
        return distribution.Quantile(SeededRandom.Share(drawSeed));
    }

    public IWorld For(int vehicle) => vehicle == 0 ? this : this with { Seed = SeededRandom.Derive(Seed, -vehicle) };
}

/// <summary>Every cost and gain is exactly as estimated.</summary>
internal sealed record FixedWorld(Estimate Estimate) : IWorld
{
    public double Draw(Distribution distribution, Hop hop, int earlierDraws)
    {
        if (Estimate == Estimate.Mean)
            return distribution.Mean;

        // The best recharge is the largest, and the best flight the cheapest.
        var isRecharge = hop.From == hop.To;
        var wantsLargest = isRecharge == (Estimate == Estimate.Best);
        return wantsLargest ? distribution.Max : distribution.Min;
    }
}
