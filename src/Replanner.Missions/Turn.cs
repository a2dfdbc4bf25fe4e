using System.Collections.Immutable;

namespace Replanner.Missions;

/// <summary>One step of a mission: the state it leads to, and its effects for the caller to carry out.</summary>
internal sealed class Turn(MissionState state, double now = 0)
{
    // A vehicle cannot be this many commands behind and still have something to say about the oldest.
    private const int UnansweredKept = 16;

    private readonly List<MissionEvent> _events = [];
    private readonly List<PlanRequest> _planRequests = [];
    private long _lastCommandId = state.LastCommandId;
    private MissionState _state = state;

    // Updates gather here until the state is read, since thousands of spare vehicles may be dismissed in one step.
    private ImmutableArray<VehicleDialogue>.Builder? _updated;

    public MissionState State
    {
        get => _updated is null ? _state : State = _state with { Vehicles = _updated.MoveToImmutable() };
        set => (_state, _updated) = (value, null);
    }

    /// <summary>Seconds from the mission's start.</summary>
    public double Now => now;

    /// <summary>In order; the last has the state's <see cref="MissionState.LastSequence"/>.</summary>
    public IReadOnlyList<MissionEvent> Events => _events;

    public IReadOnlyList<PlanRequest> PlanRequests => _planRequests;

    public void Emit(MissionEvent happened) => _events.Add(happened);

    /// <summary>Gives the vehicle a new current command.</summary>
    public Command Order(
        int vehicle,
        CommandKind kind,
        int from,
        int node,
        Outcome outcome = Outcome.None,
        Planning.GeoPosition? origin = null
    )
    {
        var command = new Command(++_lastCommandId, kind, from, node, outcome) { Origin = origin };
        var dialogue = _updated?[vehicle] ?? _state.Vehicles[vehicle];
        var unanswered =
            dialogue.Unanswered.Length < UnansweredKept ? dialogue.Unanswered : dialogue.Unanswered.RemoveAt(0);
        Update(
            vehicle,
            dialogue with
            {
                Current = command,
                Unanswered = command.NeedsCompletion ? unanswered.Add(command) : unanswered,
            }
        );

        // Nobody needs to hear that one of a thousand spare vehicles, which never came, is no longer needed.
        if (kind != CommandKind.Hold && (kind != CommandKind.Finish || dialogue.Joined || _state.Vehicles.Length == 1))
            Emit(new MissionEvent.Commanded(vehicle, command));
        return command;
    }

    /// <summary>Names a search that is for no one vehicle.</summary>
    public long NextTicket() => ++_lastCommandId;

    public void Request(PlanRequest request) => _planRequests.Add(request);

    public void Lose(int vehicle, int node)
    {
        Emit(new MissionEvent.Lost(vehicle, node));
        Order(vehicle, CommandKind.Finish, node, node, Outcome.Lost);
    }

    public void Update(int vehicle, VehicleDialogue dialogue) =>
        (_updated ??= _state.Vehicles.ToBuilder())[vehicle] = dialogue;

    /// <summary>Ends the step, and the mission too once every vehicle has finished.</summary>
    public Turn Close(MissionKind kind)
    {
        var outcome = State.Vehicles.All(vehicle => vehicle.IsDone) ? OutcomeOf(kind) : Outcome.None;
        if (outcome != Outcome.None)
            Emit(new MissionEvent.Finished(outcome, kind.Score, kind.ListLeftOut(outcome)));
        State = State with
        {
            Kind = kind,
            LastSequence = State.LastSequence + _events.Count,
            LastCommandId = _lastCommandId,
            Outcome = outcome,
        };
        return this;
    }

    /// <summary>A find, or a vehicle left out in the field; else that of the last to finish, unless it was lost with nothing left for it to do.</summary>
    private Outcome OutcomeOf(MissionKind kind)
    {
        var outcomes = State
            .Vehicles.Select(vehicle => vehicle.Current)
            .OrderByDescending(command => command.Id)
            .Select(command => command.Outcome)
            .ToList();
        return outcomes.Contains(Outcome.Found) ? Outcome.Found
            : outcomes.Contains(Outcome.Stranded) ? Outcome.Stranded
            : outcomes.FirstOrDefault(
                outcome => outcome != Outcome.Lost || kind.Score.Visited < kind.Score.Targets,
                Outcome.Lost
            );
    }
}
