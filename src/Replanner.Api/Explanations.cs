using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Planning.Patrol;
using static System.FormattableString;

namespace Replanner.Api;

/// <summary>The reasons for decisions, in words.</summary>
internal static class Explanations
{
    public static string Of(V1.GuardIntervened refusal)
    {
        if (!refusal.HasEnergyNeeded)
            return $"no way leads from {refusal.RefusedNodeId} to a landing site";
        return Invariant($"the hop to {refusal.RefusedNodeId} and the way to land need {refusal.EnergyNeeded:0.0}; ")
            + Invariant($"{refusal.EnergyAvailable:0.0} is available, ")
            + Invariant($"of which {refusal.EnergyReserved:0.0} is reserved");
    }

    /// <summary>What a vehicle's own operator should hear of an event, if anything.</summary>
    public static (string VehicleId, string Text)? NoticeOf(V1.Event happened)
    {
        if (happened.GuardIntervened is { } guard)
            return (guard.VehicleId, $"diverting to {guard.LandingNodeId}: {guard.Explanation}");
        if (happened.RouteUpdated is { } route && IsWorthANotice(route.Reason))
            return (route.VehicleId, $"new route: {route.Explanation}");
        return null;
    }

    public static string Of(Cause cause) =>
        cause switch
        {
            { Reason: ReplanReason.Recharged, Deviation: { } found } => Invariant(
                $"recharged: expected {found.Expected:0.0}, measured {found.Measured:0.0}"
            ),
            { Reason: ReplanReason.LowEnergy, Deviation: { } found } => Invariant(
                $"low energy: going on needs {found.Expected:0.0}, measured {found.Measured:0.0}"
            ),
            { Reason: ReplanReason.Changed } => "the mission was changed",
            { Reason: ReplanReason.Learned } => "the costs were corrected from the hops flown",
            { Reason: ReplanReason.Guard } => "the guard refused a hop",
            { Reason: ReplanReason.Returning } => "nothing more to seek from here; making for a landing site",
            { Reason: ReplanReason.Shared } => "the targets were shared out anew",
            { Reason: ReplanReason.VehicleLost } => "a vehicle was lost",
            { Reason: ReplanReason.Transmitted } => "a transmission has arrived",
            { Reason: ReplanReason.Late } => "a vehicle is behind its timetable",
            { Deviation: { } found } => Invariant(
                $"deviation: expected {found.Expected:0.0}, measured {found.Measured:0.0}"
            ),
            { Reason: ReplanReason.Initial } => "first route",
            { Reason: ReplanReason.PathEnded } => "path ended",
            { Reason: ReplanReason.EdgeBlocked } => "edge blocked",
            _ => "the vehicle is not where its route had it",
        };

    public static string Of(PatrolEvent.RouteUpdated update)
    {
        var cause = Of(update.Cause);
        return (update.Route.Mode, update.ModeChanged) switch
        {
            (RouteMode.Optimistic, true) => $"{cause}; mode changed to optimistic, as no route holds at mean costs",
            (RouteMode.Optimistic, false) => $"{cause}; optimistic, as no route holds at mean costs",
            (RouteMode.Normal, true) => $"{cause}; mode changed back to normal",
            _ => cause,
        };
    }

    private static bool IsWorthANotice(V1.ReplanReason reason) =>
        reason
            is V1.ReplanReason.LowEnergy
                or V1.ReplanReason.Returning
                or V1.ReplanReason.MissionChanged
                or V1.ReplanReason.EdgeBlocked;
}
