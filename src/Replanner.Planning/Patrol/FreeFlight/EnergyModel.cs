namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>A vehicle's costs in Wh, as its operator knows them.</summary>
/// <param name="WhPerKm">In still air.</param>
/// <param name="Uncertainty">The most by which one hop strays from its mean, as a share.</param>
internal sealed record EnergyModel(double WhPerKm, double Uncertainty)
{
    public const double DefaultSpeed = 10;

    private const double SecondsPerHour = 3600;
    private const double MetresPerKm = 1000;

    /// <summary>For a vehicle with no model, which still must tell a shorter way from a longer: costs are km.</summary>
    public static EnergyModel DistanceOnly { get; } = new(WhPerKm: 1, Uncertainty: 0);

    /// <summary>Metres a second in still air.</summary>
    public double Speed { get; init; } = DefaultSpeed;

    /// <summary>Null if that speed is kept through the air.</summary>
    public GroundSpeedHold? OverGround { get; init; }

    public Cruise Cruise => new(Speed, OverGround);

    /// <summary>Null if it is not stated how the power depends on the speed.</summary>
    public PowerCurve? Power { get; init; }

    /// <summary>The time that is lost by slowing to a stop and speeding up again.</summary>
    public double StopSeconds { get; init; }

    public double ClimbWhPerMetre { get; init; }

    public double HoverWatts { get; init; }

    public double TakeOffWh { get; init; }

    public double LandingWh { get; init; }

    public double RechargeSeconds { get; init; }

    public double SharedUncertainty { get; init; }

    public double WindUncertainty { get; init; }

    public double HoverCost(double seconds) => seconds * HoverWatts / SecondsPerHour;

    /// <summary>What a distance costs in still air.</summary>
    public double CruiseCost(double metres) => metres * WhPerKm / MetresPerKm;

    /// <summary>
    /// How many times dearer a distance is at another speed, in still air. With no stated curve the power is taken to
    /// stay the same when slower, as a multicopter's does, and a distance to be no cheaper when faster.
    /// </summary>
    public double CostFactorAt(double speed) =>
        Power is null ? Math.Max(1, Speed / speed) : Speed / speed * Power.At(speed) / Power.At(Speed);

    /// <summary>How long so much energy lasts in level flight.</summary>
    public double CruiseSeconds(double energy) => energy / WhPerKm * MetresPerKm / Speed;
}

/// <summary>The air's velocity, in metres a second.</summary>
internal readonly record struct Wind(double East, double North)
{
    // A vehicle that cannot make headway is treated as creeping, so that costs stay finite.
    private const double SlowestShare = 0.05;

    public double Speed => double.Hypot(East, North);

    public double FromDeg => (double.RadiansToDegrees(Math.Atan2(-East, -North)) + 360) % 360;

    public static Wind From(double degrees, double speed) =>
        new(-speed * Math.Sin(double.DegreesToRadians(degrees)), -speed * Math.Cos(double.DegreesToRadians(degrees)));

    /// <summary>
    /// How many times longer than in still air a course takes at a fixed airspeed, and so how many times more it
    /// costs. The course is a unit vector.
    /// </summary>
    public double Slowing(double east, double north, double airspeed)
    {
        var tailwind = East * east + North * north;
        var crosswind = East * north - North * east;
        var groundSpeed = tailwind + Math.Sqrt(Math.Max(0, airspeed * airspeed - crosswind * crosswind));
        return airspeed / Math.Max(SlowestShare * airspeed, groundSpeed);
    }
}

/// <summary>How costs differ from the model's: all by one factor, and in free flight by the wind.</summary>
internal readonly record struct Correction(double Factor, Wind Wind);
