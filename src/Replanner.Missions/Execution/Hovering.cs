namespace Replanner.Missions.Execution;

/// <summary>What waiting in the air costs a vehicle whose readings do not show it.</summary>
internal static class Hovering
{
    // A shorter wait, as for most plans, counts as part of the next hop.
    private const double LeastChargedSeconds = 1;

    // A completion that comes within this of a new hello may have been waiting for the link.
    private const double ResentWithinSeconds = 5;

    /// <summary>
    /// Takes the wait so far off the energy of a vehicle that holds, before anything is decided for it. At a landing
    /// site it may well have landed.
    /// </summary>
    public static void ChargeWait(VehicleTurn vehicle)
    {
        var state = vehicle.State;
        var isAloft = state is { IsHovering: true, Joined: true } && !vehicle.IsAtLandingSite;
        if (!isAloft || vehicle.Model.WhPerKm is null || SecondsSinceReading(vehicle) < LeastChargedSeconds)
            return;

        var most = CostSinceReading(vehicle);
        var expected = vehicle.Model.Paths!.Model.HoverCost(SecondsSinceReading(vehicle));
        vehicle.State = state with
        {
            // At 0 it would count as lost, which only it can say.
            Energy = Math.Max(double.Epsilon, state.Energy - most),
            HoverAllowance = state.HoverAllowance + most - expected,
            Since = vehicle.Now,
        };
    }

    /// <summary>The most that it can have cost since the vehicle stopped, or since its last reading.</summary>
    public static double CostSinceReading(VehicleTurn vehicle)
    {
        var model = vehicle.Model.Paths!.Model;
        return (1 + model.Uncertainty) * model.HoverCost(SecondsSinceReading(vehicle));
    }

    /// <summary>
    /// The most that a vehicle which samples no energy may have spent at the end of its hop, awaiting its link.
    /// </summary>
    public static double UnheardCost(VehicleTurn vehicle, Command command, double energy)
    {
        var state = vehicle.State;
        var model = vehicle.Model;
        var mayBeOld = !state.SendsEnergies && vehicle.Now - state.RejoinedAt < ResentWithinSeconds;
        if (!mayBeOld || model.WhPerKm is null || model.IsLandingSite(command.Node))
            return 0;

        var energyModel = model.Paths!.Model;
        var points = Commands.PathOf(command, model)?.Points ?? [];
        var flyingSeconds = points
            .Zip(points.Skip(1), (from, to) => model.Paths.Seconds(from, to, wind: default))
            .Sum();
        var stayingSeconds = command.LoiterSeconds + model.Paths.HoldSecondsAt(command.Node);
        var dueAt = (command.IssuedAt ?? state.Since) + flyingSeconds + stayingSeconds;
        var cost = energyModel.HoverCost(Math.Max(0, vehicle.Now - dueAt));

        // A vehicle that still reports cannot have hovered for longer than its battery lasts.
        var canHaveHovered = (1 - energyModel.Uncertainty) * cost < energy;
        return canHaveHovered ? Math.Min(energy, (1 + energyModel.Uncertainty) * cost) : 0;
    }

    private static double SecondsSinceReading(VehicleTurn vehicle) =>
        vehicle.Now - Math.Max(vehicle.State.Since, vehicle.State.EnergyAt);
}
