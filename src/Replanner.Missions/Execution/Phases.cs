using Replanner.Missions.Guard;

namespace Replanner.Missions.Execution;

/// <summary>Why a vehicle's situation is looked at again.</summary>
internal enum Trigger
{
    /// <summary>An operator has changed the mission, or a vehicle has found a hop shut.</summary>
    MapChanged,

    Cancelled,

    /// <summary>The vehicle has said hello again, after its link broke or the daemon restarted.</summary>
    Reconnected,

    /// <summary>A sample has said where it is.</summary>
    Located,

    /// <summary>A sample has given its energy, and no position.</summary>
    Gauged,

    /// <summary>Time has passed.</summary>
    Waited,
}

/// <summary>One method for each phase of a vehicle, which says what each trigger means in it.</summary>
internal static class Phases
{
    // A vehicle that holds in the air must be able to do so for this much longer, and still land within the limit.
    private const double HoverMarginSeconds = 15;

    // No vehicle is told to land for waiting before it has waited this long, or, if it may be running empty, that long.
    private const double LeastPatienceSeconds = 30;
    private const double UrgentPatienceSeconds = 5;

    // How long a vehicle with no battery model holds for its position.
    private const double LongestPatienceSeconds = 60;

    public static void StepAll(Turn turn, Trigger trigger)
    {
        for (var index = 0; index < turn.Vehicles.Count; index++)
            Step(turn.For(index), trigger);
    }

    public static void Step(VehicleTurn vehicle, Trigger trigger)
    {
        // The rest of a way to land was chosen on the old map.
        if (trigger == Trigger.MapChanged && vehicle.State.Return is not null)
            vehicle.State = vehicle.State with { Return = null };

        var phase = vehicle.State.Joined || vehicle.State.IsDone ? vehicle.State.Phase : VehiclePhase.OnGround;
        switch (phase)
        {
            case VehiclePhase.OnGround:
                OnGround(vehicle, trigger);
                break;
            case VehiclePhase.Holding:
                Holding(vehicle, trigger);
                break;
            case VehiclePhase.InTransit or VehiclePhase.Returning:
                Flying(vehicle, trigger);
                break;
            case VehiclePhase.Working:
                Working(vehicle, trigger);
                break;
            case VehiclePhase.Locating:
                Locating(vehicle, trigger);
                break;
            case VehiclePhase.Recharging:
                Recharging(vehicle, trigger);
                break;
        }
    }

    private static void OnGround(VehicleTurn vehicle, Trigger trigger)
    {
        if (trigger is Trigger.MapChanged or Trigger.Cancelled && vehicle.State.IsFree)
            vehicle.AskKind();
        else if (trigger == Trigger.Located && vehicle.Adrift is { } here)
            FoundElsewhere(vehicle, here);
    }

    private static void Holding(VehicleTurn vehicle, Trigger trigger)
    {
        if (trigger is Trigger.MapChanged or Trigger.Cancelled)
            vehicle.AskKind();
        else if (vehicle.State.Fix is { IsGrounded: true })
            HasLanded(vehicle, trigger);
        else if (vehicle.IsInZone)
            Diversions.LeaveZone(vehicle);
        else if (vehicle.Model is { IsGuarded: true, WhPerKm: not null })
            WatchHover(vehicle);
    }

    private static void Flying(VehicleTurn vehicle, Trigger trigger)
    {
        var state = vehicle.State;

        // It may never have got this path, and have flown on along the one before.
        if (trigger == Trigger.Reconnected && state is { Current.IsFromHere: true, SendsPositions: true })
            Commands.Locate(vehicle, state.Current);
        else if (trigger is Trigger.MapChanged or Trigger.Reconnected)
            Diversions.Rejudge(vehicle, hasMapChanged: true);
        else if (trigger is Trigger.Located or Trigger.Gauged)
            Diversions.Rejudge(vehicle, hasMapChanged: false);
    }

    /// <summary>A transmission is made at a node, and is over in a moment.</summary>
    private static void Working(VehicleTurn vehicle, Trigger trigger)
    {
        if (vehicle.State.Current.Kind == CommandKind.GoTo)
            Flying(vehicle, trigger);
    }

    private static void Locating(VehicleTurn vehicle, Trigger trigger)
    {
        var state = vehicle.State;
        if (trigger == Trigger.Located)
        {
            Diversions.Reroute(vehicle, state.Interrupted!, ReplanReason.Located);
            return;
        }

        // A vehicle that is out of touch has not heard the hold, and will say where it is when it is back.
        var isOutOfTouch = state.SendsPositions && state.IsStale;
        if (trigger is Trigger.Waited or Trigger.Gauged && !isOutOfTouch && HasWaitedTooLong(vehicle))
            Commands.Finish(vehicle, Outcome.Stranded, StopReason.UnknownPosition);
    }

