using Replanner.V1;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink.Autopilots;

/// <summary>What differs between the autopilots that we command.</summary>
internal abstract class Autopilot
{
    public abstract string Name { get; }

    /// <summary>The mode in which it takes a go-to.</summary>
    public abstract uint GoToMode { get; }

    /// <summary>The mode while it takes off; it ends in <see cref="GoToMode"/>.</summary>
    public abstract uint TakeOffMode { get; }

    public abstract uint LandMode { get; }

    public abstract CommandRequest EnterGoToMode { get; }

    /// <summary>Null for any other autopilot, and for a vehicle that cannot hover.</summary>
    public static Autopilot? Of(Heartbeat heartbeat) =>
        heartbeat.Autopilot switch
        {
            _ when !MavType.IsCopter(heartbeat.Type) => null,
            MavAutopilot.Px4 => new Px4(),
            MavAutopilot.ArduPilot => new ArduCopter(),
            _ => null,
        };

    public abstract string ModeName(uint mode);

    public abstract CommandRequest TakeOff(double aboveSea, double homeAboveSea);

    /// <summary>The MAV_FRAME and altitude of a go-to, or null if it cannot fly to that kind of altitude.</summary>
    /// <param name="altitude">Above the sea, or above the ground if the frame says so.</param>
    /// <param name="frame">The frame in which the mission gave it.</param>
    /// <param name="homeAboveSea">The autopilot's own home.</param>
    public abstract (byte Frame, double Altitude)? ToMavAltitude(
        double altitude,
        AltitudeFrame frame,
        double homeAboveSea
    );
}
