using Replanner.Missions.Guard;
using Replanner.Missions.Telemetry;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Execution;

/// <summary>What it means that a vehicle has completed a command, the current one or one that was replaced.</summary>
internal static class Completions
{
    private const double KnownStartMetres = 20;

    /// <summary>False for a repeat, which changes nothing.</summary>
    public static bool Take(VehicleTurn vehicle, MissionInput.Completion report)
    {
        var state = vehicle.State;
        if (report.CommandId <= 0 || report.CommandId > state.Current.Id)
        {
            throw new InvalidInputException(
                "commandId",
                $"there is no command {(ulong)report.CommandId}; the current one is {state.Current.Id}"
            );
        }
        if (state.Unanswered.FirstOrDefault(open => open.Id == report.CommandId) is not { } command)
            return false;

        var timing = TimingOf(command, state);
        vehicle.State = state with
        {
            Unanswered = state.Unanswered.Remove(command, ReferenceEqualityComparer.Instance),
            LastCompletedId = Math.Max(command.Id, state.LastCompletedId),
        };
        switch (command.Kind, report)
        {
            case (CommandKind.GoTo, MissionInput.Arrived arrived):
                Arrive(vehicle, command, arrived, timing);
                break;
            case (CommandKind.GoTo, MissionInput.Blocked blocked):
                Block(vehicle, command, blocked, timing);
                break;
            case (CommandKind.Recharge, MissionInput.Recharged recharged):
                Recharge(vehicle, command, recharged, timing);
                break;
            case (CommandKind.Transmit, MissionInput.Transmitted):
                Transmit(vehicle, command, timing);
                break;
            default:
                throw new InvalidInputException(
                    "commandId",
                    $"command {command.Id} is a {NameOf(command.Kind)}, which this report does not complete"
                );
        }
        return true;
    }

    private static Timing TimingOf(Command command, VehicleState state)
    {
        if (state.IsDone || command.Id < state.LastCompletedId)
            return Timing.Late;
        return command.Id == state.Current.Id ? Timing.Current : Timing.Superseded;
    }

    private static string NameOf(CommandKind kind) =>
        kind switch
        {
            CommandKind.GoTo => "goTo",
            CommandKind.Recharge => "recharge",
            _ => "transmit",
        };

    private static void Arrive(VehicleTurn vehicle, Command command, MissionInput.Arrived report, Timing timing)
    {
        var nodeId = vehicle.Kind.NodeId(command.Node);
        if (report.NodeId != nodeId)
        {
            throw new InvalidInputException(
                "nodeId",
                $"command {command.Id} leads to \"{nodeId}\", not to \"{report.NodeId}\""
            );
        }

        var reported = Checked(vehicle, report.Energy);
        if (report.Consumed is { } consumed && vehicle.Model.HasBattery)
            reported = Metering.EnergyOf(vehicle.State, consumed, gauge: reported);
        var isEmpty = vehicle.Model.HasBattery && reported == 0;
        if (timing == Timing.Late)
        {
            if (!isEmpty && command.Node >= 0)
            {
                vehicle.Kind = vehicle.Kind.Arrived(
                    vehicle.Turn,
                    new Arrival(vehicle.Index, command, reported, timing)
                );
            }
        }
        else if (isEmpty)
        {
            RunEmpty(vehicle);
        }
        else if (command.Node == Command.EmergencyLanding)
        {
            ArriveAtEmergencyLanding(vehicle, command, reported);
        }
        else if (timing == Timing.Superseded && command.Node == vehicle.State.Node && command.From != command.Node)
        {
            // Sent to where it already is by a command that has been replaced: the current one still fits.
            vehicle.State = vehicle.State.Confirming(reported);
        }
        else
        {
            ArriveAtNode(vehicle, command, reported, timing);
        }
    }

    private static void ArriveAtNode(VehicleTurn vehicle, Command command, double reported, Timing timing)
    {
        var model = vehicle.Model;
        var state = vehicle.State;
        var isCurrent = timing == Timing.Current;

        var energy = BelievedOnArrival(vehicle, command, reported);
        var isMeasured = reported - energy <= Reading.Tolerance * model.Capacity;

        var teaches = state.Belief.IsLearning && isCurrent && isMeasured && HasKnownStart(command);
        var belief = teaches ? BeliefOnArrival(state, command, energy, model) : state.Belief;
        belief = state.Timed?.Teach(belief, model) ?? belief;

        var wayToLand = isCurrent ? state.Return : null;
        vehicle.State = Standing(state.Confirming(energy), VehiclePhase.Holding) with
        {
            Node = command.Node,
            Since = vehicle.Now,
            Energy = energy - Hovering.UnheardCost(vehicle, command, energy),
            Gauge = Gauge.At(energy) with { Shown = isMeasured ? reported : energy },
            Belief = belief,
            Sampling = isCurrent ? Observations.SamplingOnArrival(state, command, model) : state.Sampling,
            MayRecharge = true,
            Hops = state.Hops + 1,
            Return = wayToLand is { Steps.Length: > 1 } ? wayToLand with { Steps = wayToLand.Steps[1..] } : null,
        };

        var arrival = new Arrival(vehicle.Index, command, energy, timing)
        {
            Expected = wayToLand?.Steps[0].Arrival,
            Seconds = vehicle.Now - state.Since,
        };
        vehicle.Kind = vehicle.Kind.Arrived(vehicle.Turn, arrival);
        if (!Retreats.FlyOn(vehicle))
            vehicle.AskKind();
    }

