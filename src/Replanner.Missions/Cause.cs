using Replanner.Planning.Patrol;

namespace Replanner.Missions;

/// <summary>Journals hold these numbers.</summary>
internal enum ReplanReason
{
    Initial = 0,
    PathEnded = 1,
    Deviation = 2,
    EdgeBlocked = 3,
    OffRoute = 4,
    Recharged = 5,
    LowEnergy = 6,
    Guard = 7,
    Returning = 8,
    Changed = 9,
    Learned = 10,
    Shared = 11,
    VehicleLost = 12,
    Transmitted = 13,
    Late = 14,
    EmergencyLanding = 15,
    Located = 16,
    WaitedTooLong = 17,
}

/// <summary>Why a vehicle needs a new route, with the measurement behind it if there is one.</summary>
internal sealed record Cause(ReplanReason Reason, Deviation? Deviation = null);
