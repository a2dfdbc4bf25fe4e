using System.Collections.Immutable;
using Replanner.Planning.Assignment;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;
using static System.FormattableString;

namespace Replanner.Api;

/// <summary>
/// Judges anyone's plan for a mission: first that it names the mission's own vehicles and nodes, and then by the kind's
/// checker.
/// </summary>
internal static class PlanChecks
{
    // Checkers measure areas roughly, and other tools round what they print.
    private const double Tolerance = 1e-4;

    public static V1.PlanCheck Check(this MissionDefinition definition, V1.Plan plan)
    {
        var check = new V1.PlanCheck();
        check.Violations.Add(NamingViolations(definition, plan));
        if (check.Violations.Count > 0)
            return check;

        var judgement = Judge(definition, ReadRoutes(definition, plan));
        check.Objective = judgement.Objective;
        check.Violations.Add(judgement.Violations);
        if (definition.Problem is AssignmentProblem)
        {
            foreach (var id in SitesUnaccountedFor(definition.Spec.Assignment, plan))
                check.Violations.Add($"{id} is neither watched nor named as left out");
        }
        if (!IsClose(plan.Objective, judgement.Objective))
        {
            check.Violations.Add(
                Invariant($"its objective is given as {plan.Objective:0.######}, and is {judgement.Objective:0.######}")
            );
        }

        return check;
    }

    private static IEnumerable<string> NamingViolations(MissionDefinition definition, V1.Plan plan)
    {
        foreach (var (id, count) in plan.Routes.CountBy(route => route.VehicleId))
        {
            if (count > 1)
                yield return $"{id}: has {count} routes";
        }

        var vehicleIds = plan.Routes.Select(route => route.VehicleId).Concat(plan.OptionIds);
        foreach (var id in vehicleIds.Except(definition.Mission.VehicleIds))
            yield return $"there is no vehicle or option {Fields.Quote(id)}";

        var nodeIds = StepsOf(plan).SelectMany(step => WatchedAt(step).Append(step.NodeId));
        foreach (var id in nodeIds.Distinct())
        {
            if (definition.FindNode(id) < 0)
                yield return $"there is no node {Fields.Quote(id)}";
        }
    }

    /// <summary>One route for each of the mission's vehicles or options; empty for those that the plan omits.</summary>
    private static ImmutableArray<ImmutableArray<Step>> ReadRoutes(MissionDefinition definition, V1.Plan plan)
    {
        var ids = definition.Mission.VehicleIds;
        if (definition.Problem is OptionProblem options)
        {
            var chosen = plan.OptionIds.ToHashSet();
            return [.. ids.Select((id, option) => chosen.Contains(id) ? options.RouteOf(option) : [])];
        }

        var given = plan.Routes.ToDictionary(route => route.VehicleId);
        return [.. ids.Select(id => given.TryGetValue(id, out var route) ? ReadRoute(route, definition) : [])];
    }

    private static ImmutableArray<Step> ReadRoute(V1.Route route, MissionDefinition definition)
    {
        var steps = new List<Step>();
        foreach (var step in route.Steps)
        {
            var node = definition.FindNode(step.NodeId);
            steps.Add(new Step(node, Orbit: ReadOrbit(step, definition)));

            // In the model a transmission is a step of its own.
            if (step.Transmit)
                steps.Add(new Step(node, Transmit: true));
        }
        return [.. steps];
    }

    private static Orbit? ReadOrbit(V1.RouteStep step, MissionDefinition definition)
    {
        if (step.Orbit is not { } orbit)
            return null;
        var watches = orbit.Watches.Select(watch => new Watch(
            definition.FindNode(watch.SiteId),
            watch.FromSeconds,
            watch.UntilSeconds
        ));
        return new Orbit(orbit.DepartSeconds, orbit.ArriveSeconds, orbit.LeaveSeconds, [.. watches]);
    }

    private static Judgement Judge(MissionDefinition definition, ImmutableArray<ImmutableArray<Step>> routes)
    {
        if (definition.Problem is { } problem)
            return problem.Check(routes);
        var nodes = routes.Select(route => route.Select(step => step.Node).ToArray());
        return PatrolChecker.Check(definition.Patrol.Problem, nodes);
    }

    private static IEnumerable<string> SitesUnaccountedFor(V1.Assignment assignment, V1.Plan plan)
    {
        var watched = StepsOf(plan).SelectMany(WatchedAt);
        var leftOut = plan.LeftOut.Select(site => site.NodeId);
        return assignment.Sites.Select(site => site.Id).Except(watched.Concat(leftOut));
    }

    private static bool IsClose(double claimed, double actual) =>
        Math.Abs(claimed - actual) <= Tolerance * Math.Max(1, Math.Abs(actual));

    private static IEnumerable<V1.RouteStep> StepsOf(V1.Plan plan) => plan.Routes.SelectMany(route => route.Steps);

    private static IEnumerable<string> WatchedAt(V1.RouteStep step) =>
        step.Orbit?.Watches.Select(watch => watch.SiteId) ?? [];
}
