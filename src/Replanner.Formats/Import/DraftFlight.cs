using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>What files say of the aircraft, and of how it flies between its work.</summary>
internal sealed class DraftFlight
{
    /// <summary>What the kind of vehicle does in a wind.</summary>
    public SpeedHeld SpeedHeld { get; set; }
}
