using System.Collections.Immutable;
using Replanner.Missions.Guard;
using Replanner.Planning.Patrol;

namespace Replanner.Missions;

/// <summary>A target that will not be visited, and why.</summary>
internal sealed record LeftOut(int Node, string Reason)
{
    public const string OutsideFence = "it is outside the fence, or too near it";

    /// <summary>Null unless the way in which the mission ended is reason enough.</summary>
    public static string? ReasonFor(Outcome outcome) =>
        outcome switch
        {
            Outcome.Cancelled => "the mission was cancelled",
            Outcome.Lost or Outcome.Stranded => "the vehicle did not come back",
            _ => null,
        };
}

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

    public sealed record RouteUpdated(int Vehicle, Route Route, Cause Cause, bool ModeChanged = false) : MissionEvent;

    public sealed record Recharged(int Vehicle, int Node, double Energy) : MissionEvent;

    /// <summary>The site is the one that the vehicle makes for instead, if there is any.</summary>
    public sealed record GuardIntervened(int Vehicle, Verdict Verdict, int? Site) : MissionEvent;

    public sealed record EdgeBlocked(int Vehicle, Hop Hop) : MissionEvent;

    public sealed record TargetsLeftOut(ImmutableArray<LeftOut> Targets) : MissionEvent;

    public sealed record Lost(int Vehicle, int Node) : MissionEvent;

    public sealed record Silence(int Vehicle, bool IsStale) : MissionEvent;

    public sealed record Changed : MissionEvent;

    public sealed record Cancelled : MissionEvent;

    public sealed record Finished(Outcome Outcome, Score Score, ImmutableArray<LeftOut> LeftOut) : MissionEvent;
}
