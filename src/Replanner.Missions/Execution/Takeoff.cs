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
}
