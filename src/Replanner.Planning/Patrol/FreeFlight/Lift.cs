namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>The climb from low work to the height of transit, and the descent to the next, both straight.</summary>
/// <param name="Up">Metres at the hop's start.</param>
/// <param name="Down">Metres at its entry.</param>
/// <param name="Extra">The metres climbed beyond the difference in height of those two.</param>
internal readonly record struct Lift(double Up, double Down, double Extra)
{
    // The defaults of ArduCopter. PX4 climbs a little faster.
    private const double ClimbMps = 2.5;
    private const double DescentMps = 1.5;

    public double Seconds => Up / ClimbMps + Down / DescentMps;

    public double CostBy(EnergyModel model) => Extra * model.ClimbWhPerMetre + model.HoverCost(Seconds);
}
