using Replanner.Missions.Guard;

namespace Replanner.Missions.Execution;

/// <summary>
/// Judging again what remains of a goTo, and turning the vehicle from where it is when that no longer holds.
/// </summary>
internal static class Diversions
{
    // Leaving a way to land must at least halve the risk, or the vehicle could be sent to and fro.
    private const double WorthDiverting = 0.5;

    // So many of the nodes ahead are tried before the vehicle is sent to land.
    private const int MostOnward = 4;

    // A vehicle that is nearer than this to where its hop begins has not left.
    private const double NotLeftMetres = 50;

    /// <summary>After a sample has shown where the vehicle is, or after the map has changed.</summary>
    public static void Rejudge(VehicleTurn vehicle, bool hasMapChanged)
    {
        var command = vehicle.State.Current;
        if (PathProgress.Of(vehicle.Model, vehicle.State, command) is not { } progress)
        {
            if (hasMapChanged)
                RejudgeBlindly(vehicle, command);
            return;
        }

        if (!StillHolds(vehicle, command, progress, hasMapChanged))
            Reroute(vehicle, command, hasMapChanged ? ReplanReason.Changed : ReplanReason.OffRoute);
        else if (hasMapChanged || vehicle.State.Fix is not { IsGrounded: true })
            RejudgeEnergy(vehicle, command, progress);
    }

    /// <summary>
    /// Gives a vehicle that is somewhere along a goTo a new path: to the same node, or else further along its route,
    /// or else to land. Where it is must be known well enough for that; otherwise it is stopped until it is.
    /// </summary>
    public static void Reroute(VehicleTurn vehicle, Command command, ReplanReason reason)
    {
        var progress = PathProgress.Of(vehicle.Model, vehicle.State, command);
        var here = progress?.Whereabouts(vehicle.Now);
        if (here is null || (here.IsVague && vehicle.State.SendsPositions))
        {
            Commands.Locate(vehicle, command);
            return;
        }

        KeepWorkDone(vehicle, command);
        if (!here.IsVague && vehicle.State.Fix!.IsGrounded)
        {
            Release(vehicle, VehiclePhase.OnGround);
            return;
        }

        var isToLand = command.IsRetreat || vehicle.Turn.IsCancelled;
        var goals = isToLand ? [] : Onward(vehicle).Prepend(command.Node);
        if (!TryGoOn(vehicle, here, goals, command, reason))
            RetreatFrom(vehicle, here, command, reason);
    }

    /// <summary>For a vehicle that waits in the air inside a zone.</summary>
    public static void LeaveZone(VehicleTurn vehicle)
    {
        if (vehicle.State.Interrupted is { } withdrawn)
        {
            CallBack(vehicle, withdrawn);
            return;
        }

        if (!TryGoOn(vehicle, vehicle.Place!, Onward(vehicle), underWay: null, ReplanReason.Changed))
            RetreatFrom(vehicle, vehicle.Place!, underWay: null, ReplanReason.Changed);
    }

    /// <summary>Brings a vehicle to land from anywhere along a hop that was taken back.</summary>
    public static void CallBack(VehicleTurn vehicle, Command withdrawn) =>
        Reroute(vehicle, withdrawn.EndingInLanding(), ReplanReason.Returning);

    public static void Withdraw(VehicleTurn vehicle)
    {
        var state = vehicle.State;
        if (state.Phase != VehiclePhase.InTransit)
            return;

        var here = PathProgress.Of(vehicle.Model, state, state.Current)?.Whereabouts(vehicle.Now);
        var isKnown = here is { IsVague: false };
        if (isKnown && here!.Known.Position.MetresTo(vehicle.Model.PositionOf(state.Node)!.Value) > NotLeftMetres)
            return;

        vehicle.State = state with { Phase = VehiclePhase.OnGround, Interrupted = isKnown ? null : state.Current };
        Commands.Hold(vehicle);
    }

    /// <summary>Ends a goTo that the vehicle is not flying, and hands the vehicle back to its kind.</summary>
    public static void Release(VehicleTurn vehicle, VehiclePhase phase)
    {
        vehicle.State = vehicle.State with { Phase = phase, Interrupted = null, Return = null };
        Commands.Hold(vehicle);
        vehicle.AskKind();
    }

    private static void KeepWorkDone(VehicleTurn vehicle, Command command)
    {
        if (vehicle.State.Worked?.BreakIn(command) is { } place)
            vehicle.Kind = vehicle.Kind.BrokeOff(vehicle.Index, place);
    }

    private static IEnumerable<int> Onward(VehicleTurn vehicle) =>
        vehicle.Turn.IsCancelled ? [] : vehicle.Kind.Onward(vehicle.Turn.Vehicles, vehicle.Index).Take(MostOnward);

