using System.Collections.Immutable;

namespace Replanner.Missions;

internal enum MissionPhase
{
    Waiting,
    Running,
    Cancelling,
    Finished,
}

/// <summary>All there is to know about a mission at one moment.</summary>
/// <param name="Kind">The part that depends on the kind of mission.</param>
/// <param name="Vehicles">The dialogue with each vehicle.</param>
/// <param name="LastSequence">The number of the newest event.</param>
/// <param name="LastCommandId">The id of the newest command.</param>
/// <param name="Cancelled">Whether an operator cancelled it.</param>
/// <param name="Outcome">Why it ended, once it has.</param>
internal sealed record MissionState(
    MissionKind Kind,
    ImmutableArray<VehicleDialogue> Vehicles,
    long LastSequence = 0,
    long LastCommandId = 0,
    bool Cancelled = false,
    Outcome Outcome = Outcome.None
)
{
    public MissionPhase Phase =>
        Outcome != Outcome.None ? MissionPhase.Finished
        : Cancelled ? MissionPhase.Cancelling
        : Vehicles.Any(vehicle => vehicle.Joined) ? MissionPhase.Running
        : MissionPhase.Waiting;

    /// <summary>A mission before its <see cref="MissionInput.Start"/>.</summary>
    public static MissionState Of(MissionKind kind) =>
        new(kind, [.. kind.VehicleIds.Select(_ => VehicleDialogue.Fresh)]);
}

/// <summary>What one vehicle has been told, and what it has answered.</summary>
/// <param name="Current">Its one current command. While a plan is awaited this is a hold, whose id is the ticket.</param>
/// <param name="Unanswered">Commands that it may still complete: the current one, and the latest superseded ones.</param>
/// <param name="LastCompletedId">The newest command that it has completed.</param>
/// <param name="Joined">Whether it has ever said hello.</param>
/// <param name="IsStale">Whether it has been silent for too long.</param>
internal sealed record VehicleDialogue(
    Command Current,
    ImmutableArray<Command> Unanswered,
    long LastCompletedId = 0,
    bool Joined = false,
    bool IsStale = false
)
{
    public static VehicleDialogue Fresh { get; } = new(new Command(0, CommandKind.Hold, 0, 0), []);

    public bool IsDone => Current.Kind == CommandKind.Finish;

    /// <summary>Whether it has yet to complete its current command.</summary>
    public bool IsBusy => Unanswered is [.., var last] && last.Id == Current.Id;
}
