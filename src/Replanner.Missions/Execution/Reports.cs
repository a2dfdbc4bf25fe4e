using Replanner.Missions.Telemetry;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Execution;

/// <summary>
/// What is heard of a vehicle between its completions. Each method returns true if it changed something that must be
/// stored even with no command or event.
/// </summary>
internal static class Reports
{
    // A battery that has lost more than this share of its capacity is worth landing to recharge.
    private const double WorthRecharging = 0.1;

    public static bool Hello(VehicleTurn vehicle, double? sampleGapSeconds)
    {
        if (sampleGapSeconds is { } gap && vehicle.Model.TurnsAnywhere)
        {
            var sampling = vehicle.State.Sampling.Promising(gap, isFirstHello: !vehicle.State.Joined, vehicle.Model);
            vehicle.State = vehicle.State with { Sampling = sampling };
        }

        var state = vehicle.State;
        if (!state.Joined)
        {
            vehicle.State = state with { Joined = true, Since = vehicle.Now };
            vehicle.Emit(new MissionEvent.Joined(vehicle.Index));
            vehicle.Kind = vehicle.Kind.Joined(vehicle.Turn, vehicle.Index);
            return true;
        }

        // Nobody knows how long the link was down, or what the vehicle did meanwhile.
        var agedFix = state.Fix is { } fix ? fix with { At = double.NegativeInfinity } : null;
        vehicle.State = state with { Fix = agedFix, RejoinedAt = vehicle.Now };
        RestartPatience(vehicle);
        Phases.Step(vehicle, Trigger.Reconnected);
        return false;
    }

    public static bool Lose(VehicleTurn vehicle)
    {
        if (vehicle.State.IsDone)
            return false;
        vehicle.Emit(new MissionEvent.Lost(vehicle.Index, vehicle.State.Node));
        Commands.Finish(vehicle, Outcome.Lost);
        return true;
    }

    public static bool Silence(VehicleTurn vehicle, bool isStale)
    {
        var state = vehicle.State;
        if (state.IsStale == isStale || !state.Joined || state.IsDone)
            return false;
        vehicle.State = state with { IsStale = isStale };
        if (!isStale)
            RestartPatience(vehicle);
        vehicle.Emit(new MissionEvent.Silence(vehicle.Index, isStale));
        return true;
    }

    public static bool Tick(VehicleTurn vehicle)
    {
        Phases.Step(vehicle, Trigger.Waited);
        return false;
    }

    /// <summary>Where nothing is known between the nodes, there is nothing that a sample could decide.</summary>
    public static bool Sample(VehicleTurn vehicle, Reading reading)
    {
        var before = vehicle.State;
        if (vehicle.Model.Paths is null || before.IsDone || !before.Joined)
            return false;

        var hasNewEnergy = vehicle.Model.HasBattery && reading.Energy is { } energy && energy != before.Gauge.Shown;
        var isFirstEnergy = hasNewEnergy && !before.SendsEnergies;
        if (hasNewEnergy)
            vehicle.State = WithEnergy(vehicle, reading) with { SendsEnergies = true };
        if (reading.Position is not { } position)
        {
            Phases.Step(vehicle, hasNewEnergy ? Trigger.Gauged : Trigger.Waited);
            return isFirstEnergy;
        }

        var isEnergyKnown = hasNewEnergy || before.Energy < before.EnergyAtFix;
        Locate(vehicle, position, reading.IsGrounded, isEnergyKnown);
        Observations.NoteSample(vehicle, before, reading);
        Phases.Step(vehicle, Trigger.Located);
        if (vehicle.State is { IsFree: true, Interrupted: not null } found)
            vehicle.State = found with { Interrupted = null };
        var hasPassedPoint = vehicle.State.Worked is { Piece: > 0 } worked && worked.Piece != before.Worked?.Piece;
        return isFirstEnergy || !before.SendsPositions || hasPassedPoint;
    }

    /// <summary>
    /// A pilot has flown the vehicle, and may have left it anywhere. Unless it is to hold, it gets a newer command.
    /// </summary>
    public static bool Resumed(VehicleTurn vehicle, MissionInput.Resumed report)
    {
        var before = vehicle.State;
        var isHolding = before.Current.Kind == CommandKind.Hold && before.Current.Id == report.CommandId;
        if (isHolding && vehicle.Model.Paths is not null)
        {
            var isGrounded = before.Fix?.IsGrounded ?? vehicle.IsOnGround;
            var fix = new Fix(report.Position, vehicle.Now, before.Energy) { IsGrounded = isGrounded };
            vehicle.State = before with { Fix = fix };
            Phases.Step(vehicle, Trigger.Located);
            return false;
        }
        if (before.UnderWay is not { } command || command.Id != report.CommandId)
            return false;

        var model = vehicle.Model;
        var isAtSite = vehicle.SiteAt(report.Position) is not null;
        if (model.HasBattery)
        {
            // Only at a landing site can the battery have been changed.
            var reported = Require.Positive(Require.Energy(report.Energy, model.Capacity, "energy"), "energy");
            var isAtOwnSite = vehicle.IsAt(before.Node, report.Position) && model.IsLandingSite(before.Node);
            var mayBeFresh = isAtSite || isAtOwnSite;
            vehicle.State = before.Confirming(mayBeFresh ? reported : Math.Min(reported, before.ConfirmedEnergy));
            if (vehicle.State.Energy > before.ConfirmedEnergy)
                vehicle.State = vehicle.State with { ChargedEnergy = reported };
        }

        if (vehicle.IsAt(command.From, report.Position) && !command.IsFromHere)
        {
            TakeUpAtNode(vehicle, command, before.ConfirmedEnergy);
            return true;
        }

        if (model.Paths is not null)
            vehicle.State = vehicle.State with { Fix = new Fix(report.Position, vehicle.Now, vehicle.State.Energy) };
        if (model.Paths is null || command.Kind == CommandKind.Transmit)
        {
            Commands.Repeat(vehicle);
            return true;
        }

        // From a landing site it first completes a goTo to that site, so that it may recharge there.
        var isToLand = isAtSite || command.Kind == CommandKind.Recharge;
        Diversions.Reroute(vehicle, isToLand ? command.EndingInLanding() : command, ReplanReason.OffRoute);
        return true;
    }

