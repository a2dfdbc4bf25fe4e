using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Api;

/// <summary>Reads a vehicle's energy model, and fills in what it leaves out.</summary>
internal static class EnergyModelReader
{
    private const double MinSpeedMps = 0.01;
    private const double MaxSpeedMps = 1000;
    private const double MaxWindUncertaintyMps = 100;
    private const double MinAccelerationMps2 = 0.01;
    private const double MaxAccelerationMps2 = 100;
    private const int MostPowerPoints = 50;

    // The greatest airspeed, unless it is given: so much above the cruise speed, and at least the second.
    private const double UsualSpeedInHandMps = 5;
    private const double UsualMostAirspeedMps = 15;

    // Watts are Wh/km times km/h.
    private const double KmhPerMps = 3.6;

    public static EnergyModel Read(V1.EnergyModel model, bool isFreeFlight)
    {
        var speed = model.HasCruiseSpeedMps
            ? ReadSpeed(model.CruiseSpeedMps, "cruiseSpeedMps")
            : EnergyModel.DefaultSpeed;
        var curve = ReadCurve(model);
        var whPerKm = ReadWhPerKm(model, speed, curve, isFreeFlight);
        var cruiseWatts = whPerKm * KmhPerMps * speed;
        var usualHoverWatts = curve.Points.IsEmpty ? cruiseWatts : cruiseWatts * curve.At(0) / curve.At(speed);
        return new EnergyModel(whPerKm, Require.Between(model.Uncertainty, 0, 1, "uncertainty"))
        {
            Speed = speed,
            Power = curve.Points.IsEmpty ? null : curve,
            OverGround = ReadHold(model, speed, curve),
            StopSeconds = model.HasAccelerationMps2
                ? speed
                    / Require.Between(
                        model.AccelerationMps2,
                        MinAccelerationMps2,
                        MaxAccelerationMps2,
                        "accelerationMps2"
                    )
                : 0,
            ClimbWhPerMetre = Require.NonNegative(model.ClimbWhPerM, "climbWhPerM"),
            HoverWatts = model.HasHoverPowerW ? Require.NonNegative(model.HoverPowerW, "hoverPowerW") : usualHoverWatts,
            TakeOffWh = Require.NonNegative(model.TakeOffWh, "takeOffWh"),
            LandingWh = Require.NonNegative(model.LandingWh, "landingWh"),
            RechargeSeconds = Require.NonNegative(model.RechargeSeconds, "rechargeSeconds"),
            SharedUncertainty = Require.Between(model.SharedUncertainty, 0, 1, "sharedUncertainty"),
            WindUncertainty = Require.Between(model.WindUncertaintyMps, 0, MaxWindUncertaintyMps, "windUncertaintyMps"),
        };
    }

    public static double ReadSpeed(double metresPerSecond, string field) =>
        Require.Between(metresPerSecond, MinSpeedMps, MaxSpeedMps, field);

    private static double ReadWhPerKm(V1.EnergyModel model, double speed, PowerCurve curve, bool isFreeFlight)
    {
        var watts = Require.NonNegative(model.CruisePowerW, "cruisePowerW");
        if (watts > 0 && model.WhPerKm != 0)
            throw new InvalidInputException("cruisePowerW", "give this or whPerKm, not both");
        if (watts == 0 && model.WhPerKm == 0 && !curve.Points.IsEmpty)
            watts = curve.At(speed);
        if (watts > 0)
            return watts / (KmhPerMps * speed);

        // Edges state their own costs.
        return isFreeFlight ? Require.Positive(model.WhPerKm, "whPerKm") : 0;
    }

    private static PowerCurve ReadCurve(V1.EnergyModel model)
    {
        var given = model.PowerCurve;
        if (given.Count == 0)
            return PowerCurve.Usual;
        if (given.Count is 1 or > MostPowerPoints)
            throw new InvalidInputException("powerCurve", $"takes 2 to {MostPowerPoints} points, not {given.Count}");

        (double, double) ReadPoint(V1.PowerPoint point, int index)
        {
            var airspeed = Require.Between(point.AirspeedMps, 0, MaxSpeedMps, "airspeedMps");
            if (index > 0 && airspeed <= given[index - 1].AirspeedMps)
                throw new InvalidInputException("airspeedMps", "must be above that of the point before");
            return (airspeed, Require.Positive(point.PowerW, "powerW"));
        }
        return new PowerCurve([.. Fields.Each("powerCurve", given, ReadPoint)]);
    }

    private static GroundSpeedHold? ReadHold(V1.EnergyModel model, double speed, PowerCurve curve)
    {
        if (!Enum.IsDefined(model.SpeedHeld))
            throw new InvalidInputException("speedHeld", "must be SPEED_HELD_AIR or SPEED_HELD_GROUND");
        var mostAirspeed = model.HasMaxAirspeedMps
            ? Require.Between(model.MaxAirspeedMps, speed, MaxSpeedMps, "maxAirspeedMps")
            : Math.Max(UsualMostAirspeedMps, speed + UsualSpeedInHandMps);
        return model.SpeedHeld == V1.SpeedHeld.Ground ? new GroundSpeedHold(mostAirspeed, curve) : null;
    }
}
