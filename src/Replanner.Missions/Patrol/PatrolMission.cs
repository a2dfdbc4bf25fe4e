using System.Collections.Immutable;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>A patrol's state. <see cref="PatrolReports"/> and <see cref="PatrolOrders"/> hold its rules.</summary>
internal sealed record PatrolMission(
    PatrolProblem Problem,
    IPatrolPlanner Planner,
    ulong Seed,
    TargetLedger Targets,
    ImmutableArray<Patroller> Vehicles
) : MissionKind(Seed)
{
    /// <summary>The hops that vehicles have found shut.</summary>
    public ImmutableHashSet<Hop> Blocked { get; init; } = [];

    /// <summary>The sharing out of targets that is under way; 0 for none.</summary>
    public long ShareTicket { get; init; }

    /// <summary>Whether vehicles that have never said hello get no targets. They do until another has nothing to do.</summary>
    public bool PassesOverAbsent { get; init; }

    public bool IsFleet => Vehicles.Length > 1;

    public override string PlannerName => Planner.Name;

    public override IEnumerable<string> VehicleIds => Problem.Vehicles.Select(vehicle => vehicle.Id);

    public override Score Score => Targets.Score;

    public override IEnumerable<int> Visited => Targets.Visited;

    public static PatrolMission Of(PatrolProblem problem, IPatrolPlanner planner, ulong seed = 0) =>
        new(
            problem,
            planner,
            seed,
            TargetLedger.Of(problem),
            [.. problem.Vehicles.Select((_, i) => Patroller.AtStart(problem, i))]
        );

    public override string NodeId(int node) => Problem.Nodes[node].Id;

    public override int NodeOf(int vehicle) => Vehicles[vehicle].Node;

    public override ImmutableArray<LeftOut> ListLeftOut(Outcome outcome)
    {
        var guard = Vehicles.MaxBy(vehicle => vehicle.Graph.Capacity)!.Guard;
        string Reason(int node) =>
            outcome switch
            {
                Outcome.Cancelled => "the mission was cancelled",
                Outcome.Lost or Outcome.Stranded => "the vehicle did not come back",
                _ => guard.Reach.Obstacle(node, allowForLuck: false)
                    ?? "the energy left does not reach it within the limit on risk",
            };
        return
        [
            .. (outcome == Outcome.None ? Targets.Unplanned.Where(Targets.Sought.Contains) : Targets.Sought)
                .Select(node => new LeftOut(node, Reason(node)))
                .Concat(Targets.GivenUp.Select(pair => new LeftOut(pair.Key, pair.Value)))
                .OrderBy(target => target.Node),
        ];
    }

    public override MissionKind Start(Turn turn)
    {
        var mission = Vehicles
            .Aggregate(this, (sofar, vehicle) => sofar.Visit(vehicle.Node))
            .WithoutUnsafeTargets(turn)
            .Reshare(turn);
        for (var vehicle = 0; vehicle < Vehicles.Length; vehicle++)
            mission = mission.OrderNext(turn, vehicle);
        return mission;
    }

    public override MissionKind Complete(Turn turn, Command command, MissionInput.Completion report, Timing timing) =>
        (command.Kind, report) switch
        {
            (CommandKind.GoTo, MissionInput.Arrived arrived) => this.Arrive(turn, command, arrived, timing),
            (CommandKind.GoTo, MissionInput.Blocked blocked) => this.Block(turn, command, blocked, timing),
            (CommandKind.Recharge, MissionInput.Recharged recharged) => this.Recharge(turn, command, recharged, timing),
            _ => throw new InvalidInputException(
                "commandId",
                $"command {command.Id} is a {(command.Kind == CommandKind.GoTo ? "goTo" : "recharge")}, which this report does not complete"
            ),
        };

    public override MissionKind Follow(Turn turn, MissionInput.Planned plan) =>
        plan is SharesPlanned shares ? this.Assign(turn, shares) : this.Adopt(turn, (PatrolPlanned)plan);

    public override MissionKind? Observe(Turn turn, MissionInput.Sampled sample) => this.Watch(turn, sample);

    public override MissionKind TakeUp(Turn turn, Command command, MissionInput.Resumed report) =>
        this.Rejoin(turn, command, report) ?? base.TakeUp(turn, command, report);

    public override MissionKind Cancel(Turn turn) => this.Redirect(turn);

    public override MissionKind Change(Turn turn, MissionInput.Change change) =>
        this.Revise(turn, (PatrolChange)change);

    public override MissionKind Settle(Turn turn) => IsFleet ? this.Rally(turn) : this;

    public override IEnumerable<PlanRequest> PendingRequests(MissionState state) =>
        state
            .Vehicles.Index()
            .Where(vehicle => vehicle.Item.Current.Kind == CommandKind.Hold && !Vehicles[vehicle.Index].Duty.StandsBy)
            .Select(vehicle => PlanRequest(state, vehicle.Index))
            .Concat(ShareTicket == 0 ? [] : [this.ShareRequest(state, 0)]);

    // Any newer command means that the situation the plan started from is gone.
    public override bool Awaits(MissionState state, int vehicle, long ticket) =>
        ticket == (vehicle < 0 ? ShareTicket : state.Vehicles[vehicle].Current.Id);

    /// <summary>The search that a holding vehicle waits for.</summary>
    public PlanRequest PlanRequest(MissionState mission, int vehicle)
    {
        var (state, ticket, own) = (
            Vehicles[vehicle],
            mission.Vehicles[vehicle].Current.Id,
            this.TargetsOf(mission, vehicle)
        );

        // A planner that takes one target at a time keeps the order by being shown only the next.
        var next = own.NextFrom(0);
        var targets =
            Problem.KeepsOrder && !Planner.PlansWholeMission && next >= 0
                ? own.Where(node => node == next || node == state.Graph.TwinOf(next))
                : own;
        var situation = new Situation(state.Graph, state.Node, state.Energy, targets, SeededRandom.Derive(Seed, ticket))
        {
            RiskLeft = state.RiskLeft,
            Previous = state.PlannedAhead,
            OnlyMoved = state.OnlyMoved,
        };
        return new PatrolPlanRequest(vehicle, ticket, Planner, situation);
    }

    /// <summary>With graphs that match the problem and the blocked hops; every route is dropped.</summary>
    public PatrolMission Remapped(ReplanReason reason) =>
        this with
        {
            Vehicles =
            [
                .. Vehicles.Select(
                    (vehicle, i) => vehicle.On(new PatrolGraph(Problem, i, Blocked, vehicle.Graph.Correction), reason)
                ),
            ],
        };

    public PatrolMission With(int vehicle, Patroller state) =>
        this with
        {
            Vehicles = Vehicles.SetItem(vehicle, state),
        };

    /// <summary>With fewer or more targets left out, which the watchers are told.</summary>
    public PatrolMission Announcing(Turn turn, TargetLedger targets)
    {
        var mission = this with { Targets = targets };
        if (!ReferenceEquals(targets, Targets))
            turn.Emit(new MissionEvent.TargetsLeftOut(mission.ListLeftOut(Outcome.None)));
        return mission;
    }

    /// <summary>Gives up, before any energy is spent on them, the targets that no safe sortie reaches.</summary>
    public PatrolMission WithoutUnsafeTargets(Turn turn) =>
        !Problem.Safety.IsGuarded
            ? this
            : Announcing(
                turn,
                Targets.GiveUp(node =>
                    Vehicles
                        .OrderBy(vehicle => vehicle.Graph.Capacity)
                        .Aggregate((string?)"", (reason, vehicle) =>
                            reason is null
                                ? null
                                : vehicle.Guard.Reach.Obstacle(node, allowForLuck: Planner.PlansWholeMission)
                        )
                )
            );

    /// <summary>Reaching one end of a leg visits the other first.</summary>
    public PatrolMission Visit(int node) => VisitOne(Vehicles[0].Graph.TwinOf(node)).VisitOne(node);

    private PatrolMission VisitOne(int node) =>
        Targets.Awaits(node) ? this with { Targets = Targets.Visit(node, Problem.Nodes[node].Reward) } : this;
}
