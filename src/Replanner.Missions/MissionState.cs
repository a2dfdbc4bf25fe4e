using System.Collections.Immutable;
using Replanner.Missions.Execution;

namespace Replanner.Missions;

internal enum MissionPhase
{
    Waiting,
    Running,
    Cancelling,
    Finished,
}

/// <summary>All there is to know about a mission at one moment.</summary>
/// <param name="Kind">The part that depends on the kind of mission: where to go.</param>
/// <param name="Vehicles">The executive's part: where each vehicle is, and what it has been told.</param>
/// <param name="LastSequence">The number of the newest event.</param>
/// <param name="LastCommandId">The id of the newest command.</param>
/// <param name="Cancelled">Whether an operator cancelled it.</param>
/// <param name="Outcome">Why it ended, once it has.</param>
internal sealed record MissionState(
    MissionKind Kind,
    ImmutableArray<VehicleState> Vehicles,
    long LastSequence = 0,
    long LastCommandId = 0,
    bool Cancelled = false,
    Outcome Outcome = Outcome.None
)
{
    /// <summary>The mission time of the latest step, in seconds.</summary>
    public double Now { get; init; } = double.NegativeInfinity;

    public MissionPhase Phase
    {
        get
        {
            if (Outcome != Outcome.None)
                return MissionPhase.Finished;
            if (Cancelled)
                return MissionPhase.Cancelling;
            return Vehicles.Any(vehicle => vehicle.Joined) ? MissionPhase.Running : MissionPhase.Waiting;
        }
    }

    /// <summary>The searches whose answers are awaited.</summary>
    public IEnumerable<PlanRequest> PendingRequests => Kind.PendingRequests(Vehicles, Now);

    /// <summary>A mission before its <see cref="MissionInput.Start"/>.</summary>
    public static MissionState Of(MissionKind kind) =>
        new(kind, [.. kind.VehicleIds.Select((_, vehicle) => kind.VehicleAtStart(vehicle))]);

    /// <summary>Whether the situation that a search started from still stands.</summary>
    public bool Awaits(PlanRequest request) => Kind.Awaits(Vehicles, request.Vehicle, request.Ticket);
}
