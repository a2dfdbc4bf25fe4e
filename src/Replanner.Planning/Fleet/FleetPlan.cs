using System.Collections.Immutable;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Fleet;

/// <summary>One thing that a vehicle does: fly to a node, wait at the one where it is, or transmit from it.</summary>
internal readonly record struct Step(int Node, bool Transmit = false, Orbit? Orbit = null);

/// <summary>A step's times, in seconds from the mission's start, and the sites that are watched from there.</summary>
/// <param name="Depart">When it leaves the step before.</param>
/// <param name="Arrive">When it is there.</param>
/// <param name="Leave">When it may go on.</param>
/// <param name="Watches">What it watches meanwhile.</param>
internal sealed record Orbit(double Depart, double Arrive, double Leave, ImmutableArray<Watch> Watches)
{
    public bool Equals(Orbit? other) =>
        other is not null
        && Depart == other.Depart
        && Arrive == other.Arrive
        && Leave == other.Leave
        && Watches.SequenceEqual(other.Watches);

    public override int GetHashCode() => Arrive.GetHashCode();
}

/// <summary>The time for which one site is watched, in seconds from the mission's start.</summary>
internal readonly record struct Watch(int Node, double From, double Until);

/// <summary>One vehicle, as a planner finds it.</summary>
/// <param name="Route">Its latest route, from its start.</param>
/// <param name="Done">How many of those steps it has completed.</param>
/// <param name="Fixed">How many can no longer change: those, and one that is under way.</param>
/// <param name="IsOut">Whether it is lost or has finished.</param>
internal sealed record Track(ImmutableArray<Step> Route, int Done, int Fixed, bool IsOut = false)
{
    /// <summary>The steps that can no longer change.</summary>
    public ImmutableArray<Step> Past => Route[..Fixed];

    /// <summary>Where a new plan takes over: the node of the last fixed step.</summary>
    public int Node => Route[Fixed - 1].Node;
}

/// <summary>What a fleet's planner is told.</summary>
internal sealed record FleetSituation(ImmutableArray<Track> Tracks, ImmutableHashSet<Hop> Blocked, ulong Seed)
{
    /// <summary>False if there is an earlier plan, and vehicles are waiting for its repair.</summary>
    public bool IsFirst { get; init; } = true;

    /// <summary>Seconds from the mission's start.</summary>
    public double Now { get; init; }

    /// <summary>The nodes that have proved beyond the vehicles' batteries, and are no longer planned for.</summary>
    public ImmutableHashSet<int> GivenUp { get; init; } = [];
}

internal enum Quality
{
    Feasible,
    Optimal,
    Infeasible,
    OutOfTime,
}

/// <summary>A route for each vehicle, with what is known of its worth.</summary>
internal sealed record FleetPlan(ImmutableArray<ImmutableArray<Step>> Routes, double Objective)
{
    private const double RelativeNoise = 1e-9;
    private const double SmallestNoisySize = 1e-6;

    /// <summary>A limit that no plan's objective can beat. Set only where proven.</summary>
    public double? Bound { get; init; }

    public Quality Quality { get; init; }

    /// <summary>The parts of the objective, by name.</summary>
    public ImmutableArray<(string Name, double Value)> Figures { get; init; } = [];

    /// <summary>The targets that the plan does not serve, and why.</summary>
    public ImmutableArray<(int Node, string Reason)> LeftOut { get; init; } = [];

    /// <summary>The rounding error to allow between two sums of this size that are equal on paper.</summary>
    public static double Noise(double size) => RelativeNoise * Math.Max(SmallestNoisySize, Math.Abs(size));

    /// <summary>This plan with a proven limit on the objective. A plan that reaches it is optimal.</summary>
    public FleetPlan Bounded(double bound)
    {
        if (Math.Abs(bound - Objective) <= Noise(Objective))
            return this with { Bound = Objective, Quality = Quality.Optimal };
        return this with { Bound = bound };
    }
}
