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
        Turn? last = null;
        var hops = 0;
        var plannings = 0;
        var recharges = 0;
        foreach (var turn in Flight.Turns(mission, pilots, solve))
        {
            last = turn;
            plannings += turn.PlanRequests.Count;
            hops += turn.Events is [MissionEvent.Arrived, ..] ? 1 : 0;
            recharges += turn.Events is [MissionEvent.Recharged, ..] ? 1 : 0;
        }

        var score = last!.State.Kind.Score;
        var coverage = score.Targets == 0 ? 1 : (double)score.Visited / score.Targets;
        var lost = pilots.Any(pilot => pilot.IsLost);
        var energyFlown = pilots.Sum(pilot => pilot.Battery?.EnergyFlown ?? 0);
        return new FlightRecord(coverage, score.Reward, lost, hops, plannings, recharges, energyFlown)
        {
            Seconds = last.Now,
        };
    }
}
