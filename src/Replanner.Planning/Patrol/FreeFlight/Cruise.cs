namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>
/// How a vehicle meets a wind. Courses are unit vectors, and factors are over the figures for still air.
/// </summary>
/// <param name="Speed">The metres a second that it keeps.</param>
/// <param name="OverGround">Null if it keeps that speed through the air.</param>
internal readonly record struct Cruise(double Speed, GroundSpeedHold? OverGround = null)
{
    // With w the wind and v the airspeed, a round trip costs 1 / (1 - w² / v²) as much along the wind, and the square
    // root of that across it. The exponent lies midway; the cap on w² / v² keeps the cost finite.
    private const double RoundTripExponent = 0.75;
    private const double MaxSquaredWindShare = 0.9;

    public double MostAirspeed => OverGround?.MostAirspeed ?? Speed;

    /// <summary>The same vehicle at another speed; at its own for 0.</summary>
    public Cruise At(double speed)
    {
        if (speed == 0)
            return this;
        return new Cruise(
            speed,
            OverGround?.MostAirspeed < speed ? OverGround with { MostAirspeed = speed } : OverGround
        );
    }

    public double TimeFactor(Wind wind, double east, double north)
    {
        if (OverGround is { } hold && AirspeedNeeded(wind, east, north) <= hold.MostAirspeed)
            return 1;
        return wind.Slowing(east, north, MostAirspeed) * (Speed / MostAirspeed);
    }

    public double CostFactor(Wind wind, double east, double north)
    {
        if (OverGround is not { } hold)
            return wind.Slowing(east, north, Speed);
        var airspeed = Math.Min(hold.MostAirspeed, AirspeedNeeded(wind, east, north));
        return TimeFactor(wind, east, north) * hold.Power.At(airspeed) / hold.Power.At(Speed);
    }

    /// <summary>No course has a lower one.</summary>
    public double LeastCostFactor(Wind wind) =>
        OverGround is { } hold ? hold.Power.Least / hold.Power.At(Speed) : Speed / (Speed + wind.Speed);

    /// <summary>That of a flight out and back, straight along the wind.</summary>
    public double RoundTripFactorAlong(double windSpeed)
    {
        var wind = new Wind(East: windSpeed, North: 0);
        return (CostFactor(wind, 1, 0) + CostFactor(wind, -1, 0)) / 2;
    }

    /// <summary>The logarithm of that of a flight out and back, in no particular direction.</summary>
    public double LogRoundTripFactor(Wind wind)
    {
        if (OverGround is null)
            return -RoundTripExponent * Math.Log(1 - Math.Min(MaxSquaredWindShare, Math.Pow(wind.Speed / Speed, 2)));
        var across = CostFactor(new Wind(East: wind.Speed, North: 0), 0, 1);
        return Math.Log((RoundTripFactorAlong(wind.Speed) + across) / 2);
    }

    private double AirspeedNeeded(Wind wind, double east, double north)
    {
        var airEast = Speed * east - wind.East;
        var airNorth = Speed * north - wind.North;
        return Math.Sqrt(airEast * airEast + airNorth * airNorth);
    }
}

/// <summary>What keeping a speed over the ground takes.</summary>
/// <param name="MostAirspeed">Where more would be needed, the vehicle keeps this and is slower.</param>
/// <param name="Power">Only its shape counts.</param>
internal sealed record GroundSpeedHold(double MostAirspeed, PowerCurve Power);
