using Replanner.Missions.Guard;

namespace Replanner.Missions.Execution;

/// <summary>
/// A gauge that goes by the voltage falls by a fifth as soon as the motors run. So a hop from the ground teaches only
/// from a sample that comes after that.
/// </summary>
/// <param name="Settled">That sample, once it has come.</param>
internal sealed record Takeoff(Fix? Settled = null)
{
    /// <summary>The share of a charge that is flown before the gauge is taken to have settled.</summary>
    public const double SettlingCharge = 0.03;

    // A loss of less than this share of a charge may be a headwind's.
    private const double LeastFall = 0.08;

    public static Takeoff Begun { get; } = new();

    /// <summary>What a gauge has lost by the time that it has settled, beyond the cost of the way flown.</summary>
    public static double FallOf(double spent, double flown, TravelModel model) =>
        spent - flown >= LeastFall * model.Capacity ? spent - flown : 0;

    /// <summary>Whether a hop is too short for a sample to have been due after the gauge had settled.</summary>
    public static bool IsAllOf(FlightPath hop, TravelModel model) =>
        hop.Cost.Mean < 2 * SettlingCharge * model.Capacity;
}
