using System.Collections.Immutable;
using Replanner.Missions.Execution;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;
using Replanner.Planning.Search;

namespace Replanner.Missions.Itineraries;

/// <summary>
/// A search, coverage, recon or assignment in flight: each vehicle follows its part of one plan. When that no longer
/// holds, all finish the step that they are on and wait, so that the new plan starts from where they really are.
/// </summary>
internal sealed record ItineraryMission(ItineraryMap Map, string Planner, ulong Seed, ImmutableArray<Follower> Vehicles)
    : MissionKind(Seed)
{
    private static readonly VehicleState Unplaced = new(Node: -1, Energy: 0, RiskLeft: 0, Belief.Certain);

    public FleetProblem Problem => Map.Problem;

    /// <summary>The search that is under way; 0 for none.</summary>
    public long Ticket { get; init; }

    /// <summary>Why the latest search was asked for.</summary>
    public ReplanReason Reason { get; init; }

    /// <summary>Mission time of the last plan request, in seconds.</summary>
    public double AskedAt { get; init; }

    /// <summary>Why a new plan is due. It is asked for when the step settles, so this is never stored.</summary>
    public ReplanReason? Due { get; init; }

    /// <summary>Set once the vehicles have been called home.</summary>
    public Outcome Ending { get; init; }

    /// <summary>The objective of the present plan.</summary>
    public double? Objective { get; init; }

    /// <summary>The cells in which a search has succeeded.</summary>
    public ImmutableArray<int> Finds { get; init; } = [];

    /// <summary>The targets that the present plan leaves out.</summary>
    public ImmutableArray<LeftOut> Unplanned { get; init; } = [];

    /// <summary>The nodes that the guard kept refusing.</summary>
    public ImmutableHashSet<int> GivenUp { get; init; } = [];

    /// <summary>
    /// The targets that flown steps have visited. Each arrival hands it on, so that none has to go through the routes.
    /// It is not stored, and until the first arrival it is counted afresh.
    /// </summary>
    public ImmutableHashSet<int> Reached
    {
        get => field ?? [.. Vehicles.SelectMany(vehicle => vehicle.Flown).SelectMany(Problem.VisitedBy)];
        init;
    }

    public override string PlannerName => Planner;

    public override IEnumerable<string> VehicleIds => Problem.VehicleIds;

    public override Score Score
    {
        get
        {
            var tally = Tally;
            return new Score(tally.Visited.Count, tally.Targets, tally.Reward);
        }
    }

    public override IEnumerable<int> Visited => Tally.Visited;

    public override bool HasEnded => Ending != Outcome.None;

    /// <summary>Counted afresh from the routes, which are all that is kept.</summary>
    public Tally Tally => Problem.Achieved([.. Vehicles.Select(vehicle => vehicle.Flown)]);

    public static ItineraryMission Of(FleetProblem problem, string planner, ulong seed)
    {
        var vehicles = problem.AtStart(seed).Tracks.Select(track => new Follower(track.Route, track.Done));
        return new ItineraryMission(new ItineraryMap(problem, blocked: []), planner, seed, [.. vehicles]);
    }

    /// <summary>Whether a vehicle is in the middle of the next step of its route, and not of a way to land.</summary>
    public static bool IsOnStep(VehicleState vehicle) =>
        vehicle.UnderWay is { Kind: CommandKind.GoTo or CommandKind.Transmit, IsRetreat: false };

    /// <summary>The times of the step that a vehicle is on, if it is on one that has any.</summary>
    public Orbit? OrbitUnderWay(int index, VehicleState vehicle) =>
        IsOnStep(vehicle) ? Vehicles[index].Route[Vehicles[index].Done].Orbit : null;

    public override VehicleState VehicleAtStart(int vehicle)
    {
        var aircraft = Problem.Ground?.Aircraft[vehicle];
        if ((aircraft?.Station ?? Problem.StartOf(vehicle)) is not { } start)
            return Unplaced;
        if (aircraft is not { HasBattery: true })
            return Unplaced with { Node = start };

        var belief = Belief.Before(aircraft.Model, Problem.Ground!.Wind, feelsWind: true);
        return new VehicleState(start, aircraft.Energy, Problem.Ground.Safety.MaxLossProbability, belief);
    }

    public override SafetyGuard GuardOf(int vehicle) => Map.GuardOf(vehicle);

    public override ImmutableArray<LeftOut> ListLeftOut(Outcome outcome) => this.MissedTargets(outcome);

    public override MissionKind Start(ITurn turn) => Replanning(ReplanReason.Initial);

    public override MissionKind Arrived(ITurn turn, Arrival arrival) => this.NoteArrival(turn, arrival);

    public override MissionKind Blocked(ITurn turn, int vehicle, Hop hop) => this.NoteBlocked(turn, vehicle, hop);

    public override MissionKind Transmitted(ITurn turn, int vehicle, int node, Timing timing) =>
        this.NoteTransmission(turn, vehicle, node, timing);

    public override MissionKind Refused(ITurn turn, int vehicle, int node, bool isAtSite) =>
        this.AnswerRefusal(turn, vehicle, node, isAtSite);

    public override MissionKind Diverted(ITurn turn, int vehicle, int? refusedNode) =>
        this.NoteDiversion(turn, vehicle, refusedNode);

    public override IEnumerable<int> Onward(IReadOnlyList<VehicleState> vehicles, int vehicle) =>
        this.OpenStepsAhead(vehicle);

    public override MissionKind Redirected(ITurn turn, int vehicle, FlightPath path, ReplanReason reason) =>
        this.NoteRedirection(turn, vehicle, path.To, reason);

    public override MissionKind Follow(ITurn turn, MissionInput.Planned plan) =>
        this.Adopt(turn, (ItineraryPlanned)plan);

    public override MissionKind Cancel(ITurn turn) => CalledHome(Outcome.Cancelled);

    public override MissionKind Change(ITurn turn, MissionInput.Change change) =>
        this.Revise(turn, (ItineraryChange)change);

    public override MissionKind? Find(ITurn turn, MissionInput.Found report) =>
        Problem is SearchProblem ? this.NoteFind(turn, report.Vehicle, report.NodeId) : base.Find(turn, report);

    public override MissionKind Settle(ITurn turn) => this.NoteLosses(turn).ReplanIfDue(turn).Dispatch(turn);

    public override IEnumerable<PlanRequest> PendingRequests(IReadOnlyList<VehicleState> vehicles, double now) =>
        Ticket == 0 ? [] : [new ItineraryRequest(Ticket, Problem, Planner, Situation(vehicles))];

    public override bool Awaits(IReadOnlyList<VehicleState> vehicles, int vehicle, long ticket) => ticket == Ticket;

    public FleetSituation Situation(IReadOnlyList<VehicleState> vehicles)
    {
        Track TrackOf(Follower vehicle, VehicleState state) =>
            new(vehicle.Route, vehicle.Done, Fixed: vehicle.Done + (IsOnStep(state) ? 1 : 0), vehicle.IsOut);

        var isUnplanned = Objective is null;
        var seed = isUnplanned ? Seed : SeededRandom.Derive(Seed, Ticket);
        return new FleetSituation([.. Vehicles.Zip(vehicles, TrackOf)], Map.Blocked, seed)
        {
            IsFirst = isUnplanned && Map.Blocked.IsEmpty && !Vehicles.Any(vehicle => vehicle.IsOut),
            Now = AskedAt,
            GivenUp = GivenUp,
        };
    }

    public ItineraryMission With(int vehicle, Follower state) =>
        this with
        {
            Vehicles = Vehicles.SetItem(vehicle, state),
        };

    /// <summary>With a new plan due. The first reason in a step is the one that is told.</summary>
    public ItineraryMission Replanning(ReplanReason reason) => this with { Due = Due ?? reason };

    /// <summary>The first reason to end stands.</summary>
    public ItineraryMission CalledHome(Outcome ending) =>
        (this with { Ending = HasEnded ? Ending : ending }).Replanning(ReplanReason.Returning);

    protected override string IdOf(int node) => Problem.NodeId(node);
}
