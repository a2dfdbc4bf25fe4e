using System.Globalization;
using Replanner.Api;
using Replanner.V1;

namespace Replanner.Cli.Output;

/// <summary>Values as a person reads them.</summary>
internal static class Text
{
    private const int RouteNodesShown = 8;

    /// <summary>Users' text with nothing left in it that a terminal would act on.</summary>
    public static string Safe(string text) => UserText.Visible(text);

    public static string Energy(double energy) => energy.ToString("0.0", CultureInfo.InvariantCulture);

    public static string Number(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    public static string Chance(double chance) =>
        chance is > 0 and < 1e-6
            ? "below 0.0001 %"
            : (100 * chance).ToString("0.####", CultureInfo.InvariantCulture) + " %";

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>Hours, minutes and seconds from the start.</summary>
    public static string Time(double seconds) =>
        $"{(long)seconds / 3600}:{(long)seconds / 60 % 60:00}:{(long)seconds % 60:00}";

    public static string Figure(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public static string Route(IReadOnlyList<RouteStep> steps)
    {
        if (steps.Count <= RouteNodesShown)
            return Safe(string.Join(" > ", steps.Select(Of)));
        var start = string.Join(" > ", steps.Take(RouteNodesShown - 2).Select(Of));
        return Safe($"{start} > ... > {Of(steps[^1])} ({steps.Count - 1} hops)");
    }

    public static string Of(RouteStep step) => step.Transmit ? $"{step.NodeId} (send)" : Place(step.NodeId);

    /// <summary>A node's id, or words for the one destination that is no node.</summary>
    public static string Place(string nodeId) =>
        nodeId == Missions.Command.EmergencyLandingId ? "the nearest allowed point" : nodeId;

    /// <summary>What a kind of mission calls its targets, what it does to them, and what it gets for that.</summary>
    public static (string Noun, string Verb, string? Reward) TargetOf(MissionSpec spec) =>
        spec.ProblemCase switch
        {
            MissionSpec.ProblemOneofCase.Search => ("cell", "searched", "probability"),
            MissionSpec.ProblemOneofCase.Coverage => ("cell", "covered", "value"),
            MissionSpec.ProblemOneofCase.Recon => ("node", "reported", "information"),
            MissionSpec.ProblemOneofCase.Assignment => ("site", "watched", null),
            _ => ("target", "visited", "reward"),
        };

    public static string Achieved(MissionSpec spec, long visited, long targets, double reward)
    {
        var words = TargetOf(spec);
        var gain = words.Reward is null ? "" : $", {words.Reward} {Number(reward)}";
        return $"{visited} of {Count(targets, words.Noun)} {words.Verb}{gain}";
    }

    public static string Of(Outcome outcome) =>
        outcome switch
        {
            Outcome.Completed => "completed",
            Outcome.DeadEnd => "ended with targets out of reach",
            Outcome.Cancelled => "cancelled",
            Outcome.Found => "ended with a find",
            Outcome.Lost => "ended with the vehicle lost",
            Outcome.Stranded => "ended with no way to a landing site",
            _ => "finished",
        };

    public static string Of(MissionPhase phase, Outcome outcome) =>
        phase switch
        {
            MissionPhase.Waiting => "waiting for its vehicle",
            MissionPhase.Running => "running",
            MissionPhase.Cancelling => "cancelling",
            _ => Of(outcome),
        };

    public static string Of(VehiclePhase phase) =>
        phase switch
        {
            VehiclePhase.OnGround => "on the ground",
            VehiclePhase.InTransit => "in transit",
            VehiclePhase.Working => "working",
            VehiclePhase.Holding => "holding",
            VehiclePhase.Locating => "stopped until it says where it is",
            VehiclePhase.Returning => "making for a place to land",
            VehiclePhase.Recharging => "recharging",
            VehiclePhase.Done => "done",
            VehiclePhase.Lost => "lost",
            _ => "not known",
        };

    public static string Of(Command command) =>
        Safe(
            command switch
            {
                { GoTo.NodeId: Missions.Command.EmergencyLandingId } =>
                    "go to the nearest allowed point, for an emergency landing",
                { GoTo: { } goTo } => $"go to {goTo.NodeId}",
                { Recharge: { } recharge } => $"recharge at {recharge.NodeId}",
                { Finish.Reason: { Length: > 0 } reason } => $"finish: {reason}",
                { Finish: not null } => "finish",
                { Transmit: not null } => "transmit",
                { Hold.Reason: { Length: > 0 } reason } => $"hold: {reason}",
                _ => "hold",
            }
        );

    public static string Of(Change change) =>
        change.EditCase switch
        {
            Change.EditOneofCase.AddNode => $"added {change.AddNode.Node.Id}",
            Change.EditOneofCase.SetReward => $"{change.SetReward.NodeId} is worth {Number(change.SetReward.Reward)}",
            Change.EditOneofCase.RemoveTarget => $"removed target {change.RemoveTarget}",
            Change.EditOneofCase.CloseEdge => $"closed {change.CloseEdge.From} > {change.CloseEdge.To}",
            Change.EditOneofCase.OpenEdge => $"opened {change.OpenEdge.From} > {change.OpenEdge.To}",
            Change.EditOneofCase.CloseDepot => $"closed depot {change.CloseDepot}",
            Change.EditOneofCase.OpenDepot => $"opened depot {change.OpenDepot}",
            Change.EditOneofCase.AddZone => $"added a zone to stay {(change.AddZone.Exclusion ? "out of" : "in")}",
            Change.EditOneofCase.AddVehicle => $"added vehicle {change.AddVehicle.Id}",
            Change.EditOneofCase.DropVehicle => $"dropped vehicle {change.DropVehicle}",
            Change.EditOneofCase.SetMap => "a new map",
            Change.EditOneofCase.SetHorizon =>
                $"{Whose(change.SetHorizon.VehicleId)} has a horizon of {change.SetHorizon.Horizon}",
            Change.EditOneofCase.Found => $"a find in {change.Found}",
            Change.EditOneofCase.AddSensor => "added a sensor",
            Change.EditOneofCase.SetSurvival => $"{change.SetSurvival.From} > {change.SetSurvival.To} is survived with "
                + $"{Number(change.SetSurvival.Survival)}",
            Change.EditOneofCase.SetTransmitSuccess => $"sending from {change.SetTransmitSuccess.NodeId} succeeds with "
                + $"{Number(change.SetTransmitSuccess.TransmitSuccess)}",
            Change.EditOneofCase.AddSite => $"added {change.AddSite.Id}",
            Change.EditOneofCase.SetWindows => $"new windows for {change.SetWindows.SiteId}",
            _ => "an edit that this version does not know",
        };

    /// <summary>One line for each reason, naming its targets.</summary>
    public static IEnumerable<string> Of(IEnumerable<LeftOut> targets) =>
        targets
            .GroupBy(target => target.Reason, target => target.NodeId)
            .Select(group => Safe($"Left out: {string.Join(", ", group)}; {group.Key}."));

    private static string Whose(string vehicleId) => vehicleId.Length > 0 ? vehicleId : "every vehicle";
}
