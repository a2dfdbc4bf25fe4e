using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>A mission flown step by step with vehicles in a random order, and read back from a journal after every step.</summary>
internal sealed class Rehearsal : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly Journal _journal;
    private readonly Random _random;
    private readonly List<IPilot> _pilots;
    private MissionRecord _record;
    private MissionRecord? _stored;

    public Rehearsal(MissionSpec spec, int seed = 1, params int[] absent)
    {
        var definition = spec.Read();
        (_journal, _random) = (Journal.Open(_folder.Path), new Random(seed));
        (_record, _pilots) = (
            new MissionRecord(definition, new StoredHistory(), MissionState.Of(definition.Mission), new()),
            [.. Pilots.For(definition.Mission, new FixedWorld(default))]
        );
        Apply(new MissionInput.Start());
        foreach (var vehicle in Enumerable.Range(0, _pilots.Count).Except(absent))
            Apply(new MissionInput.Hello(vehicle));
    }

    public MissionState State => _record.State;

    public MissionDefinition Definition => _record.Definition;

    public MissionStatus Status => StatusWriter.Write(State);

    public List<Event> Events { get; } = [];

    /// <summary>Vehicles that report nothing for now.</summary>
    public HashSet<int> Silent { get; } = [];

    public double Now { get; set; }

    public IEnumerable<string> ArrivalsOf(string vehicle) =>
        Events
            .Select(e => e.VehicleArrived)
            .Where(arrived => arrived?.VehicleId == vehicle)
            .Select(arrived => arrived.NodeId);

    public void Apply(MissionInput input)
    {
        var turn = MissionLoop.Step(State, input with { Now = Now });
        Events.AddRange(EventWriter.Write(turn));
        _journal
            .CommitAsync(
                (_record with { State = turn.State, Summary = StatusWriter.Summarise("m", turn.State) }).Since(
                    _stored,
                    1,
                    []
                )
            )
            .GetAwaiter()
            .GetResult();
        _stored = _record = MissionRecord.Load(_journal.Reader, 1);
        Assert.Equal(StatusWriter.Write(turn.State), Status);
    }

    public void Change(string json)
    {
        var editor = new SpecEditor(Definition.Spec, [V1.Change.Parser.ParseJson(json)]);
        _record = _record with { Definition = MissionDefinition.Reread(editor.Spec), History = new StoredHistory() };
        _pilots.AddRange(Pilots.For(Definition.Mission, new FixedWorld(default))[_pilots.Count..]);
        Apply(editor.AsInput(Definition, _ => null));
    }

    /// <summary>So many steps, or until nothing more can happen. Searches and reports come in any order.</summary>
    public Rehearsal Run(int steps = 5000, Action? each = null)
    {
        for (; steps > 0 && State.Outcome == Replanner.Missions.Outcome.None; steps--, each?.Invoke())
        {
            var requests = State.Kind.PendingRequests(State).ToList();
            int[] busy =
            [
                .. State
                    .Vehicles.Index()
                    .Where(vehicle => vehicle.Item is { Joined: true, IsBusy: true } && !Silent.Contains(vehicle.Index))
                    .Select(vehicle => vehicle.Index),
            ];
            if (requests.Count + busy.Length == 0)
                break;
            if (_random.Next(requests.Count + busy.Length) is var pick && pick < requests.Count)
                Apply(requests[pick].Solve(Deadline.None));
            else
                Apply(Report(busy[pick - requests.Count]));
        }
        return this;
    }

    /// <summary>What was flown, as a plan that a checker can judge.</summary>
    public IEnumerable<string> Violations() =>
        Definition
            .Problem!.Check([
                .. ((ItineraryMission)State.Kind).Vehicles.Select(vehicle => vehicle.Route[..vehicle.Done]),
            ])
            .Violations;

    public void Dispose()
    {
        _journal.Dispose();
        _folder.Dispose();
    }

    private MissionInput Report(int vehicle)
    {
        var command = State.Vehicles[vehicle].Current;
        return State.Kind is not ItineraryMission ? _pilots[vehicle].CarryOut(command, null, 0)
            : command.Kind == CommandKind.Transmit ? new MissionInput.Transmitted(vehicle, command.Id)
            : new MissionInput.Arrived(vehicle, command.Id, State.Kind.NodeId(command.Node), 0);
    }
}