    private static void TakeUpAtNode(VehicleTurn vehicle, Command command, double energyBefore)
    {
        // A take-off has used a little, which is no reason to land again unless the sortie needs it.
        var model = vehicle.Model;
        var state = vehicle.State;
        var margin = WorthRecharging * model.Capacity;
        var lowestAhead = vehicle.Kind.LowestEnergyAhead(vehicle.Index) - (energyBefore - state.Energy);
        var needsMore = state.Energy < model.Capacity - margin && lowestAhead < model.Safety.Reserve + margin;
        vehicle.State = state with
        {
            Fix = null,
            MayRecharge = command.Kind == CommandKind.Recharge || (state.MayRecharge && needsMore),
        };
        vehicle.Kind = vehicle.Kind.HandedBack(vehicle.Index, new Deviation(energyBefore, state.Energy));
        Diversions.Release(vehicle, VehiclePhase.Holding);
    }

    /// <summary>Only on the ground at a landing site can a vehicle have more than its last completion said.</summary>
    private static VehicleState WithEnergy(VehicleTurn vehicle, Reading reading)
    {
        var state = vehicle.State;
        var energy = reading.Energy!.Value;
        var mayBeFresh = reading.IsGrounded && state.IsFree && vehicle.IsAtLandingSite;
        if (mayBeFresh && energy > state.ConfirmedEnergy)
            return state.Confirming(energy) with { EnergyAt = vehicle.Now, ChargedEnergy = energy };

        var hasDrained = state.IsFree && energy < state.ConfirmedEnergy - WorthRecharging * vehicle.Model.Capacity;
        return state with
        {
            Energy = Math.Min(energy, state.ConfirmedEnergy),
            Gauge = state.Gauge.Showing(energy, reading.IsSudden, vehicle.Model.Capacity),
            EnergyAt = vehicle.Now,
            HoverAllowance = state.IsFree ? 0 : state.HoverAllowance,
            MayRecharge = state.MayRecharge || hasDrained,
        };
    }

    private static void Locate(VehicleTurn vehicle, GeoPosition position, bool isGrounded, bool isEnergyKnown)
    {
        var fix = new Fix(position, vehicle.Now, vehicle.State.Energy)
        {
            IsGrounded = isGrounded,
            Progress = vehicle.State.Fix?.Progress ?? 0,
        };
        var state = vehicle.State with { Fix = fix, SendsPositions = true };
        if (state.UnderWay is { Kind: CommandKind.GoTo } command)
        {
            var progress = PathProgress.Of(vehicle.Model, state, command)!;
            var energy = vehicle.Model.HasBattery && !isEnergyKnown ? Reckon(vehicle, progress) : state.Energy;
            state = state with { Energy = energy, Fix = fix with { Progress = progress.Progress, Energy = energy } };
            if (state.Phase is VehiclePhase.InTransit or VehiclePhase.Working)
                state = state with { Phase = progress.IsWorking ? VehiclePhase.Working : VehiclePhase.InTransit };
        }
        vehicle.State = state;
    }

    /// <summary>The least that can be left after the way flown since the last position, with no word of it.</summary>
    private static double Reckon(VehicleTurn vehicle, PathProgress progress)
    {
        var before = vehicle.State;
        var command = before.UnderWay!;

        // One that had to be located may have spent the time in the air, somewhere off its path.
        var unseenSeconds = before is { Phase: VehiclePhase.Locating, SendsEnergies: false }
            ? vehicle.Now - command.IssuedAt ?? 0
            : 0;
        var most = Math.Max(0, before.DepartureEnergy - vehicle.Model.Paths!.Model.HoverCost(unseenSeconds));
        if (before.Fix is null)
            return Math.Clamp(before.DepartureEnergy - progress.MostFlownCost, 0, Math.Min(most, before.Energy));

        var flownBefore = PathProgress.Of(vehicle.Model, before, command)!.MostFlownCost;
        return Math.Clamp(before.Energy - (progress.MostFlownCost - flownBefore), 0, most);
    }

    /// <summary>A vehicle that is stopped for its position gets time to give it once it can be heard.</summary>
    private static void RestartPatience(VehicleTurn vehicle)
    {
        if (vehicle.State is { Phase: VehiclePhase.Locating, SendsPositions: true } state)
            vehicle.State = state with { Since = vehicle.Now };
    }
}
