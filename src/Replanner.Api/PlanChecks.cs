using System.Collections.Immutable;
using Replanner.Planning.Assignment;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;
using static System.FormattableString;

namespace Replanner.Api;

/// <summary>Judges anyone's plan for a mission: first that it names the mission's own vehicles and nodes, and then by the kind's checker.</summary>
internal static class PlanChecks
{
    // Checkers measure areas roughly, and other tools round what they print.
    private const double Tolerance = 1e-4;

    public static V1.PlanCheck Check(this MissionDefinition definition, V1.Plan plan)
    {
        var (check, vehicles) = (new V1.PlanCheck(), definition.Mission.VehicleIds.ToList());
        check.Violations.Add(
            plan.Routes.CountBy(route => route.VehicleId)
                .Where(same => same.Value > 1)
                .Select(same => $"{same.Key}: has {same.Value} routes")
        );
        check.Violations.Add(
            plan.Routes.Select(route => route.VehicleId)
                .Concat(plan.OptionIds)
                .Except(vehicles)
                .Select(id => $"there is no vehicle or option {Fields.Quote(id)}")
        );
        check.Violations.Add(
            plan.Routes.SelectMany(route => route.Steps)
                .SelectMany(step => WatchedAt(step).Append(step.NodeId))
                .Distinct()
                .Where(id => definition.FindNode(id) < 0)
                .Select(id => $"there is no node {Fields.Quote(id)}")
        );
        if (check.Violations.Count > 0)
            return check;

        var given = plan.Routes.ToDictionary(route => route.VehicleId);
        var chosen = plan.OptionIds.ToHashSet();
        ImmutableArray<ImmutableArray<Step>> routes = definition.Problem is OptionProblem options
            ? [.. vehicles.Select((id, option) => chosen.Contains(id) ? options.RouteOf(option) : [])]
            :
            [
                .. vehicles.Select(id =>
                    (given.GetValueOrDefault(id)?.Steps ?? [])
                        .SelectMany(step => Read(step, definition))
                        .ToImmutableArray()
                ),
            ];
        var judgement = definition.Problem?.Check(routes)
            ?? PatrolChecker.Check(
                definition.Patrol.Problem,
                routes.Select(route => route.Select(step => step.Node).ToArray())
            );
        check.Objective = judgement.Objective;
        check.Violations.Add(judgement.Violations);
        if (definition.Problem is AssignmentProblem)
        {
            var accounted = plan
                .Routes.SelectMany(route => route.Steps)
                .SelectMany(WatchedAt)
                .Concat(plan.LeftOut.Select(site => site.NodeId));
            check.Violations.Add(
                definition
                    .Spec.Assignment.Sites.Select(site => site.Id)
                    .Except(accounted)
                    .Select(id => $"{id} is neither watched nor named as left out")
            );
        }
        if (!(Math.Abs(plan.Objective - judgement.Objective) <= Tolerance * Math.Max(1, Math.Abs(judgement.Objective))))
        {
            check.Violations.Add(
                Invariant($"its objective is given as {plan.Objective:0.######}, and is {judgement.Objective:0.######}")
            );
        }

        return check;
    }

    private static IEnumerable<string> WatchedAt(V1.RouteStep step) =>
        step.Orbit?.Watches.Select(watch => watch.SiteId) ?? [];

    private static IEnumerable<Step> Read(V1.RouteStep step, MissionDefinition definition)
    {
        yield return new Step(
            definition.FindNode(step.NodeId),
            Orbit: step.Orbit is not { } orbit
                ? null
                : new Orbit(
                    orbit.DepartSeconds,
                    orbit.ArriveSeconds,
                    orbit.LeaveSeconds,
                    [
                        .. orbit.Watches.Select(watch => new Watch(
                            definition.FindNode(watch.SiteId),
                            watch.FromSeconds,
                            watch.UntilSeconds
                        )),
                    ]
                )
        );
        if (step.Transmit)
            yield return new Step(definition.FindNode(step.NodeId), Transmit: true);
    }
}
