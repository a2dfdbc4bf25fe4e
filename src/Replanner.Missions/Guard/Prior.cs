using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>What is believed before take-off.</summary>
/// <param name="Deviation">The standard deviation of the logarithm of the factor on all costs.</param>
/// <param name="WindDeviation">That of each component of the wind.</param>
/// <param name="Forecast">The wind that the mission states.</param>
/// <param name="Cruise">How the vehicle meets a wind.</param>
internal sealed record Prior(double Deviation, double WindDeviation, Wind Forecast, Cruise Cruise)
{
    private const double MaxWindShareOfAirspeed = 0.9;

    public double MostWind => MaxWindShareOfAirspeed * Cruise.MostAirspeed;

    /// <summary>The wind that is off the forecast by so many deviations, as far as the vehicle can fly in it.</summary>
    public Wind WindAt(double eastDeviations, double northDeviations)
    {
        var wind = new Wind(
            Forecast.East + eastDeviations * WindDeviation,
            Forecast.North + northDeviations * WindDeviation
        );
        var most = Math.Max(Forecast.Speed, MostWind);
        return wind.Speed > most ? Wind.From(wind.FromDeg, most) : wind;
    }

    /// <summary>The logarithm of a wind's relative chance.</summary>
    public double LogChanceOf(Wind wind)
    {
        var east = wind.East - Forecast.East;
        var north = wind.North - Forecast.North;
        return WindDeviation == 0 ? 0 : -0.5 * (east * east + north * north) / (WindDeviation * WindDeviation);
    }
}
