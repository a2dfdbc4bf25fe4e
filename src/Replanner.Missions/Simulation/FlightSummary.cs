namespace Replanner.Missions.Simulation;

/// <summary>Many flights in a few figures.</summary>
internal sealed record FlightSummary(
    int Runs,
    Statistic Coverage,
    Statistic Reward,
    Statistic Lost,
    Statistic Hops,
    Statistic Plannings,
    Statistic Recharges,
    Statistic EnergyFlown
)
{
    /// <summary>Summarises the flights of one mission, or equally many of each of several.</summary>
    public static FlightSummary Of(params IReadOnlyCollection<FlightRecord[]> missions)
    {
        Statistic Mean(Func<FlightRecord, double> value) =>
            Statistic.OfMeans([.. missions.Select(flights => flights.Select(value).ToArray())]);
        var runs = missions.Sum(flights => flights.Length);
        return new FlightSummary(
            runs,
            Mean(flight => flight.Coverage),
            Mean(flight => flight.Reward),
            Statistic.OfShare(missions.Sum(flights => flights.Count(flight => flight.Lost)), runs),
            Mean(flight => flight.Hops),
            Mean(flight => flight.Plannings),
            Mean(flight => flight.Recharges),
            Mean(flight => flight.EnergyFlown)
        );
    }
}
