using Replanner.Missions.Execution;
using Replanner.Missions.Guard;
using Replanner.Planning;

namespace Replanner.Missions.Telemetry;

/// <summary>
/// Whether a vehicle can have come from one reading to the next. Samples may be sparse, and simulators run faster than
/// real time, so the daemon's clock can rule nothing out: it goes by the samples' own times, or else by the energy
/// spent.
/// </summary>
internal readonly struct Plausibility(TravelModel model, VehicleState vehicle, double now)
{
    // A receiver with no fix gives latitude and longitude 0. No mission flies within this many degrees of there.
    private const double NullIslandDegrees = 1e-4;

    // What a receiver's noise can move a position by.
    private const double NoiseMetres = 30;

    // No vehicle flies at more than so many times its cruise speed, or draws more than so many times its power.
    private const double FastestShare = 3;
    private const double HungriestShare = 4;

    // With a tailwind and a kind model, a Wh goes at most so many times as far as stated.
    private const double ThriftiestShare = 3;

    // Shares of the capacity: one step of a gauge; what it reads when it has failed; and what hovering between two
    // samples with no time may take.
    private const double GaugeStep = 0.01;
    private const double FailedGauge = 0.005;
    private const double UntimedDrop = 0.1;

    // With neither times nor energies, a position is believed if it is this near the path or the last one.
    private const double NearbyMetres = 200;

    /// <summary>Where the executive holds the vehicle to be.</summary>
    public GeoPosition? BelievedPosition
    {
        get
        {
            if (vehicle.Fix is { } fix)
                return fix.Position;
            var path = (vehicle.UnderWay ?? vehicle.Current).Path;
            return path.IsEmpty ? model.PositionOf(vehicle.Node) : path[0].Position;
        }
    }

    public static bool IsNoFix(GeoPosition position) =>
        Math.Abs(position.LatitudeDeg) < NullIslandDegrees && Math.Abs(position.LongitudeDeg) < NullIslandDegrees;

    /// <summary>Whether an energy is more than the vehicle can have, however long its gauge says so.</summary>
    public bool IsAboveCeiling(Reading reading) =>
        model.HasBattery
        && !MayBeCharging(reading)
        && reading.Energy is { } energy
        && vehicle.Gauge.IsAboveCeiling(energy, model.Capacity);

    public bool CanFollow(Reading earlier, Reading later) =>
        IsEnergyPossible(earlier, later) && IsPositionPossible(earlier, later);

    private bool MayBeCharging(Reading reading) =>
        vehicle.Phase == VehiclePhase.Recharging || (reading.IsGrounded && vehicle.IsFree);

    private bool IsEnergyPossible(Reading earlier, Reading later)
    {
        if (!model.HasBattery || earlier.Energy is not { } before || later.Energy is not { } after)
            return true;

        var tolerance = Reading.Tolerance * model.Capacity;
        var drop = before - after;
        if (drop < -tolerance)
            return vehicle.Phase == VehiclePhase.Recharging;
        if (drop <= tolerance)
            return true;
        if (after <= FailedGauge * model.Capacity)
            return false;
        if (model.WhPerKm is null)
            return true;

        // The way flown since the gauge last moved has been reckoned already.
        var energyModel = model.Paths!.Model;
        var reckoned = Math.Max(0, vehicle.Gauge.Shown - vehicle.Energy);
        if (Seconds(earlier, later) is { } seconds)
        {
            var stated = Math.Max(energyModel.CruiseCost(energyModel.Speed * seconds), energyModel.HoverCost(seconds));
            var fixedCosts = energyModel.TakeOffWh + energyModel.LandingWh;
            return drop <= HungriestShare * (stated + reckoned) + fixedCosts + tolerance;
        }

        // While its link was down it may have hovered, and a completion that it sends afterwards is older than that.
        var hovered = energyModel.HoverCost(Math.Max(0, now - Math.Max(0, vehicle.EnergyAt)));
        var flown = energyModel.CruiseCost(Metres(earlier, later) ?? 0) + reckoned;
        return drop <= HungriestShare * flown + hovered + UntimedDrop * model.Capacity;
    }

    private bool IsPositionPossible(Reading earlier, Reading later)
    {
        if (model.Paths is not { } paths || Metres(earlier, later) is not { } metres || metres <= NoiseMetres)
            return true;
        if (Seconds(earlier, later) is { } seconds)
            return metres <= FastestShare * paths.Model.Speed * seconds + NoiseMetres;

        var isNearby = metres <= NearbyMetres || IsNearPath(later.Position!.Value);
        if (model.WhPerKm is null)
            return isNearby;

        // Energy may come in samples of its own, and then some has been spent since the last position already.
        var spentBefore = Math.Max(0, vehicle.EnergyAtFix - vehicle.Gauge.Shown);
        var spentSince = Math.Max(0, earlier.Energy - later.Energy ?? 0);
        var available = spentBefore + spentSince + GaugeStep * model.Capacity;
        var isPaidFor = paths.Model.CruiseCost(metres - NoiseMetres) <= ThriftiestShare * available;
        return isPaidFor || (later.Energy is null && isNearby);
    }

    private bool IsNearPath(GeoPosition position)
    {
        var there = vehicle with { Fix = new Fix(position, At: 0, vehicle.Energy) };
        return vehicle.UnderWay is { Kind: CommandKind.GoTo } command
            && PathProgress.Of(model, there, command)?.OffTrackMetres <= NearbyMetres;
    }

    private static double? Metres(Reading earlier, Reading later) =>
        earlier.Position is { } from && later.Position is { } to ? from.MetresTo(to) : null;

    /// <summary>A clock that has stepped back, as after a client's restart, or stands still says nothing.</summary>
    private static double? Seconds(Reading earlier, Reading later) =>
        later.Time > earlier.Time ? later.Time - earlier.Time : null;
}
