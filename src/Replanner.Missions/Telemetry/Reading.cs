using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Telemetry;

/// <summary>What one sample says. Anything that it does not say is null.</summary>
internal sealed record Reading(double? Energy, GeoPosition? Position)
{
    /// <summary>Gauges wander by about this share of the capacity.</summary>
    public const double Tolerance = 0.02;

    /// <summary>When it was measured, in seconds on the vehicle's own clock.</summary>
    public double? Time { get; init; }

    /// <summary>The energy drawn since the latest recharge.</summary>
    public double? Consumed { get; init; }

    public Wind? Wind { get; init; }

    public bool IsGrounded { get; init; }

    /// <summary>Whether it cannot follow from the one before, and is believed only because it has persisted.</summary>
    public bool IsSudden { get; init; }
}
