using System.Collections.Immutable;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>The power of level flight as a function of the airspeed.</summary>
/// <param name="Points">By rising airspeed; none for a usual multicopter's shape, in no particular unit.</param>
internal sealed record PowerCurve(ImmutableArray<(double Airspeed, double Power)> Points)
{
    // The drag of a multicopter's frame takes power by the cube of the airspeed: this share of a hover's at this speed.
    private const double UsualDragShare = 0.1;
    private const double UsualDragSpeed = 10;

    public static PowerCurve Usual { get; } = new([]);

    public double Least => Points.IsEmpty ? 1 : Points.Min(point => point.Power);

    public double At(double airspeed)
    {
        if (Points.IsEmpty)
        {
            var ratio = airspeed / UsualDragSpeed;
            return 1 + UsualDragShare * ratio * ratio * ratio;
        }
        if (airspeed <= Points[0].Airspeed)
            return Points[0].Power;

        var next = 1;
        while (next < Points.Length - 1 && Points[next].Airspeed < airspeed)
            next++;
        var low = Points[next - 1];
        var high = Points[next];
        var power = double.Lerp(low.Power, high.Power, (airspeed - low.Airspeed) / (high.Airspeed - low.Airspeed));
        return airspeed > high.Airspeed ? Math.Max(high.Power, power) : power;
    }
}
