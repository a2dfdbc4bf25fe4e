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

    public static Takeoff Begun { get; } = new();

    /// <summary>Whether a hop is too short for a sample to have been due after the gauge had settled.</summary>
    public static bool IsAllOf(FlightPath hop, TravelModel model) =>
        hop.Cost.Mean < 2 * SettlingCharge * model.Capacity;
}