    private static void Recharging(VehicleTurn vehicle, Trigger trigger)
    {
        var isPointless = vehicle.Turn.IsCancelled || !vehicle.Model.IsDepot(vehicle.State.Node);
        if (trigger is Trigger.MapChanged or Trigger.Cancelled && isPointless)
        {
            vehicle.State = vehicle.State with { Phase = VehiclePhase.OnGround };
            vehicle.AskKind();
        }
    }

    private static void HasLanded(VehicleTurn vehicle, Trigger trigger)
    {
        vehicle.State = vehicle.State with { Phase = VehiclePhase.OnGround };
        OnGround(vehicle, trigger);
    }

    /// <summary>It has flown a hop that was taken back, or its way home, or a pilot has flown it.</summary>
    private static void FoundElsewhere(VehicleTurn vehicle, Whereabouts here)
    {
        var state = vehicle.State;
        if (!state.Fix!.IsGrounded)
        {
            // From here on it costs energy to wait.
            if (state.Interrupted is not null)
                vehicle.State = state with { Phase = VehiclePhase.Holding };
            return;
        }

        // At a landing site it completes a goTo to that site, so that it may recharge or finish there.
        var site = state.Node < 0 || vehicle.IsInZone ? null : vehicle.SiteAt(here.Known.Position);
        if (site is not null && Retreats.Choose(vehicle, prefersDepot: false) is { } retreat && retreat.Site == site)
            Retreats.Take(vehicle, retreat, ReplanReason.OffRoute, isBinding: false);
    }

    /// <summary>Waiting in the air is charged to the battery, by the samples or else by the clock.</summary>
    private static void WatchHover(VehicleTurn vehicle)
    {
        var model = vehicle.Model;
        var margin = model.Paths!.Model.HoverCost(HoverMarginSeconds);
        if (vehicle.IsAtLandingSite)
        {
            // Here it may well have landed, so only its own readings count.
            var isLow = model.Spare(vehicle.State.Energy) < margin + model.Paths.Model.LandingWh;
            if (!isLow || vehicle.Now - vehicle.State.Since < LeastPatienceSeconds)
                return;
            if (model.IsDepot(vehicle.State.Node))
                Commands.Recharge(vehicle);
            else
                Commands.Finish(vehicle, Outcome.DeadEnd);
            return;
        }

        var state = vehicle.State;
        var budget = state.Budget with { Energy = Math.Max(0, state.Energy - Hovering.CostSinceReading(vehicle)) };
        var here = vehicle.Place!;
        var retreat = vehicle.Guard.ChooseRetreat(budget, isAtSite: false, risks =>
            risks.RetreatFrom(here, state.Node, state.Node, budget)
        );
        var verdict = retreat is null
            ? default(Verdict?)
            : vehicle.Guard.Review(retreat.Paths[0], budget with { Energy = budget.Energy - margin });
        if (verdict is { IsAllowed: true } && model.IsHaven(retreat!.Site))
            return;

        vehicle.State = state with { Energy = budget.Energy };
        if (retreat is null)
            Retreats.LandOut(vehicle, here, StopReason.NoLandingSite);
        else
            Retreats.Take(vehicle, retreat, ReplanReason.WaitedTooLong, isBinding: true);
    }

    private static bool HasWaitedTooLong(VehicleTurn vehicle)
    {
        var state = vehicle.State;
        var model = vehicle.Model;
        var waited = vehicle.Now - state.Since;
        if (model.WhPerKm is null || waited < UrgentPatienceSeconds)
            return waited >= LongestPatienceSeconds;

        // With no reading since it stopped, it may have flown all of its path first.
        var hasReading = state.EnergyAt >= state.Since;
        var unseenCost = hasReading ? 0 : PathProgress.Of(model, state, state.Interrupted!)?.Remaining().Cost.Max ?? 0;
        var energy = state.Energy - unseenCost - Hovering.CostSinceReading(vehicle);
        var needed = model.Paths!.Model.HoverCost(HoverMarginSeconds) + model.Paths.Model.LandingWh;
        if (waited >= LeastPatienceSeconds)
            return model.Spare(energy) < needed;
        return energy < needed && (hasReading || !state.SendsPositions);
    }
}