    private static bool StillHolds(VehicleTurn vehicle, Command command, PathProgress progress, bool hasMapChanged)
    {
        var paths = vehicle.Model.Paths!;
        var fence = vehicle.Guard.Fence;
        var known = progress.Rest[0];
        if (command.Node == Command.EmergencyLanding)
        {
            // A change may have moved the way out, or opened a landing site.
            var wayOut = paths.NearestAllowed(known) is { } spot ? new[] { known, spot } : null;
            return !hasMapChanged && (progress.IsOnTrack || !paths.IsInZone(known) || progress.IsSameAs(wayOut));
        }

        var isClosed = hasMapChanged && !vehicle.Model.IsOpen(command.From, command.Node);
        if (isClosed || paths.IsFencedOff(command.Node))
            return false;
        if (hasMapChanged && progress.Origins is { } origins && !fence.CanBeJoined(origins, progress.Rest[1]))
            return false;
        var isClear = hasMapChanged
            ? fence.KeepsMargin(progress.Rest)
            : progress.IsOnTrack || fence.IsClear(known, progress.Rest[1]);

        // A path out of a zone, or to a site within the margin, is not clear, and yet may be the very one to fly.
        return isClear || progress.IsSameAs(paths.From(known.Position, command.Node));
    }

    private static void RejudgeEnergy(VehicleTurn vehicle, Command command, PathProgress progress)
    {
        if (!vehicle.Model.IsGuarded)
            return;

        // A way to land may end at any site, which only this assessor takes for the end of the danger.
        var risks = vehicle.GuardForEmergencies.Risks;
        var rest = progress.Remaining();
        var budget = progress.Budget();
        if (command.Node == Command.EmergencyLanding)
        {
            if (risks.IsHopeless(rest, budget))
                Commands.Finish(vehicle, Outcome.Stranded, StopReason.OutOfEnergy);
            return;
        }

        var verdict = command.IsRetreat
            ? vehicle.Guard.Review(rest, budget)
            : vehicle.Guard.Review(rest, budget, vehicle.State.UnclearedMetres);
        if (verdict.IsAllowed)
        {
            vehicle.State = vehicle.State.ClearedBy(verdict);
            return;
        }

        var here = progress.Whereabouts(vehicle.Now);
        var isHopeless = vehicle.Guard.Risks.IsHopeless(rest, budget);
        var isLanding =
            command.IsRetreat || (vehicle.Model.IsHaven(command.Node) && vehicle.State.UnclearedMetres == 0);
        if (here is null || (here.IsVague && vehicle.State.SendsPositions))
        {
            // Stopping a vehicle that is already making for a site would only cost it more.
            if (isHopeless || !isLanding)
                Commands.Locate(vehicle, command);
            return;
        }

        // A vehicle with no position is priced as if it were at the far end, so turning can only cost it less.
        bool IsClearTurn(FlightPath path) => path.To != command.Node && vehicle.Guard.Fence.CanBeJoined(path);
        Retreat? FindClearTurn(RiskAssessor among) =>
            among.RetreatFrom(here, vehicle.State.Node, -1, budget, IsClearTurn);
        var blindTurn =
            here.IsVague && !isLanding ? vehicle.Guard.ChooseRetreat(budget, isAtSite: false, FindClearTurn) : null;
        var mustTurn = blindTurn is not null && !risks.IsHopeless(blindTurn.Paths[0], budget);
        var retreat = mustTurn ? blindTurn : BestRetreat(vehicle, here, command.Node, budget);
        if (!isHopeless && !mustTurn && !IsBetter(retreat, rest, verdict, budget, isLanding, risks))
            return;

        vehicle.State = vehicle.State with { Belief = budget.Belief };
        KeepWorkDone(vehicle, command);
        if (vehicle.State.Fix is { IsGrounded: true } && !here.IsVague)
        {
            Release(vehicle, VehiclePhase.OnGround);
            return;
        }

        var site = retreat is not null && !risks.IsHopeless(retreat.Paths[0], budget) ? retreat.Site : (int?)null;
        vehicle.Emit(new MissionEvent.GuardIntervened(vehicle.Index, verdict, site));
        Follow(vehicle, retreat, here, command, ReplanReason.Guard);
    }

