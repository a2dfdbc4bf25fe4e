using System.Collections.Immutable;

namespace Replanner.Missions.Patrol;

/// <summary>A vehicle's part in a fleet.</summary>
/// <param name="Share">Its targets, visited ones too.</param>
/// <param name="IsCrew">Whether the latest sharing counted on it.</param>
/// <param name="StandsBy">Whether it holds for lack of work, and not for a plan.</param>
/// <param name="AskedAt">One more than the number of targets that had been visited when it last asked for work.</param>
/// <param name="SharedPace">Its pace as the latest sharing had it.</param>
/// <param name="SpentSeconds">The time that its hops have taken.</param>
/// <param name="NominalSeconds">The time that they should have.</param>
/// <param name="TimedCommand">The command whose time is running.</param>
/// <param name="OrderedAt">Since when.</param>
internal sealed record Duty(
    ImmutableArray<int> Share,
    bool IsCrew,
    bool StandsBy,
    int AskedAt,
    double SharedPace,
    double SpentSeconds,
    double NominalSeconds,
    long TimedCommand,
    double OrderedAt
)
{
    public static Duty None { get; } = new([], false, false, 0, 1, 0, 0, 0, 0);

    /// <summary>The targets that it has tried in vain, and leaves to the others.</summary>
    public ImmutableArray<int> Refused { get; init; } = [];
}
