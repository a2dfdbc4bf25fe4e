using Replanner.Missions.Execution;

namespace Replanner.Missions.Telemetry;

/// <summary>The energy of a vehicle that measures what it draws.</summary>
internal static class Metering
{
    // Under load a real battery holds up to about this many times what a gauge that goes by the voltage shows. Beyond
    // that the gauge is believed, as the battery may hold less than it is said to.
    private const double MostOverGauge = 1.5;

    /// <summary>Only a gauge can say that the battery is empty.</summary>
    public static double EnergyOf(VehicleState vehicle, double consumed, double? gauge)
    {
        var counted = Math.Max(double.Epsilon, vehicle.ChargedEnergy - consumed);
        return gauge is { } shown ? Math.Min(counted, MostOverGauge * shown) : counted;
    }

    /// <summary>A battery that may be being charged or swapped is known only by its gauge.</summary>
    public static Reading Applied(Reading sample, VehicleState vehicle) =>
        sample.Consumed is { } consumed && vehicle.Phase != VehiclePhase.Recharging
            ? sample with
            {
                Energy = EnergyOf(vehicle, consumed, sample.Energy),
            }
            : sample;
}