    /// <summary>
    /// Whether a way to land is worth leaving a path for, when that is past the limit but not hopeless.
    /// </summary>
    private static bool IsBetter(
        Retreat? retreat,
        FlightPath rest,
        Verdict goingOn,
        Budget budget,
        bool isLanding,
        RiskAssessor risks
    )
    {
        if (retreat is null || retreat.Paths[0].To == rest.To || risks.IsHopeless(retreat.Paths[0], budget))
            return false;
        if (!isLanding)
            return retreat.Risk <= goingOn.Risk;
        return retreat.Risk < WorthDiverting * goingOn.Risk
            || risks.OfRunningEmpty(retreat.Paths[0], budget) < WorthDiverting * risks.OfRunningEmpty(rest, budget);
    }

    /// <summary>Where nothing is known between the nodes, a hop is flown to its end or back to its beginning.</summary>
    private static void RejudgeBlindly(VehicleTurn vehicle, Command command)
    {
        var model = vehicle.Model;
        if (command.From == command.Node)
            return;

        var hop = model.Between(command.From, command.Node);
        if (command.From < 0 && hop is null)
            Release(vehicle, VehiclePhase.Holding);
        else if (model.KeepsToEdges && (hop is null || IsSaferBack(vehicle, hop)))
            Commands.TurnBack(vehicle);
    }

    /// <summary>It is taken to be nearly there, with all of the edge to fly back.</summary>
    private static bool IsSaferBack(VehicleTurn vehicle, FlightPath hop)
    {
        var budget = vehicle.State.Budget with { Energy = vehicle.State.DepartureEnergy };
        var goingOn = vehicle.Guard.Review(hop, budget);
        if (goingOn.IsAllowed || vehicle.Model.Between(hop.To, hop.From) is not { } back)
            return false;
        var riskBack = vehicle.Guard.Risks.Of(back, budget with { Energy = budget.Energy - hop.Cost.Max });
        return riskBack < WorthDiverting * goingOn.Risk;
    }

    /// <summary>Sends the vehicle to the first of some nodes that the guard allows, and pays for that.</summary>
    private static bool TryGoOn(
        VehicleTurn vehicle,
        Whereabouts here,
        IEnumerable<int> goals,
        Command? underWay,
        ReplanReason reason
    )
    {
        var state = vehicle.State;
        foreach (var goal in goals.Distinct())
        {
            var loiterSeconds = goal == underWay?.Node ? underWay.LoiterSeconds : 0;
            var path = vehicle.Model.From(here, state.Node, goal, loiterSeconds);
            var verdict = vehicle.Guard.Judge(path, goal, vehicle.Budget);
            if (verdict.Objection == Objection.UnknownPosition && state.SendsPositions)
            {
                Commands.Locate(vehicle, underWay!);
                return true;
            }
            if (verdict.IsAllowed)
            {
                vehicle.State = state.ClearedBy(verdict);
                vehicle.Kind = vehicle.Kind.Redirected(vehicle.Turn, vehicle.Index, path!, reason);
                Commands.GoTo(vehicle, path!, loiterSeconds);
                return true;
            }
        }
        return false;
    }

    private static void RetreatFrom(VehicleTurn vehicle, Whereabouts here, Command? underWay, ReplanReason reason)
    {
        var retreat = BestRetreat(vehicle, here, underWay?.Node ?? -1, vehicle.Budget);
        Follow(vehicle, retreat, here, underWay, reason);
    }

    /// <summary>A vehicle that gives no positions takes a way that is clear from everywhere, if there is one.</summary>
    private static Retreat? BestRetreat(VehicleTurn vehicle, Whereabouts here, int goal, Budget budget)
    {
        var guard = vehicle.Guard;
        var node = vehicle.State.Node;
        Retreat? Find(RiskAssessor risks)
        {
            var clearFromAnywhere = vehicle.State.SendsPositions
                ? null
                : risks.RetreatFrom(here, node, goal, budget, guard.Fence.CanBeJoined);
            return clearFromAnywhere ?? risks.RetreatFrom(here, node, goal, budget);
        }

        return guard.ChooseRetreat(budget, isAtSite: false, Find);
    }

    private static void Follow(
        VehicleTurn vehicle,
        Retreat? retreat,
        Whereabouts here,
        Command? underWay,
        ReplanReason reason
    )
    {
        if (retreat is null)
        {
            Retreats.LandOut(vehicle, here, StopReason.NoLandingSite);
        }
        else if (!vehicle.Guard.Fence.CanBeJoined(retreat.Paths[0]))
        {
            Commands.Locate(vehicle, underWay!);
        }
        else
        {
            // The guard may have stopped it first, to learn where it is.
            var isByGuard = reason is ReplanReason.Guard or ReplanReason.Located;
            var refusedNode = isByGuard && underWay is { IsRetreat: false } ? underWay.Node : (int?)null;
            Retreats.Take(vehicle, retreat, reason, isBinding: true, refusedNode);
        }
    }
}
