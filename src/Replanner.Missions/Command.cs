using System.Collections.Immutable;
using Replanner.Planning;

namespace Replanner.Missions;

/// <summary>Journals hold these numbers.</summary>
internal enum CommandKind
{
    Hold = 0,
    GoTo = 1,
    Recharge = 2,
    Finish = 3,
    Transmit = 4,
}

/// <summary>How a mission, or a vehicle's part in it, ended. Journals hold these numbers.</summary>
internal enum Outcome
{
    None = 0,
    Completed = 1,
    DeadEnd = 2,
    Cancelled = 3,
    Stranded = 4,
    Lost = 5,
    Found = 6,
}

/// <summary>Why a vehicle stops or lands away from a landing site or its end. Journals hold these numbers.</summary>
internal enum StopReason
{
    None = 0,
    NoLandingSite = 1,
    OutOfEnergy = 2,
    UnknownPosition = 3,
    Expendable = 4,
    GroundedInZone = 5,
    GroundedElsewhere = 6,
    EndOutOfReach = 7,
}

/// <summary>A point of a command's path, and its node or -1.</summary>
internal readonly record struct PathPoint(GeoPosition Position, int Node = -1);

/// <summary>What a vehicle is to do. It never changes, path included: a new path is a new command.</summary>
/// <param name="Id">Unique within the mission. Ids only grow.</param>
/// <param name="Kind">What to do.</param>
/// <param name="From">The node that the vehicle had last reached when it got this.</param>
/// <param name="Node">The node to reach, or to stay at.</param>
/// <param name="Outcome">For a finish, why.</param>
internal sealed record Command(long Id, CommandKind Kind, int From, int Node, Outcome Outcome = Outcome.None)
{
    /// <summary>In place of a node: the end of the path, where the vehicle is to land for want of a site.</summary>
    public const int EmergencyLanding = -2;

    /// <summary>What vehicles are told to call that place.</summary>
    public const string EmergencyLandingId = "emergency-landing";

    /// <summary>Both ends of a goTo and every turn; empty if the mission has no positions.</summary>
    public ImmutableArray<PathPoint> Path { get; init; } = [];

    /// <summary>Whether it is to be flown from where the vehicle is, and not from a node.</summary>
    public bool IsFromHere { get; init; }

    /// <summary>Where the vehicle may have been, if it was not known to be at the path's start.</summary>
    public ImmutableArray<GeoPosition> Origins { get; init; } = [];

    /// <summary>Whether it is part of a way to land, and not of the route.</summary>
    public bool IsRetreat { get; init; }

    /// <summary>
    /// Whether it leads to a target that has been visited, so that nothing is to be done there again.
    /// </summary>
    public bool IsIdle { get; init; }

    /// <summary>The node that the vehicle was making for, if this takes it off a hop; otherwise -1.</summary>
    public int Leaves { get; init; } = -1;

    /// <summary>The seconds that the vehicle is to stay in the air at the end, besides the node's own.</summary>
    public double LoiterSeconds { get; init; }

    /// <summary>The mission time at which it was made; null if an older journal does not say.</summary>
    public double? IssuedAt { get; init; }

    public StopReason Reason { get; init; }

    public bool NeedsCompletion => Kind is CommandKind.GoTo or CommandKind.Recharge or CommandKind.Transmit;

    /// <summary>The same path, for a vehicle that is to be turned from it to land, and not on to its node.</summary>
    public Command EndingInLanding() => this with { IsRetreat = true };
}
