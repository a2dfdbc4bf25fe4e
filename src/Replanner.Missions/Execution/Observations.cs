using Replanner.Missions.Guard;
using Replanner.Missions.Telemetry;
using Replanner.Planning;

namespace Replanner.Missions.Execution;

/// <summary>
/// What a vehicle's positions show besides where it is: how often they come, the work done, the wind, and a settled
/// gauge.
/// </summary>
internal static class Observations
{
    // A position that is nearer than this to either end of a path may be one that a client sends only at nodes.
    private const double AtNodeMetres = 30;

    /// <summary>For a sample with a position that the vehicle's state already has.</summary>
    public static void NoteSample(VehicleTurn vehicle, VehicleState before, Reading reading)
    {
        var state = vehicle.State;
        var model = vehicle.Model;
        if (reading.IsGrounded || model.WhPerKm is null || state.UnderWay is not { Path.IsEmpty: false } command)
            return;

        var position = reading.Position!.Value;
        if (WorkDone.After(state.Worked, command, position, model) is { } worked)
            state = state with { Worked = worked };

        var metres = MetresSinceLastWord(before, command, position);
        if (reading.Wind is { } wind)
        {
            var charges = model.Paths!.Model.CruiseCost(metres ?? 0) / model.Capacity;
            state = state with { Belief = state.Belief.Measuring(wind, charges) };
        }

        var isMidHop = !IsNear(command.Path[0], position) && !IsNear(command.Path[^1], position);
        if (model.TurnsAnywhere && state.SendsEnergies && metres > 0)
            state = state with { Sampling = state.Sampling.After(metres.Value, isMidHop, model) };
        var showsPace = isMidHop && state.Phase != VehiclePhase.Locating && state.Belief.IsLearning;
        if (showsPace && reading.Time is { } time && IsAtCruiseSpeed(command, model))
            state = state with { Timed = TimedStretch.UpTo(state.Fix!, time, metres is null ? null : state.Timed) };
        if (state.Takeoff is { Settled: null })
            state = NoteSettling(state, PathProgress.Of(model, state, command)!, model);
        vehicle.State = state;
    }

    /// <summary>The vehicle's sampling once it has reached the end of its current command.</summary>
    public static Sampling SamplingOnArrival(VehicleState state, Command command, TravelModel model)
    {
        if (!model.TurnsAnywhere || command.Path.IsEmpty)
            return state.Sampling;
        var metres = MetresSinceLastWord(state, command, command.Path[^1].Position);
        return metres is null ? state.Sampling : state.Sampling.After(metres.Value, isMidHop: false, model);
    }

    private static VehicleState NoteSettling(VehicleState state, PathProgress progress, TravelModel model)
    {
        var flown = progress.MostFlownCost;
        if (!progress.IsEnergyRead || flown < Takeoff.SettlingCharge * model.Capacity)
            return state;

        var isFreshBattery = state.DepartureEnergy >= state.ChargedEnergy - Reading.Tolerance * model.Capacity;
        var fall = Takeoff.FallOf(spent: state.DepartureEnergy - state.Fix!.Energy, flown, model);
        return state with { Takeoff = new Takeoff(state.Fix), TakeoffFall = isFreshBattery ? fall : state.TakeoffFall };
    }

    private static bool IsAtCruiseSpeed(Command command, TravelModel model) =>
        command.Path.Length == 2 || Commands.PointsOf(command, model.Paths!).TrueForAll(point => point.Speed == 0);

    private static bool IsNear(PathPoint point, GeoPosition position) =>
        point.Position.MetresTo(position) < AtNodeMetres;

    /// <summary>Null if its link was down in between, which says nothing of how often it samples.</summary>
    private static double? MetresSinceLastWord(VehicleState state, Command command, GeoPosition position)
    {
        if (state.Fix is { } fix)
            return double.IsFinite(fix.At) ? fix.Position.MetresTo(position) : null;
        return state.RejoinedAt >= command.IssuedAt ? null : command.Path[0].Position.MetresTo(position);
    }
}
