using System.Runtime.InteropServices;
using Replanner.Missions.Execution;

namespace Replanner.Missions;

/// <summary>One step of a mission: the state it leads to, and its effects for the caller to carry out.</summary>
internal sealed class Turn(MissionState before, double now) : ITurn
{
    private readonly MissionState _before = before;
    private readonly List<MissionEvent> _events = [];
    private readonly List<PlanRequest> _planRequests = [];
    private readonly Queue<(int Vehicle, Proposal Proposal)> _proposals = [];
    private long _lastCommandId = before.LastCommandId;

    // The earlier state's own array, until the first update copies it.
    private VehicleState[] _vehicles = ImmutableCollectionsMarshal.AsArray(before.Vehicles)!;
    private bool _ownsVehicles;

    /// <summary>The same object as before if the input changed nothing.</summary>
    public MissionState State { get; private set; } = before;

    /// <summary>Whether the new state must be stored. One that only a sample has moved need not be.</summary>
    public bool IsDurable { get; private set; }

    public MissionKind Kind { get; set; } = before.Kind;

    public double Now => now;

    public bool IsCancelled { get; set; } = before.Cancelled;

    public IReadOnlyList<VehicleState> Vehicles => _vehicles;

    /// <summary>In order; the last has the state's <see cref="MissionState.LastSequence"/>.</summary>
    public IReadOnlyList<MissionEvent> Events => _events;

    public IReadOnlyList<PlanRequest> PlanRequests => _planRequests;

    /// <summary>Grows with every command, ticket and event.</summary>
    public long Effects => _lastCommandId - _before.LastCommandId + _events.Count;

    /// <summary>Whether the guard has allowed a risk, which a restart must not give back.</summary>
    public bool HasSpentRisk { get; private set; }

    public void Emit(MissionEvent happened) => _events.Add(happened);

    /// <summary>Commands and tickets are numbered together.</summary>
    public long NextTicket() => ++_lastCommandId;

    public void Request(PlanRequest request) => _planRequests.Add(request);

    public void Propose(int vehicle, Proposal proposal) => _proposals.Enqueue((vehicle, proposal));

    public void Recall(int vehicle) => Retreats.Recall(For(vehicle));

    public void Withdraw(int vehicle) => Diversions.Withdraw(For(vehicle));

    public bool HasProposalFor(int vehicle) => _proposals.Any(next => next.Vehicle == vehicle);

    public bool TryTakeProposal(out (int Vehicle, Proposal Proposal) next) => _proposals.TryDequeue(out next);

    public VehicleTurn For(int vehicle) => new(this, vehicle);

    public void Update(int vehicle, VehicleState state)
    {
        if (!_ownsVehicles)
            SetVehicles([.. _vehicles]);
        HasSpentRisk |= state.RiskLeft < _vehicles[vehicle].RiskLeft;
        _vehicles[vehicle] = state;
    }

    public void AddVehicles(IEnumerable<VehicleState> added) => SetVehicles([.. _vehicles, .. added]);

    /// <summary>Ends a step that has decided nothing, and has at most moved a vehicle.</summary>
    public Turn CloseQuietly()
    {
        if (_ownsVehicles)
            State = _before with { Vehicles = ImmutableCollectionsMarshal.AsImmutableArray(_vehicles), Now = now };
        return this;
    }

    /// <summary>Ends the step, and the mission too once every vehicle has finished.</summary>
    public Turn Close()
    {
        var outcome = Array.TrueForAll(_vehicles, vehicle => vehicle.IsDone) ? MissionOutcome() : Outcome.None;
        if (outcome != Outcome.None)
            Emit(new MissionEvent.Finished(outcome, Kind.Score, Kind.ListLeftOut(outcome)));

        IsDurable = true;
        var vehicles = ImmutableCollectionsMarshal.AsImmutableArray(_vehicles);
        var lastSequence = _before.LastSequence + _events.Count;
        State = new MissionState(Kind, vehicles, lastSequence, _lastCommandId, IsCancelled, outcome) { Now = now };
        return this;
    }

    private void SetVehicles(VehicleState[] vehicles)
    {
        _vehicles = vehicles;
        _ownsVehicles = true;
    }

    /// <summary>
    /// A find, or a vehicle left out in the field; else the outcome of the last to finish, unless it was lost with
    /// nothing left for it to do.
    /// </summary>
    private Outcome MissionOutcome()
    {
        var lastFirst = _vehicles.Select(vehicle => vehicle.Current).OrderByDescending(command => command.Id);
        var outcomes = lastFirst.Select(command => command.Outcome).ToList();
        if (outcomes.Contains(Outcome.Found))
            return Outcome.Found;
        if (outcomes.Contains(Outcome.Stranded))
            return Outcome.Stranded;

        var score = Kind.Score;
        var hasWorkLeft = score.Visited < score.Targets;
        return outcomes.FirstOrDefault(outcome => outcome != Outcome.Lost || hasWorkLeft, Outcome.Lost);
    }
}
