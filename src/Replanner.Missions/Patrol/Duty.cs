using System.Collections.Immutable;

namespace Replanner.Missions.Patrol;

/// <summary>A vehicle's part in a fleet.</summary>
internal sealed record Duty
{
    public static Duty None { get; } = new();

    /// <summary>Its targets, visited ones too.</summary>
    public ImmutableArray<int> Share { get; init; } = [];

    /// <summary>The targets that it has tried in vain, and leaves to the others.</summary>
    public ImmutableArray<int> Refused { get; init; } = [];

    /// <summary>Why its planner failed, if it did. It then takes no targets until the mission is changed.</summary>
    public string? Failure { get; init; }

    /// <summary>Whether the latest sharing counted on it.</summary>
    public bool IsCrew { get; init; }

    /// <summary>Whether it holds for lack of work, and not for a plan.</summary>
    public bool StandsBy { get; init; }

    /// <summary>One more than the number of targets that had been visited when it last asked for work.</summary>
    public int AskedAt { get; init; }

    /// <summary>Its pace as the latest sharing had it.</summary>
    public double SharedPace { get; init; } = 1;

    /// <summary>The time that its hops have taken.</summary>
    public double SpentSeconds { get; init; }

    /// <summary>The time that they should have.</summary>
    public double NominalSeconds { get; init; }
}
