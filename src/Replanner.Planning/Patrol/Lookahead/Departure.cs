namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>How a vehicle sets out on a sortie.</summary>
/// <param name="LapEnergy">What it spends on laps first.</param>
/// <param name="Wanted">The energy that it laps for; 0 if it does not.</param>
/// <param name="Charge">What it then has.</param>
internal readonly record struct Departure(double LapEnergy, double Wanted, Charge Charge)
{
    /// <summary>The departure that makes a sortie routine, or null if it needs luck whatever the laps.</summary>
    public static Departure? Routine(Outlook outlook, Station? station, in Charge charge, in Load load)
    {
        if (charge.Shortfall(load, outlook.Deviations) + outlook.Rounding < 0)
            return new Departure(0, 0, charge);
        return station is { Lap.Length: > 0 } && outlook.Covers(outlook.Full, load)
            ? After(station, charge, load.Need(outlook.Deviations) + 2 * outlook.Rounding)
            : null;
    }

    /// <summary>With a full battery if laps can bring one, else with what it has.</summary>
    public static Departure Fullest(Station? station, in Charge charge) =>
        station is { Lap.Length: > 0 } && charge.Least < station.Full
            ? After(station, charge, station.Full)
            : new Departure(0, 0, charge);

    private static Departure After(Station station, in Charge charge, double wanted)
    {
        var laps = station.LapsTo(wanted, charge);
        var mean = Math.Clamp(charge.Mean + laps * station.GainPerLap, Math.Min(wanted, station.Full), station.Full);
        var deviation = Math.Min(Math.Sqrt(charge.Variance), (station.Full - wanted) / 4);
        return new Departure(
            laps * station.LapCost,
            wanted,
            new Charge(mean, Math.Min(mean, Math.Max(wanted, charge.Least)), deviation * deviation)
        );
    }
}
