using System.Collections.Immutable;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>
/// How a patrol is likely to go, from flying it in drains and winds that span its stated uncertainty.
/// </summary>
/// <param name="Days">How many such conditions it rests on.</param>
/// <param name="FinishProbability">The chance that every target is visited.</param>
/// <param name="Batteries">So many are enough on nine days in ten, the first included.</param>
/// <param name="Chances">By target, the chance of a visit.</param>
internal sealed record PatrolForecast(
    int Days,
    double FinishProbability,
    int Batteries,
    ImmutableDictionary<int, double> Chances
)
{
    // The days times the targets are kept within the first, which takes a second or two.
    private const int MostTargetsFlown = 2500;
    private const int MostDays = 50;
    private const int FewestDays = 10;

    private const double ShareWithEnoughBatteries = 0.9;

    // Days are flown from the hardest on. Once so many in a row visit all, those stand for the easier ones.
    private const int FullDaysInARow = 6;

    // For ranking the days, a target's round trip stands for the mission's; of so many targets.
    private const int TargetsRanked = 8;

    public double ExpectedVisits => Chances.Values.Sum();

    /// <summary>
    /// Whether a mission has conditions that differ from day to day, and is small enough to fly often.
    /// </summary>
    public static bool AppliesTo(PatrolMission mission) =>
        mission is { IsFleet: false, Score.Targets: > 0 }
        && mission.GuardOf(0).Model is { TurnsAnywhere: true, IsGuarded: true }
        && mission.VehicleAtStart(0).Belief.IsLearning
        && DaysFor(mission) >= FewestDays;

    /// <summary>Null if the deadline comes first.</summary>
    /// <param name="mission">Before its start.</param>
    /// <param name="planned">A route at mean costs, which each flight's first search begins with.</param>
    /// <param name="deadline">For all the flights.</param>
    public static PatrolForecast? For(PatrolMission mission, ImmutableArray<RouteStep> planned, Deadline deadline)
    {
        var days = HardestFirst(mission);
        var flights = new List<Flown>();
        foreach (var (index, day) in days.Index())
        {
            var isRestEasy =
                flights.Count >= FullDaysInARow && flights[^FullDaysInARow..].TrueForAll(flight => flight.IsFull);
            var world = new SeededWorld(SeededRandom.Derive(mission.Seed, index));
            var flown = isRestEasy ? flights[^FullDaysInARow] : Fly(mission, planned, day, world, deadline);
            if (flown is null)
                return null;
            flights.Add(flown);
        }

        var batteries = flights.Select(flight => flight.Batteries).Order().ToList();
        double ChanceOf(int target) => flights.Average(flight => flight.Visited.Contains(target) ? 1.0 : 0);
        return new PatrolForecast(
            days.Count,
            flights.Average(flight => flight.IsFull ? 1.0 : 0),
            batteries[(int)Math.Ceiling(ShareWithEnoughBatteries * days.Count) - 1],
            mission.Targets.Sought.ToImmutableDictionary(target => target, ChanceOf)
        );
    }

    private static int DaysFor(PatrolMission mission) => Math.Min(MostDays, MostTargetsFlown / mission.Score.Targets);

    private static List<Reality> HardestFirst(PatrolMission mission)
    {
        var start = mission.VehicleAtStart(0);
        var model = mission.GuardOf(0).Model;
        var targets = mission.Targets.Sought;
        var roundTrips = targets
            .Chunk(Math.Max(1, targets.Count / TargetsRanked))
            .SelectMany(run => new[] { model.Between(start.Node, run[0]), model.Between(run[0], start.Node) });
        var exposure = model.ExposureOf(roundTrips.OfType<Guard.FlightPath>());

        var prior = start.Belief.Prior;
        var days = Conditions
            .Spread(DaysFor(mission))
            .Select(day => new Reality { Drain = day.DrainBy(prior), Wind = day.WindBy(prior) });
        return [.. days.OrderByDescending(day => day.Drain * exposure.CostIn(day.Wind!.Value))];
    }

    private static Flown? Fly(
        PatrolMission mission,
        ImmutableArray<RouteStep> planned,
        Reality day,
        IWorld world,
        Deadline deadline
    )
    {
        MissionInput.Planned Solve(PlanRequest request)
        {
            var asked = (PatrolPlanRequest)request;
            if (asked.IsFirst)
                asked = asked with { Situation = asked.Situation with { Previous = planned.AsMemory() } };
            return asked.Solve(deadline);
        }

        var batteries = 1;
        MissionKind latest = mission;
        foreach (var turn in Flight.Turns(mission, Pilots.For(mission, world, day), Solve))
        {
            if (deadline.HasPassed)
                return null;
            batteries += turn.Events.Count(happened => happened is MissionEvent.Recharged);
            latest = turn.State.Kind;
        }
        return new Flown([.. latest.Visited], latest.Score.Visited == latest.Score.Targets, batteries);
    }

    private sealed record Flown(HashSet<int> Visited, bool IsFull, int Batteries);
}
