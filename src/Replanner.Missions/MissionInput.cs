using Replanner.Missions.Execution;
using Replanner.Missions.Telemetry;

namespace Replanner.Missions;

/// <summary>Everything that can happen to a mission. Vehicles are named by their index.</summary>
internal abstract record MissionInput
{
    /// <summary>When it happens, in seconds from the mission's start, on a monotonic clock.</summary>
    public double Now { get; init; }

    /// <summary>The first input of every mission.</summary>
    public sealed record Start : MissionInput;

    /// <summary>The vehicle may promise a sample with its position at least every so many seconds in the air.</summary>
    public sealed record Hello(int Vehicle, double? SampleGapSeconds = null) : MissionInput;

    public sealed record Lost(int Vehicle) : MissionInput;

    public sealed record Cancel : MissionInput;

    /// <summary>The mission has been read back from storage; searches that were running are gone.</summary>
    public sealed record Resume : MissionInput;

    /// <summary>A vehicle has been silent for too long, or has been heard again.</summary>
    public sealed record Silence(int Vehicle, bool IsStale) : MissionInput;

    /// <summary>An operator's edit. Each kind of mission adds its own.</summary>
    public abstract record Change : MissionInput
    {
        /// <summary>The vehicles that it adds.</summary>
        public IReadOnlyList<VehicleState> Joining { get; init; } = [];

        /// <summary>The vehicles that it declares lost.</summary>
        public IReadOnlyList<int> Dropped { get; init; } = [];
    }

    /// <summary>A search has succeeded.</summary>
    public sealed record Found(int Vehicle, string NodeId) : MissionInput;

    /// <summary>A sample that conditioning has let through.</summary>
    public sealed record Sampled(int Vehicle, Reading Reading) : MissionInput;

    /// <summary>Time has passed for a vehicle that is waiting.</summary>
    public sealed record Tick(int Vehicle) : MissionInput;

    /// <summary>A vehicle that someone else has flown is about to take up its command again.</summary>
    public sealed record Resumed(int Vehicle, long CommandId, double Energy, Planning.GeoPosition Position)
        : MissionInput;

    public abstract record Completion(int Vehicle, long CommandId) : MissionInput;

    public sealed record Arrived(int Vehicle, long CommandId, string NodeId, double Energy, double? Consumed = null)
        : Completion(Vehicle, CommandId);

    public sealed record Blocked(int Vehicle, long CommandId, double? Energy = null) : Completion(Vehicle, CommandId);

    public sealed record Recharged(int Vehicle, long CommandId, double Energy) : Completion(Vehicle, CommandId);

    public sealed record Transmitted(int Vehicle, long CommandId) : Completion(Vehicle, CommandId);

    /// <summary>The answer to a <see cref="PlanRequest"/>. Each kind of mission adds its own result.</summary>
    public abstract record Planned(int Vehicle, long Ticket) : MissionInput;
}
