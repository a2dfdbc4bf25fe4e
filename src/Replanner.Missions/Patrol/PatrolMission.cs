using System.Collections.Immutable;
using Replanner.Missions.Execution;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>
/// A patrol's state. Its rules are in <see cref="PatrolRouting"/>, <see cref="PatrolReports"/>,
/// <see cref="PatrolChanges"/> and <see cref="PatrolFleet"/>.
/// </summary>
internal sealed record PatrolMission(
    PatrolProblem Problem,
    IPatrolPlanner Planner,
    ulong Seed,
    TargetLedger Targets,
    ImmutableArray<Patroller> Vehicles
) : MissionKind(Seed)
{
    /// <summary>The hops that vehicles have found shut.</summary>
    public ImmutableHashSet<Hop> BlockedHops { get; init; } = [];

    /// <summary>What is left of the legs that were broken off, by their index.</summary>
    public ImmutableDictionary<int, LegRest> LegRests { get; init; } = [];

    /// <summary>The problem as its author states it, with whole legs.</summary>
    public PatrolProblem Stated { get; init; } = Problem;

    /// <summary>The sharing out of targets that is under way; 0 for none.</summary>
    public long ShareTicket { get; init; }

    /// <summary>Whether vehicles that have never said hello get no targets. They do until another has none.</summary>
    public bool PassesOverAbsent { get; init; }

    /// <summary>Whether the stated costs are taken to be right, so that vehicles start with nothing to learn.</summary>
    public bool TrustsModel { get; init; }

    public bool IsFleet => Vehicles.Length > 1;

    public override string PlannerName => Planner.Name;

    public override IEnumerable<string> VehicleIds => Problem.Vehicles.Select(vehicle => vehicle.Id);

    public override Score Score => Targets.Score;

    public override IEnumerable<int> Visited => Targets.Visited;

    public override bool HasEnded => Targets.Sought.Count == 0;

    public static PatrolMission Of(PatrolProblem problem, IPatrolPlanner planner, ulong seed = 0)
    {
        var vehicles = problem.Vehicles.Select((_, index) => Patroller.AtStart(problem, index));
        return new PatrolMission(problem, planner, seed, TargetLedger.Of(problem), [.. vehicles]);
    }

    public override VehicleState VehicleAtStart(int vehicle)
    {
        var stated = Problem.Vehicles[vehicle];
        var feelsWind = Vehicles[vehicle].Graph.Paths is not null;
        var belief = TrustsModel ? Belief.Certain : Belief.Before(stated.EnergyModel, Problem.Wind, feelsWind);
        return new VehicleState(stated.Start, stated.Energy, Problem.Safety.MaxLossProbability, belief);
    }

    public override SafetyGuard GuardOf(int vehicle) => Vehicles[vehicle].Map.Guard;

    public override ImmutableArray<LeftOut> ListLeftOut(Outcome outcome)
    {
        var reach = Vehicles.MaxBy(vehicle => vehicle.Graph.Capacity)!.Map.Reach;
        string Reason(int node) =>
            LeftOut.ReasonFor(outcome)
            ?? reach.Obstacle(node, allowForLuck: false)
            ?? "the energy left does not reach it within the limit on risk";

        var missed = outcome == Outcome.None ? Targets.Unplanned.Where(Targets.Sought.Contains) : Targets.Sought;
        var givenUp = Targets.GivenUp.Select(pair => new LeftOut(pair.Key, pair.Value));
        return [.. missed.Select(node => new LeftOut(node, Reason(node))).Concat(givenUp).OrderBy(left => left.Node)];
    }

    public override MissionKind Start(ITurn turn)
    {
        var mission = this;
        foreach (var vehicle in turn.Vehicles)
            mission = mission.Visit(vehicle.Node);
        mission = mission.WithoutUnsafeTargets(turn).Reshare(turn);
        for (var vehicle = 0; vehicle < Vehicles.Length; vehicle++)
            mission = mission.ProposeNext(turn, vehicle);
        return mission;
    }

    public override MissionKind Next(ITurn turn, int vehicle) => this.ProposeNext(turn, vehicle);

    public override MissionKind Joined(ITurn turn, int vehicle) => this.NoteHello(turn, vehicle);

    public override MissionKind Arrived(ITurn turn, Arrival arrival) => this.NoteArrival(turn, arrival);

    public override MissionKind Blocked(ITurn turn, int vehicle, Hop hop) => this.NoteBlocked(vehicle, hop);

    public override MissionKind Recharged(ITurn turn, int vehicle) => this.NoteRecharge(turn, vehicle);

    public override MissionKind Refused(ITurn turn, int vehicle, int node, bool isAtSite) =>
        this.AnswerRefusal(turn, vehicle, isAtSite);

    public override MissionKind Diverted(ITurn turn, int vehicle, int? refusedNode)
    {
        var diverted = Vehicles[vehicle].OffRoute();
        if (refusedNode is not null)
            diverted = diverted with { Diversions = diverted.Diversions + 1, OnlyMoved = false };
        return With(vehicle, diverted);
    }

    /// <summary>In the author's order nothing may be passed over, so the planner is asked at a landing site.</summary>
    public override IEnumerable<int> Onward(IReadOnlyList<VehicleState> vehicles, int vehicle)
    {
        // Along edges the only way on is from the node where the hop began.
        if (GuardOf(vehicle).Model.KeepsToEdges)
            return [vehicles[vehicle].Node];

        var own = this.TargetsOf(vehicles, vehicle);
        var ahead = Vehicles[vehicle].PlannedAhead.ToArray().Select(step => step.Node);
        var next = Problem.KeepsOrder ? [] : ahead.Concat(own);
        return next.Where(node => own.Contains(node) && !Vehicles[vehicle].Graph.IsFencedOff(node));
    }

    public override MissionKind Redirected(ITurn turn, int vehicle, FlightPath path, ReplanReason reason)
    {
        var route = Retreats.RouteOver([path], turn.Vehicles[vehicle], GuardOf(vehicle).Model);
        turn.Emit(new MissionEvent.RouteUpdated(vehicle, route, new Cause(reason)));
        return With(vehicle, Vehicles[vehicle].OffRoute() with { OnlyMoved = false });
    }

    public override bool IsDoneWith(int node) => Problem.Nodes[node].Reward > 0 && !Targets.Awaits(node);

    public override MissionKind BrokeOff(int vehicle, LegBreak place) => this.KeepWorkDone(vehicle, place);

    public override MissionKind HandedBack(int vehicle, Deviation energy) => this.NoteHandBack(vehicle, energy);

    public override double LowestEnergyAhead(int vehicle) =>
        Vehicles[vehicle].RouteAhead.Skip(1).Select(step => step.Arrival).DefaultIfEmpty(0).Min();

    public override MissionKind Follow(ITurn turn, MissionInput.Planned plan) =>
        plan is SharesPlanned shares ? this.Assign(turn, shares) : this.Adopt(turn, (PatrolPlanned)plan);

    public override MissionKind Change(ITurn turn, MissionInput.Change change) =>
        this.Revise(turn, (PatrolChange)change);

    public override MissionKind Settle(ITurn turn) => IsFleet ? this.Rally(turn) : this;

    public override IEnumerable<PlanRequest> PendingRequests(IReadOnlyList<VehicleState> vehicles, double now)
    {
        for (var vehicle = 0; vehicle < vehicles.Count; vehicle++)
        {
            if (Awaits(vehicles, vehicle, vehicles[vehicle].Current.Id))
                yield return PlanRequestOf(vehicles, vehicle);
        }
        if (ShareTicket != 0)
            yield return this.ShareRequest(vehicles, now);
    }

    /// <summary>Any newer command means that the situation that a plan started from is gone.</summary>
    public override bool Awaits(IReadOnlyList<VehicleState> vehicles, int vehicle, long ticket)
    {
        if (vehicle == PlanRequest.WholeFleet)
            return ticket == ShareTicket;
        var state = vehicles[vehicle];
        var holdsForPlan =
            state is { IsFree: true, Current.Kind: CommandKind.Hold } && !Vehicles[vehicle].Duty.StandsBy;
        return holdsForPlan && ticket == state.Current.Id;
    }

    public override PlanRequest PlanRequestOf(IReadOnlyList<VehicleState> vehicles, int vehicle)
    {
        var state = vehicles[vehicle];
        var patroller = Vehicles[vehicle];
        var targets = this.TargetsOf(vehicles, vehicle);

        // A planner that takes one target at a time keeps the order by being shown only the next.
        var next = targets.NextFrom(0);
        if (Problem.KeepsOrder && !Planner.PlansWholeMission && next >= 0)
            targets = targets.Where(node => node == next || node == patroller.Graph.TwinOf(next));

        var ticket = state.Current.Id;
        var seed = SeededRandom.Derive(Seed, ticket);
        var energy = state.Energy;
        if (this.PlansBeforeRecharging(state, vehicle) && PatrolRouting.WantsRecharge(state, patroller.Graph))
            energy = patroller.Graph.AfterMeanRecharge(state.Node, energy);

        var situation = new Situation(patroller.Graph, state.Node, energy, targets, seed)
        {
            RiskLeft = state.RiskLeft,
            Previous = patroller.PlannedAhead,
            OnlyMoved = patroller.OnlyMoved,
        };
        var outlook = this.OutlookOf(state with { Energy = energy }, vehicle);
        return new PatrolPlanRequest(vehicle, ticket, Planner, situation)
        {
            Outlook = outlook,
            EnergyBeforeRecharge = energy > state.Energy ? state.Energy : null,
        };
    }

    /// <summary>With graphs that match the problem and the blocked hops; every route is dropped.</summary>
    public PatrolMission Remapped(ReplanReason reason)
    {
        Patroller Remap(Patroller vehicle, int index) =>
            vehicle.On(PatrolMap.Of(Problem, index, BlockedHops, vehicle.Graph.Correction), reason);
        return this with { Vehicles = [.. Vehicles.Select(Remap)] };
    }

    public PatrolMission With(int vehicle, Patroller state) =>
        this with
        {
            Vehicles = Vehicles.SetItem(vehicle, state),
        };

    /// <summary>With fewer or more targets left out, which the watchers are told.</summary>
    public PatrolMission Announcing(ITurn turn, TargetLedger targets)
    {
        var mission = this with { Targets = targets };
        if (!ReferenceEquals(targets, Targets))
            turn.Emit(new MissionEvent.TargetsLeftOut(mission.ListLeftOut(Outcome.None)));
        return mission;
    }

    /// <summary>Gives up, before any energy is spent on them, the targets that no safe sortie reaches.</summary>
    public PatrolMission WithoutUnsafeTargets(ITurn turn)
    {
        if (!Problem.Safety.IsGuarded)
            return this;

        // The ways between every target and the landing sites are about to be asked for.
        Vehicles[0].Graph.Paths?.Ground.MakeHubs();
        Reach[] largestFirst =
        [
            .. Vehicles.OrderBy(vehicle => vehicle.Graph.Capacity).Reverse().Select(vehicle => vehicle.Map.Reach),
        ];
        return Announcing(turn, Targets.GiveUp(target => ObstacleForAll(target, largestFirst)));
    }

    /// <summary>Reaching one end of a leg visits the other first.</summary>
    public PatrolMission Visit(int node) => VisitOne(Vehicles[0].Graph.TwinOf(node)).VisitOne(node);

    protected override string IdOf(int node) => Problem.Nodes[node].Id;

    private PatrolMission VisitOne(int node) =>
        Targets.Awaits(node) ? this with { Targets = Targets.Visit(node, Problem.Nodes[node].Reward) } : this;

    /// <summary>What keeps the largest battery from a target; null if any vehicle can reach it.</summary>
    private string? ObstacleForAll(int target, Reach[] largestFirst)
    {
        var allowForLuck = Planner.PlansWholeMission;
        if (largestFirst[0].Obstacle(target, allowForLuck) is not { } obstacle)
            return null;
        var hopeful = largestFirst.Skip(1).Where(reach => !reach.IsPlainlyBeyond(target));
        return hopeful.Any(reach => reach.Obstacle(target, allowForLuck) is null) ? null : obstacle;
    }
}
