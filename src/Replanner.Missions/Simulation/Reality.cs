using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Simulation;

/// <summary>How a simulated flight differs from its mission's model.</summary>
internal sealed record Reality
{
    /// <summary>
    /// Draws the drain and the wind that are not given here, from the uncertainty that the mission states.
    /// </summary>
    public ulong? Seed { get; init; }

    /// <summary>Real costs over the model's.</summary>
    public double? Drain { get; init; }

    /// <summary>In place of the forecast.</summary>
    public Wind? Wind { get; init; }

    /// <summary>The degrees by which the wind turns clockwise while one charge is flown.</summary>
    public double WindShiftDeg { get; init; }

    /// <summary>The most by which a reading is off, as a share of the capacity.</summary>
    public double ReadingNoise { get; init; }

    /// <summary>The share of the capacity at which charging stops.</summary>
    public double ChargeLimit { get; init; } = 1;

    /// <summary>Whether a patrolling vehicle reports between its nodes.</summary>
    public bool SendsSamples { get; init; } = true;

    /// <summary>By vehicle's id, the hops after which it is lost.</summary>
    public IReadOnlyDictionary<string, int> Losses { get; init; } = new Dictionary<string, int>();

    /// <summary>By vehicle's id, how many times longer than it should it takes.</summary>
    public IReadOnlyDictionary<string, double> Slowness { get; init; } = new Dictionary<string, double>();

    /// <summary>The cell in which a search's target is.</summary>
    public string? TargetAt { get; init; }

    /// <summary>With what is drawn for one vehicle filled in.</summary>
    public Reality For(MissionKind mission, int vehicle)
    {
        if (Seed is not { } seed || mission.VehicleAtStart(vehicle).Belief is not { IsLearning: true } belief)
            return this;
        var drawn = Conditions.Draw(seed, vehicle);
        return this with { Drain = Drain ?? drawn.DrainBy(belief.Prior), Wind = Wind ?? drawn.WindBy(belief.Prior) };
    }
}