    /// <summary>With no sample after it, a take-off cannot be told from the rest of its hop.</summary>
    private static Belief BeliefOnArrival(VehicleState state, Command command, double energy, TravelModel model)
    {
        if (state.Takeoff is { Settled: not null })
            return PathProgress.Of(model, state, command)!.BeliefOnArrival(energy);
        if (Commands.PathOf(command, model) is not { } path)
            return state.Belief;
        if (state is { Takeoff: not null, Fix: not null } && Takeoff.IsAllOf(path, model))
            return state.Belief;

        var spent = state.DepartureEnergy + state.HoverAllowance - energy;
        return state.Belief.After(model.ExposureOf([path]), spent, model.Capacity);
    }

    /// <summary>A path from between two nodes may have begun anywhere on a stretch, and then teaches nothing.</summary>
    private static bool HasKnownStart(Command command)
    {
        if (!command.IsFromHere)
            return true;
        if (command.Path.IsEmpty)
            return false;
        return command.Origins.IsEmpty || command.Origins[0].MetresTo(command.Origins[^1]) < KnownStartMetres;
    }

    /// <summary>
    /// An energy that has risen by itself is not believed, and the hop is then taken to have cost the most it can. One
    /// that has not moved since a sample leaves what has been reckoned from the way flown.
    /// </summary>
    private static double BelievedOnArrival(VehicleTurn vehicle, Command command, double reported)
    {
        var state = vehicle.State;
        var model = vehicle.Model;
        if (!model.HasBattery)
            return reported;
        if (state.Gauge.IsAboveCeiling(reported, model.Capacity))
        {
            var least = state.DepartureEnergy - (Commands.PathOf(command, model)?.Cost.Max ?? 0);
            return Math.Clamp(least, double.Epsilon, state.Energy + double.Epsilon);
        }

        var hasNotMoved = reported == state.Gauge.Shown && state.Fix is not null;
        return hasNotMoved ? Math.Clamp(state.Energy, double.Epsilon, reported) : reported;
    }

    /// <summary>Another zone may have covered the place meanwhile.</summary>
    private static void ArriveAtEmergencyLanding(VehicleTurn vehicle, Command command, double energy)
    {
        var position = command.Path[^1].Position;
        vehicle.State = Standing(vehicle.State.Confirming(energy), VehiclePhase.Holding) with
        {
            Fix = new Fix(position, vehicle.Now, energy),
        };
        Retreats.LandOut(vehicle, Whereabouts.At(vehicle.Model.Paths!.PointAt(position)), command.Reason);
    }

    private static void Block(VehicleTurn vehicle, Command command, MissionInput.Blocked report, Timing timing)
    {
        var energy = Checked(vehicle, report.Energy ?? vehicle.State.Energy);

        // A replaced command that began somewhere else could not be flown for that reason alone.
        if (timing == Timing.Superseded && command.From != vehicle.State.Node)
            return;
        if (command.Node == Command.EmergencyLanding)
        {
            if (timing == Timing.Current)
                Commands.Finish(vehicle, Outcome.Stranded, command.Reason);
            return;
        }

        var hop = new Hop(command.From, command.Node);
        vehicle.Emit(new MissionEvent.EdgeBlocked(vehicle.Index, hop));
        if (timing != Timing.Late)
            vehicle.State = vehicle.State.Confirming(energy);
        if (timing == Timing.Current)
            vehicle.State = Standing(vehicle.State, VehiclePhase.Holding);

        vehicle.Kind = vehicle.Kind.Blocked(vehicle.Turn, vehicle.Index, hop);
        if (timing != Timing.Late && vehicle.Model.HasBattery && energy == 0)
            RunEmpty(vehicle);
        Phases.StepAll(vehicle.Turn, Trigger.MapChanged);
    }

    private static void Recharge(VehicleTurn vehicle, Command command, MissionInput.Recharged report, Timing timing)
    {
        var energy = Checked(vehicle, report.Energy);
        vehicle.Emit(new MissionEvent.Recharged(vehicle.Index, command.Node, energy));
        if (timing == Timing.Late)
            return;

        // After a replaced command's completion the vehicle may already be flying the current one.
        vehicle.State = vehicle.State.Confirming(energy) with { MayRecharge = false, ChargedEnergy = energy };
        if (timing == Timing.Current)
            vehicle.State = Standing(vehicle.State, VehiclePhase.OnGround);
        vehicle.Kind = vehicle.Kind.Recharged(vehicle.Turn, vehicle.Index);
        if (vehicle.State.IsFree)
            vehicle.AskKind();
    }

    private static void Transmit(VehicleTurn vehicle, Command command, Timing timing)
    {
        if (timing == Timing.Late)
            return;
        if (vehicle.State.Current.Kind == CommandKind.Transmit)
        {
            var phase = vehicle.State.Fix is { IsGrounded: true } ? VehiclePhase.OnGround : VehiclePhase.Holding;
            vehicle.State = vehicle.State with { Phase = phase };
        }
        vehicle.Kind = vehicle.Kind.Transmitted(vehicle.Turn, vehicle.Index, command.Node, timing);
    }

    /// <summary>A completion puts the vehicle at a node, whatever was thought before.</summary>
    private static VehicleState Standing(VehicleState state, VehiclePhase phase) =>
        state with
        {
            Phase = phase,
            Fix = null,
            Timed = null,
            HoverAllowance = 0,
            Interrupted = null,
            Return = null,
        };

    private static double Checked(VehicleTurn vehicle, double energy) =>
        vehicle.Model.HasBattery
            ? Require.Energy(energy, vehicle.Model.Capacity, "energy")
            : Require.NonNegative(energy, "energy");

    private static void RunEmpty(VehicleTurn vehicle)
    {
        vehicle.State = vehicle.State.Confirming(0);
        Reports.Lose(vehicle);
    }
}
