using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>Judges a finished mission's account of its targets against where the vehicles really were.</summary>
internal sealed class VisitRules(World world, List<Vehicle> vehicles, MissionStatus status, IReadOnlyList<Event> events)
{
    private readonly List<VehicleArrived> _visits =
    [
        .. events.Select(happened => happened.VehicleArrived).Where(arrived => arrived is { VisitedTarget: true }),
    ];

    public void Judge(bool mayCostTargets, bool hasPlannerFailed)
    {
        RequireNone(Rule.NothingIsVisitedTwice, Repeated(_visits.Select(visit => visit.NodeId)), "visited twice");
        RequireNone(Rule.NothingIsVisitedTwice, Repeated(status.VisitedNodeIds), "twice in the status");
        JudgeReality();
        JudgeStatus();

        var unvisited = world.Targets.Except(status.VisitedNodeIds).ToList();
        var explained = status.LeftOut.Where(target => target.Reason.Length > 0).Select(target => target.NodeId);
        RequireNone(Rule.NothingIsForgotten, unvisited.Except(explained), "neither visited nor left out with a reason");

        // A recon may rightly find a node not worth its risk.
        if (world.IsAmple && !mayCostTargets && world.Spec.Recon is null)
        {
            var rule = hasPlannerFailed ? Rule.FleetOutlivesPlannerFailure : Rule.AmpleMissionVisitsAll;
            RequireNone(rule, unvisited, "not visited, though within range");
        }
    }

    private static IEnumerable<string> Repeated(IEnumerable<string> ids) =>
        ids.CountBy(id => id).Where(count => count.Value > 1).Select(count => count.Key);

    private static void RequireNone(Rule rule, IEnumerable<string> ids, string fault) =>
        rule.Require(!ids.Any(), $"{fault}: {string.Join(" ", ids)}");

    private void JudgeReality()
    {
        foreach (var vehicle in vehicles)
        {
            var claimed = _visits.Where(visit => visit.VehicleId == vehicle.Id).SelectMany(NodesOf);
            RequireNone(Rule.VisitsAreReal, claimed.Except(vehicle.Reached), $"{vehicle.Id} was never at");
        }
        var reached = vehicles.SelectMany(vehicle => vehicle.Reached);
        RequireNone(Rule.VisitsAreReal, status.VisitedNodeIds.Except(reached), "nobody was ever at");
    }

    private void JudgeStatus()
    {
        const Rule Agrees = Rule.StatusAgreesWithEvents;
        var finished = events[^1].MissionFinished;
        Agrees.Require(status.Phase == MissionPhase.Finished, $"the phase is {status.Phase} after the last event");
        Agrees.Require(status.Outcome == finished.Outcome, $"the outcomes are {status.Outcome} and {finished.Outcome}");
        Agrees.Require(status.LastSequence == events[^1].Sequence, "the status is not that of the last event");
        Agrees.Require(status.VisitedNodeIds.Count == finished.VisitedCount, "the counts of visits differ");
        var leftOut = status.LeftOut.Select(target => target.NodeId);
        RequireNone(Agrees, leftOut.Intersect(status.VisitedNodeIds), "both visited and left out");

        // A recon's node counts only once its information has been received, which no arrival tells.
        if (world.Spec.Recon is not null)
            return;
        var announced = _visits.SelectMany(NodesOf).Where(IsCounted).ToList();
        var listed = status.VisitedNodeIds.Where(IsCounted).ToList();
        RequireNone(Agrees, announced.Except(listed), "visited by the events, and not by the status");
        RequireNone(Agrees, listed.Except(announced), "visited by the status, and not by the events");
    }

    /// <summary>A grid's station may count as covered with no arrival, and a leg's turns do not count.</summary>
    private bool IsCounted(string id) =>
        world.Targets.Count > 0 ? world.Targets.Contains(id) : !world.Depots.ContainsKey(id);

    /// <summary>An arrival at either end of a leg claims the whole of it.</summary>
    private IEnumerable<string> NodesOf(VehicleArrived visit) =>
        world.Spec.Patrol?.Legs.FirstOrDefault(leg => leg.NodeIds.Contains(visit.NodeId))?.NodeIds ?? [visit.NodeId];
}
