using Replanner.Missions.Patrol;

namespace Replanner.Missions.Simulation;

/// <summary>What came of one simulated flight; for a fleet, of all its vehicles together.</summary>
internal readonly record struct FlightRecord(
    double Coverage,
    double Reward,
    bool Lost,
    int Hops,
    int Plannings,
    int Recharges,
    double EnergyFlown
)
{
    /// <summary>Until the last vehicle finished.</summary>
    public double Seconds { get; init; }

    public static FlightRecord Fly(
        MissionKind mission,
        IWorld world,
        Func<PlanRequest, MissionInput.Planned>? solve = null,
        Reality? reality = null
    )
    {
        var pilots = Pilots.For(mission, world, reality);
        var (last, hops, plannings, recharges) = (default(Turn), 0, 0, 0);
        foreach (var turn in Flight.Turns(mission, pilots, solve))
        {
            (last, plannings) = (turn, plannings + turn.PlanRequests.Count);
            hops += turn.Events is [MissionEvent.Arrived, ..] ? 1 : 0;
            recharges += turn.Events is [PatrolEvent.Recharged, ..] ? 1 : 0;
        }

        var (score, patrol) = (last!.State.Kind.Score, pilots.OfType<PatrolPilot>().ToList());
        var lost =
            patrol.Count > 0
                ? patrol.Exists(pilot => pilot.IsLost)
                : last.State.Vehicles.Any(vehicle => vehicle.Current.Outcome == Outcome.Lost);
        var coverage = score.Targets == 0 ? 1 : (double)score.Visited / score.Targets;
        return new FlightRecord(
            coverage,
            score.Reward,
            lost,
            hops,
            plannings,
            recharges,
            patrol.Sum(pilot => pilot.Battery.EnergyFlown)
        )
        {
            Seconds = last.Now,
        };
    }
}
