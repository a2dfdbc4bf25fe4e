using Replanner.Missions.Guard;

namespace Replanner.Missions.Execution;

/// <summary>Turns what a kind proposes for a free vehicle into a command, or into something safer.</summary>
internal static class Proposals
{
    public static void CarryOut(VehicleTurn vehicle, Proposal proposal)
    {
        if (!vehicle.State.IsFree)
            return;
        Hovering.ChargeWait(vehicle);
        if (vehicle.IsInZone && HandleZone(vehicle, proposal))
            return;

        switch (proposal)
        {
            case Proposal.Fly fly:
                Fly(vehicle, fly);
                break;
            case Proposal.Recharge when vehicle.IsOnGround || vehicle.Adrift is null:
                Commands.Recharge(vehicle);
                break;
            case Proposal.Recharge:
                Retreats.Land(vehicle, ReplanReason.OffRoute, prefersDepot: true);
                break;
            case Proposal.Transmit:
                Commands.Transmit(vehicle);
                break;
            case Proposal.AwaitPlan:
                Commands.Hold(vehicle);
                vehicle.Turn.Request(vehicle.Kind.PlanRequestOf(vehicle.Turn.Vehicles, vehicle.Index)!);
                break;
            case Proposal.StandBy when vehicle.Model.Safety.IsGuarded && IsAloftAwayFromSite(vehicle):
                Retreats.Land(vehicle, ReplanReason.Returning, prefersDepot: false);
                break;
            case Proposal.Hold or Proposal.StandBy:
                KeepHolding(vehicle);
                break;
            case Proposal.End end:
                End(vehicle, end);
                break;
        }
    }

    /// <summary>
    /// A vehicle on the ground in a zone stays there. One in the air may not wait; a path from there begins with the
    /// way out by itself. False if the proposal still stands.
    /// </summary>
    private static bool HandleZone(VehicleTurn vehicle, Proposal proposal)
    {
        if (MayBeOnGround(vehicle) && vehicle.State.Interrupted is null)
        {
            var outcome = vehicle.Turn.IsCancelled ? Outcome.Cancelled : Outcome.DeadEnd;
            Commands.Finish(vehicle, (proposal as Proposal.End)?.Outcome ?? outcome, StopReason.GroundedInZone);
            return true;
        }
        if (proposal is Proposal.Fly)
            return false;

        Diversions.LeaveZone(vehicle);
        return true;
    }

    /// <summary>One that has spent time at a landing site may have landed there, unless a sample says not.</summary>
    private static bool MayBeOnGround(VehicleTurn vehicle)
    {
        var hasStayedUnseen = vehicle.State is { Fix: null, Current.Kind: not CommandKind.GoTo, Node: >= 0 };
        return vehicle.IsOnGround || (hasStayedUnseen && vehicle.Model.Paths!.LandsAt(vehicle.State.Node));
    }

    private static void Fly(VehicleTurn vehicle, Proposal.Fly fly)
    {
        var state = vehicle.State;
        var path = vehicle.Adrift is { } here
            ? vehicle.Model.From(here, state.Node, fly.Node, fly.LoiterSeconds)
            : vehicle.Model.Between(state.Node, fly.Node, fly.LoiterSeconds);
        var verdict = vehicle.Guard.Judge(path, fly.Node, state.Budget);
        if (verdict.IsAllowed)
        {
            vehicle.State = state.ClearedBy(verdict);
            Commands.GoTo(vehicle, path!, fly.LoiterSeconds);
        }
        else if (verdict.Objection == Objection.Energy && CanRechargeHere(vehicle))
        {
            Commands.Recharge(vehicle);
        }
        else
        {
            Refuse(vehicle, verdict);
        }
    }

    private static bool CanRechargeHere(VehicleTurn vehicle) =>
        vehicle.State.MayRecharge
        && vehicle.State.Energy < vehicle.Model.Capacity
        && vehicle.IsAtLandingSite
        && vehicle.Model.IsDepot(vehicle.State.Node);

    private static void Refuse(VehicleTurn vehicle, Verdict verdict)
    {
        var retreat = Retreats.Choose(vehicle, prefersDepot: true);
        var staysDown = StaysDown(vehicle, retreat);
        var isAtSite = staysDown || retreat is { Paths: [] };
        vehicle.Emit(new MissionEvent.GuardIntervened(vehicle.Index, verdict, retreat?.Site));
        if (retreat is null && !staysDown)
        {
            Retreats.LandOut(vehicle, vehicle.Place, StopReason.NoLandingSite);
            return;
        }

        vehicle.Kind = vehicle.Kind.Refused(vehicle.Turn, vehicle.Index, verdict.To, isAtSite);
        if (!isAtSite && !vehicle.Turn.HasProposalFor(vehicle.Index))
            Retreats.Take(vehicle, retreat!, ReplanReason.Guard, isBinding: true);
    }

    /// <summary>
    /// A vehicle that is down away from a landing site, as at a depot that has been closed, is sent up again to reach
    /// one only if that is within the limit on risk. One that has not flown at all is left where it was put.
    /// </summary>
    private static bool StaysDown(VehicleTurn vehicle, Retreat? retreat)
    {
        if (!vehicle.IsOnGround || vehicle.IsAtLandingSite)
            return false;
        var safety = vehicle.Model.Safety;
        var isSafeToMove = safety.IsGuarded && retreat?.Risk <= safety.MaxLossProbability;
        return vehicle.State.Hops == 0 || !isSafeToMove;
    }

    private static void KeepHolding(VehicleTurn vehicle)
    {
        var current = vehicle.State.Current;
        var isHolding = current is { Kind: CommandKind.Hold, Id: > 0, Reason: StopReason.None };
        if (!isHolding || current.Node != vehicle.State.Node)
            Commands.Hold(vehicle);
    }

    private static void End(VehicleTurn vehicle, Proposal.End end)
    {
        // It may have flown the hop that was taken back, and would then land wherever that has left it.
        if (vehicle.State.Interrupted is { } withdrawn && vehicle.Model.Paths is not null)
        {
            Diversions.CallBack(vehicle, withdrawn);
            return;
        }

        var isCalledBack = end.Outcome is Outcome.Cancelled or Outcome.Found;
        if (vehicle.IsAtLandingSite || (vehicle.State.Node < 0 && !IsAloftAwayFromSite(vehicle)))
            Commands.Finish(vehicle, end.Outcome);
        else if (vehicle.IsOnGround && StaysDown(vehicle, Retreats.Choose(vehicle, end.PrefersDepot)))
            Commands.Finish(vehicle, end.Outcome, StopReason.GroundedElsewhere);
        else if (vehicle.Model.Safety.IsGuarded || isCalledBack)
            Retreats.Land(vehicle, ReplanReason.Returning, end.PrefersDepot);
        else
            Commands.Finish(vehicle, end.Outcome, StopReason.Expendable);
    }

    private static bool IsAloftAwayFromSite(VehicleTurn vehicle) =>
        !vehicle.IsOnGround && !vehicle.IsAtLandingSite && (vehicle.State.Node >= 0 || vehicle.Adrift is not null);
}
