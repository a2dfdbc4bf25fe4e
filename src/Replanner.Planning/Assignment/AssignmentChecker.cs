using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using static System.FormattableString;

namespace Replanner.Planning.Assignment;

/// <summary>Judges timetables from the rules alone, sharing no arithmetic with the planners.</summary>
internal static class AssignmentChecker
{
    private const double Slack = 1e-3;

    public static Judgement Check(AssignmentProblem problem, ImmutableArray<ImmutableArray<Step>> routes)
    {
        var (violations, cost) = (new List<string>(), 0.0);
        foreach (
            var (id, frame, route) in problem
                .VehicleIds.Zip(problem.Vehicles, routes)
                .Where(vehicle => vehicle.Third.Length > 1)
        )
        {
            void Note(FormattableString violation) => violations.Add($"{id}: {Invariant(violation)}");
            if (route[0].Node != frame.Base || route[^1].Node != frame.Base)
                Note($"does not start and end at its base, {problem.NodeId(frame.Base)}");
            if (route.Skip(1).Any(step => step.Orbit is null))
            {
                Note($"has a step with no times");
                continue;
            }

            foreach (var (before, step) in route.Zip(route.Skip(1)))
            {
                var (place, orbit) = (problem.Places[step.Node], step.Orbit!);
                var needed = problem.Places[before.Node].Position.MetresTo(place.Position) / frame.Speed;
                if (
                    !(
                        orbit.Depart >= (before.Orbit?.Leave ?? 0) - Slack
                        && orbit.Arrive >= orbit.Depart + needed - Slack
                        && orbit.Leave >= orbit.Arrive - Slack
                    )
                )
                {
                    Note($"cannot keep its times at {place.Id}: the way there takes {needed:0} s");
                }

                foreach (var (site, watch) in orbit.Watches.Select(watch => (problem.Places[watch.Node], watch)))
                {
                    if (place.Windows.IsEmpty || site.Position.MetresTo(place.Position) > problem.SensorRadius + Slack)
                        Note($"cannot see {site.Id} from {place.Id}");
                    if (
                        !(
                            watch.From >= orbit.Arrive - Slack
                            && watch.Until <= orbit.Leave + Slack
                            && watch.Until - watch.From >= site.Dwell - Slack
                        )
                    )
                    {
                        Note($"does not stay for the {site.Dwell:0} s that {site.Id} needs");
                    }

                    if (
                        !site.Windows.Any(window =>
                            watch.From >= window.Open - Slack && watch.Until <= window.Close + Slack
                        )
                    )
                    {
                        Note(
                            $"watches {site.Id} from {watch.From:0} to {watch.Until:0} s, which is in none of its windows"
                        );
                    }
                }
            }
            var seconds = route[^1].Orbit!.Leave - route[1].Orbit!.Depart;
            if (seconds > frame.Endurance + Slack)
            {
                Note(
                    $"flies {seconds * frame.Speed / 1000:0.0} km, and its range is {frame.Endurance * frame.Speed / 1000:0.0}"
                );
            }

            cost += frame.FixedCost + frame.CostPerSecond * seconds;
        }
        return new Judgement(cost, violations);
    }
}
