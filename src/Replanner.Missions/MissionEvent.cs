using System.Collections.Immutable;

namespace Replanner.Missions;

/// <summary>A target that will not be visited, and why.</summary>
internal sealed record LeftOut(int Node, string Reason);

/// <summary>What a mission has achieved.</summary>
internal readonly record struct Score(int Visited, int Targets, double Reward);

/// <summary>What watchers are told. These are common to all kinds of mission; a kind adds its own.</summary>
internal abstract record MissionEvent
{
    public sealed record Created(string Planner, int Targets) : MissionEvent;

    public sealed record Joined(int Vehicle) : MissionEvent;

    public sealed record Commanded(int Vehicle, Command Command) : MissionEvent;

    public sealed record Arrived(int Vehicle, int Node, double Energy, double? Expected, bool VisitedTarget)
        : MissionEvent;

    public sealed record EdgeBlocked(int Vehicle, Planning.Patrol.Hop Hop) : MissionEvent;

    public sealed record TargetsLeftOut(ImmutableArray<LeftOut> Targets) : MissionEvent;

    public sealed record Lost(int Vehicle, int Node) : MissionEvent;

    public sealed record Silence(int Vehicle, bool IsStale) : MissionEvent;

    public sealed record Changed : MissionEvent;

    public sealed record Cancelled : MissionEvent;

    public sealed record Finished(Outcome Outcome, Score Score, ImmutableArray<LeftOut> LeftOut) : MissionEvent;
}
