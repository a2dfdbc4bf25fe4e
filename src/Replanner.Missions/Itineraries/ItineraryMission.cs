using System.Collections.Immutable;
using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Itineraries;

/// <summary>One vehicle's route from its start, and how many of those steps it has completed.</summary>
internal sealed record Follower(ImmutableArray<Step> Route, int Done, bool IsOut = false, double Energy = 0)
{
    /// <summary>-1 before a vehicle with no fixed start has reached its first.</summary>
    public int Node => Done == 0 ? -1 : Route[Done - 1].Node;

    /// <summary>The index of its next step that is not a wait.</summary>
    public int Next
    {
        get
        {
            var next = Done;
            while (next < Route.Length && Route[next] is { Transmit: false, Orbit: null } step && step.Node == Node)
                next++;
            return next;
        }
    }

    public bool HasWork => !IsOut && Next < Route.Length;
}

/// <summary>
/// A search, coverage, recon or assignment in flight: each vehicle follows its part of one plan. When that no longer holds, all finish
/// the step that they are on and wait, so that the new plan starts from where they really are.
/// </summary>
internal sealed record ItineraryMission(
    FleetProblem Problem,
    string Planner,
    ulong Seed,
    ImmutableArray<Follower> Vehicles
) : MissionKind(Seed)
{
    public ImmutableHashSet<Hop> Blocked { get; init; } = [];

    /// <summary>The search that is under way; 0 for none.</summary>
    public long Ticket { get; init; }

    /// <summary>Why the latest search was asked for.</summary>
    public ReplanReason Reason { get; init; }

    /// <summary>And when.</summary>
    public double AskedAt { get; init; }

    /// <summary>Set once the vehicles have been called home.</summary>
    public Outcome Ending { get; init; }

    /// <summary>The present plan's.</summary>
    public double? Objective { get; init; }

    /// <summary>The cells in which a search has succeeded.</summary>
    public ImmutableArray<int> Finds { get; init; } = [];

    public ImmutableArray<LeftOut> LeftOut { get; init; } = [];

    public override string PlannerName => Planner;

    public override IEnumerable<string> VehicleIds => Problem.VehicleIds;

    public override Score Score
    {
        get
        {
            var (visited, targets, reward) = Tally;
            return new Score(visited.Count, targets, reward);
        }
    }

    public override IEnumerable<int> Visited => Tally.Visited;

    /// <summary>Counted afresh from the routes, which are all that is kept.</summary>
    public Tally Tally => Problem.Achieved([.. Vehicles.Select(vehicle => vehicle.Route[..vehicle.Done])]);

    public static ItineraryMission Of(FleetProblem problem, string planner, ulong seed) =>
        new(
            problem,
            planner,
            seed,
            [.. problem.AtStart(seed).Tracks.Select(track => new Follower(track.Route, track.Done))]
        );

    public override string NodeId(int node) => node < 0 ? "" : Problem.NodeId(node);

    public override int NodeOf(int vehicle) => Vehicles[vehicle].Node;

    public override ImmutableArray<LeftOut> ListLeftOut(Outcome outcome) => LeftOut;

    public override MissionKind Start(Turn turn) => this.Replan(turn, ReplanReason.Initial);

    public override MissionKind Complete(Turn turn, Command command, MissionInput.Completion report, Timing timing) =>
        (command.Kind, report) switch
        {
            (CommandKind.GoTo, MissionInput.Arrived arrived) => this.Arrive(turn, command, arrived, timing),
            (CommandKind.GoTo, MissionInput.Blocked) => this.Block(turn, command, report.Vehicle, timing),
            (CommandKind.Transmit, MissionInput.Transmitted) => this.Transmit(turn, command, report.Vehicle, timing),
            _ => throw new InvalidInputException(
                "commandId",
                $"command {command.Id} is a {(command.Kind == CommandKind.GoTo ? "goTo" : "transmit")}, which this report does not complete"
            ),
        };

    public override MissionKind Follow(Turn turn, MissionInput.Planned plan) =>
        this.Adopt(turn, (ItineraryPlanned)plan);

    public override MissionKind? Observe(Turn turn, MissionInput.Sampled sample) => null;

    public override MissionKind Cancel(Turn turn) => this.CallHome(turn, Outcome.Cancelled);

    public override MissionKind Change(Turn turn, MissionInput.Change change) =>
        this.Revise(turn, (ItineraryChange)change);

    public override MissionKind? Find(Turn turn, MissionInput.Found report) =>
        Problem is Planning.Search.SearchProblem
            ? this.Succeed(turn, report.Vehicle, report.NodeId)
            : base.Find(turn, report);

    public override MissionKind Settle(Turn turn) => this.NoteLosses(turn).Dispatch(turn);

    public override IEnumerable<PlanRequest> PendingRequests(MissionState state) =>
        Ticket == 0 ? [] : [new ItineraryRequest(Ticket, Problem, Planner, Situation(state))];

    public override bool Awaits(MissionState state, int vehicle, long ticket) => ticket == Ticket;

    public FleetSituation Situation(MissionState state) =>
        new(
            [
                .. Vehicles.Zip(state.Vehicles, (vehicle, dialogue) =>
                    new Track(vehicle.Route, vehicle.Done, vehicle.Done + (dialogue.IsBusy ? 1 : 0), vehicle.IsOut)
                ),
            ],
            Blocked,
            Objective is null ? Seed : SeededRandom.Derive(Seed, Ticket)
        )
        {
            IsFirst = Objective is null && Blocked.IsEmpty && !Vehicles.Any(vehicle => vehicle.IsOut),
            Now = AskedAt,
        };

    public ItineraryMission With(int vehicle, Follower state) =>
        this with
        {
            Vehicles = Vehicles.SetItem(vehicle, state),
        };
}
