using MathNet.Numerics.Distributions;

namespace Replanner.Benchmarks.Battery;

/// <summary>The drain and the wind of one flight, and the ways in which it may break the model.</summary>
/// <param name="Drain">Real costs over the stated ones.</param>
/// <param name="Wind">The air's velocity at take-off.</param>
internal sealed record Day(double Drain, Point Wind)
{
    // An aircraft that cannot make headway creeps, so that costs stay finite.
    private const double LeastGroundSpeedMps = 0.5;

    /// <summary>The standard deviation of each component of the gusts.</summary>
    public double GustMps { get; init; }

    public double WindTurnDegPerHour { get; init; }

    /// <summary>Whether the gauge goes by the voltage, and not by the energy.</summary>
    public bool HasBentGauge { get; init; }

    /// <summary>Whether its samples have times. The rules make no use of those.</summary>
    public bool SendsTimes { get; init; }

    /// <summary>Whether it reports the energy drawn, as measured from the current.</summary>
    public bool MeasuresCurrent { get; init; }

    /// <summary>
    /// If the aircraft measures the wind: the deviation of each component's error, which lasts all day.
    /// </summary>
    public double? WindErrorMps { get; init; }

    /// <summary>Drawn from the very uncertainties that the mission states.</summary>
    public static Day Draw(Random random) =>
        new(Math.Exp(Normal.Sample(random, 0, Site.DrainDeviation)), DrawWind(random, Site.WindDeviationMps));

    public static Point DrawWind(Random random, double deviation) =>
        new(Normal.Sample(random, 0, deviation), Normal.Sample(random, 0, deviation));

    /// <summary>At a constant airspeed, by the wind triangle.</summary>
    public static double GroundSpeed(Point way, Point wind)
    {
        var length = way.Length;
        var along = (wind.East * way.East + wind.North * way.North) / length;
        var across = (wind.East * way.North - wind.North * way.East) / length;
        var headway = Math.Sqrt(Math.Max(0, Site.SpeedMps * Site.SpeedMps - across * across));
        return Math.Max(LeastGroundSpeedMps, along + headway);
    }

    public static double StatedWh(double seconds) => seconds * Site.SpeedMps * Site.WhPerKm / 1000;

    /// <summary>What a straight way costs with mean luck, in the wind at take-off.</summary>
    public double CostOf(Point way) => way == default ? 0 : Drain * StatedWh(way.Length / GroundSpeed(way, Wind));
}
