using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol.FreeFlight;
using static System.FormattableString;

namespace Replanner.Planning.Assignment;

/// <summary>Judges timetables from the rules alone, sharing no arithmetic with the planners.</summary>
/// <remarks>Each rule is stated as what must hold, so that a time that is not a number breaks it.</remarks>
internal static class AssignmentChecker
{
    /// <summary>The rounding error allowed, in seconds or metres.</summary>
    private const double Slack = 1e-3;
    private const double MetresPerKm = 1000;

    public static Judgement Check(AssignmentProblem problem, ImmutableArray<ImmutableArray<Step>> routes)
    {
        List<string> violations = [];
        var cost = 0.0;
        foreach (var (vehicle, route) in routes.Index())
        {
            var id = problem.VehicleIds[vehicle];
            var airframe = problem.Vehicles[vehicle];
            void Note(FormattableString violation) => violations.Add($"{id}: {Invariant(violation)}");

            if (route.Length <= 1)
                continue;
            if (route[0].Node != airframe.Base || route[^1].Node != airframe.Base)
                Note($"does not start and end at its base, {problem.NodeId(airframe.Base)}");
            foreach (var violation in problem.Closed.Violations(route, problem.NodeId))
                Note($"{violation}");
            if (route.Skip(1).Any(step => step.Orbit is null))
            {
                Note($"has a step with no times");
                continue;
            }

            foreach (var (before, step) in route.Zip(route.Skip(1)))
            {
                CheckHop(problem, airframe, before, step, Note);
                foreach (var watch in step.Orbit!.Watches)
                    CheckWatch(problem, step, watch, Note);
            }

            var seconds = route[^1].Orbit!.Leave - route[1].Orbit!.Depart;
            if (seconds > airframe.Endurance + Slack)
            {
                var flownKm = seconds * airframe.Speed / MetresPerKm;
                var rangeKm = airframe.Endurance * airframe.Speed / MetresPerKm;
                Note($"flies {flownKm:0.0} km, and its range is {rangeKm:0.0}");
            }
            var batterySeconds = problem.BatterySeconds(vehicle);
            if (seconds > batterySeconds + Slack)
                Note($"is in the air for {seconds:0} s, and its battery can be trusted for {batterySeconds:0}");
            cost += airframe.FixedCost + airframe.CostPerSecond * seconds;
        }
        return new Judgement(cost, violations);
    }

    private static void CheckHop(
        AssignmentProblem problem,
        Airframe airframe,
        Step before,
        Step step,
        Action<FormattableString> note
    )
    {
        var place = problem.Places[step.Node];
        var orbit = step.Orbit!;
        if (MetresBetween(problem, before.Node, step.Node) is not { } metres)
        {
            // A step at a closed place has been named already.
            if (!problem.Closed.Contains(step.Node))
                note($"has no way within the fence from {problem.NodeId(before.Node)} to {place.Id}");
            return;
        }

        var travel = metres / airframe.Speed;
        var keepsTimes =
            orbit.Depart >= (before.Orbit?.Leave ?? 0) - Slack
            && orbit.Arrive >= orbit.Depart + travel - Slack
            && orbit.Leave >= orbit.Arrive - Slack;
        if (!keepsTimes)
            note($"cannot keep its times at {place.Id}: the way there takes {travel:0} s");
    }

    /// <summary>By the way round the zones; null if there is none.</summary>
    private static double? MetresBetween(AssignmentProblem problem, int from, int to)
    {
        if (problem.Ground is not { Ground.Airspace: not null } ground || from == to)
            return problem.Places[from].Position.MetresTo(problem.Places[to].Position);
        var way = new GroundPaths(ground.Ground, EnergyModel.DistanceOnly, ground.Stations).Between(from, to);
        return way?.Zip(way.Skip(1), (one, next) => one.MetresTo(next)).Sum();
    }

    private static void CheckWatch(AssignmentProblem problem, Step step, Watch watch, Action<FormattableString> note)
    {
        var centre = problem.Places[step.Node];
        var site = problem.Places[watch.Node];
        var orbit = step.Orbit!;

        var isAtBase = centre.Windows.IsEmpty;
        if (isAtBase || site.Position.MetresTo(centre.Position) > problem.SensorRadius + Slack)
            note($"cannot see {site.Id} from {centre.Id}");

        var isDuringOrbit = watch.From >= orbit.Arrive - Slack && watch.Until <= orbit.Leave + Slack;
        var isLongEnough = watch.Until - watch.From >= site.Dwell - Slack;
        if (!isDuringOrbit || !isLongEnough)
            note($"does not stay for the {site.Dwell:0} s that {site.Id} needs");

        if (!site.Windows.Any(window => watch.From >= window.Open - Slack && watch.Until <= window.Close + Slack))
            note($"watches {site.Id} from {watch.From:0} to {watch.Until:0} s, which is in none of its windows");
    }
}
