using Replanner.Missions;
using Replanner.Missions.Guard;
using Replanner.Planning.Patrol;
using static System.FormattableString;

namespace Replanner.Api;

/// <summary>The reasons for decisions, in words.</summary>
internal static class Explanations
{
    public static string Of(V1.GuardIntervened refusal, Objection objection)
    {
        if (objection == Objection.NoWay)
            return $"no open way leads to {refusal.RefusedNodeId}";
        if (!refusal.HasEnergyNeeded)
            return $"no way leads from {refusal.RefusedNodeId} to a landing site";
        return Invariant($"the hop to {refusal.RefusedNodeId} and the way to land need {refusal.EnergyNeeded:0.0}; ")
            + Invariant($"{refusal.EnergyAvailable:0.0} is available, ")
            + Invariant($"of which {refusal.EnergyReserved:0.0} is reserved");
    }

    /// <summary>What a vehicle's own operator should hear of an event, if anything.</summary>
    public static (string VehicleId, string Text)? NoticeOf(V1.Event happened)
    {
        if (happened.GuardIntervened is { LandingNodeId.Length: > 0 } guard)
            return (guard.VehicleId, $"diverting to {guard.LandingNodeId}: {guard.Explanation}");
        if (happened.CommandIssued is { Command.Finish.Reason.Length: > 0 } finish)
            return (finish.VehicleId, finish.Command.Finish.Reason);
        if (happened.CommandIssued is { Command.Hold.Reason.Length: > 0 } hold)
            return (hold.VehicleId, $"holding: {hold.Command.Hold.Reason}");
        if (happened.RouteUpdated is { } route && IsWorthANotice(route.Reason))
            return (route.VehicleId, $"new route: {route.Explanation}");
        return null;
    }

    /// <summary>Why a vehicle is stopped or landed away from a landing site; empty if it is not.</summary>
    public static string Of(Command command) =>
        command.Reason switch
        {
            StopReason.NoLandingSite => "no landing site can be reached, so it lands at the nearest allowed point",
            StopReason.OutOfEnergy => "its energy would not last to any landing site, so it lands where it is",
            StopReason.UnknownPosition when command.Kind == CommandKind.Hold =>
                "no path can be drawn until a sample says where it is",
            StopReason.UnknownPosition => "it has not said where it is and can wait no longer, so it lands there",
            StopReason.Expendable => "it is expendable, so it lands where it is",
            StopReason.GroundedInZone => "it is on the ground inside a zone, and may not take off",
            StopReason.GroundedElsewhere => "it is on the ground away from a landing site, and stays there",
            StopReason.EndOutOfReach => "its end cannot be reached safely, so it lands at this site",
            _ => "",
        };

    public static string Of(Cause cause) =>
        cause switch
        {
            { Reason: ReplanReason.Recharged, Deviation: { } found } => Invariant(
                $"recharged: expected {found.Expected:0.0}, measured {found.Measured:0.0}"
            ),
            { Reason: ReplanReason.LowEnergy, Deviation: { } found } => Invariant(
                $"low energy: going on needs {found.Expected:0.0}, measured {found.Measured:0.0}"
            ),
            { Reason: ReplanReason.LowEnergy } => "low energy: the next target is out of reach on this charge",
            { Reason: ReplanReason.Changed } => "the mission was changed",
            { Reason: ReplanReason.Learned } => "the costs were corrected from the hops flown",
            { Reason: ReplanReason.Guard } => "the guard refused a hop",
            { Reason: ReplanReason.Returning } => "nothing more to seek from here; making for a landing site",
            { Reason: ReplanReason.Shared } => "the targets were shared out anew",
            { Reason: ReplanReason.VehicleLost } => "a vehicle was lost",
            { Reason: ReplanReason.Transmitted } => "a transmission has arrived",
            { Reason: ReplanReason.Late } => "a vehicle is behind its timetable",
            { Reason: ReplanReason.Recharged } => "recharged; taking up the route again",
            { Reason: ReplanReason.EmergencyLanding } => "no landing site can be reached; leaving the zone to land",
            { Reason: ReplanReason.Located } => "a sample has said where it is",
            { Reason: ReplanReason.WaitedTooLong } => "it can wait in the air no longer; making for a landing site",
            { Deviation: { } found } => Invariant(
                $"deviation: expected {found.Expected:0.0}, measured {found.Measured:0.0}"
            ),
            { Reason: ReplanReason.Initial } => "first route",
            { Reason: ReplanReason.PathEnded } => "path ended",
            { Reason: ReplanReason.EdgeBlocked } => "edge blocked",
            _ => "the vehicle is not where its route had it",
        };

    public static string Of(MissionEvent.RouteUpdated update)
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
                or V1.ReplanReason.EdgeBlocked
                or V1.ReplanReason.EmergencyLanding
                or V1.ReplanReason.WaitedTooLong;
}
