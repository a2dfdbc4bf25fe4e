using System.Globalization;
using Replanner.Api;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Import;

/// <summary>
/// What an imported vehicle spends besides cruising, unless flags say. It is reckoned in seconds of hovering, so that
/// it suits an aircraft of any size.
/// </summary>
internal static class AssumedManoeuvres
{
    // Spooling up and lifting off; and coming down from 30 m, most of it at 1.5 m/s and the last metres slowly.
    private const double TakeOffSeconds = 8;
    private const double LandingSeconds = 25;

    // Lifting a kilogram by a metre takes 9.8 J, or 16 through a drive of 60 % efficiency. It hovers on about 130 W.
    private const double ClimbSecondsPerMetre = 0.125;

    private const double AccelerationMps2 = 3;

    /// <param name="model">With the flags applied; is changed.</param>
    /// <param name="flight">What the files say of the vehicle.</param>
    /// <param name="options">The flags.</param>
    /// <returns>What was assumed, as flags.</returns>
    public static List<string> AddTo(EnergyModel model, DraftFlight flight, ImportOptions options)
    {
        var held = flight.SpeedHeld;
        var stated = Fields.Under("energyModel", () => EnergyModelReader.Read(model, isFreeFlight: true));
        double CostOf(double seconds) =>
            stated.HoverWatts > 0 ? stated.HoverCost(seconds) : stated.CruiseCost(stated.Speed * seconds);

        var assumed = new List<string>();
        void Assume(string flag, double value, Action<double> set)
        {
            if (options.Gives(flag))
                return;
            var rounded = double.Parse(Invariant($"{value:G3}"), CultureInfo.InvariantCulture);
            set(rounded);
            assumed.Add(Invariant($"{flag} {rounded}"));
        }

        if (held != SpeedHeld.Unspecified && !options.Gives("--speed-held"))
        {
            model.SpeedHeld = held;
            assumed.Add(held == SpeedHeld.Ground ? "--speed-held ground" : "--speed-held air");
        }
        Assume("--take-off-wh", CostOf(TakeOffSeconds), value => model.TakeOffWh = value);

        // An approach may begin on the far side of the landing, so it may have to be flown out as well.
        var approach = stated.CruiseCost(2 * flight.ApproachMetres);
        Assume("--landing-wh", CostOf(LandingSeconds) + approach, value => model.LandingWh = value);
        Assume("--climb-wh-per-m", CostOf(ClimbSecondsPerMetre), value => model.ClimbWhPerM = value);

        // A plane does not stop at its waypoints.
        if (model.SpeedHeld != SpeedHeld.Air)
            Assume("--acceleration", AccelerationMps2, value => model.AccelerationMps2 = value);
        return assumed;
    }
}
