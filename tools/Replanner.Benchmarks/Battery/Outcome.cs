namespace Replanner.Benchmarks.Battery;

/// <summary>What came of one flight, by the aircraft's true state.</summary>
internal readonly record struct Outcome(
    double VisitedShare,
    int Batteries,
    bool IsHome,
    bool BrokeReserve,
    bool RanEmpty
)
{
    /// <summary>The hops that Replanner's planner proposed and its guard then refused before they began.</summary>
    public int Refusals { get; init; }

    public static Outcome Of(Site site, Aircraft aircraft, int visited) =>
        new(
            (double)visited / site.Targets.Length,
            aircraft.Batteries,
            IsHome: aircraft.Position.Length < 1 && !aircraft.IsEmpty,
            BrokeReserve: aircraft.LowestEnergy <= site.ReserveWh,
            aircraft.IsEmpty
        );
}
