using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>
/// A mission flown step by step with vehicles in a random order, and read back from a journal after every step that is
/// stored.
/// </summary>
internal sealed class Rehearsal : IDisposable
{
    private const int MostSteps = 5000;

    private readonly TemporaryFolder _folder = new();
    private readonly Journal _journal;
    private readonly Random _random;
    private readonly List<IPilot> _pilots;
    private MissionRecord _record;
    private MissionRecord? _stored;

    public Rehearsal(MissionSpec spec, int seed = 1, params int[] absent)
    {
        var definition = spec.Read();
        _journal = Journal.Open(_folder.Path);
        _random = new Random(seed);
        _record = new MissionRecord(definition, new StoredHistory(), MissionState.Of(definition.Mission), new());
        _pilots = [.. Pilots.For(definition.Mission, new FixedWorld(default))];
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
            .Select(happened => happened.VehicleArrived)
            .Where(arrived => arrived?.VehicleId == vehicle)
            .Select(arrived => arrived.NodeId);

    public void Apply(MissionInput input)
    {
        var turn = MissionLoop.Step(State, input with { Now = Now });
        if (!turn.IsDurable)
        {
            _record = _record with { State = turn.State };
            return;
        }

        Events.AddRange(EventWriter.Write(turn));
        var entry = _record.After(turn, StatusWriter.Summarise("m", turn.State)).Since(_stored, 1, []);
        _journal.CommitAsync(entry).GetAwaiter().GetResult();
        _stored = MissionRecord.Load(_journal.Reader, 1);

        // Only what the samples said is not stored.
        var vehicles = _stored.State.Vehicles.Zip(turn.State.Vehicles, (loaded, kept) =>
            loaded with
            {
                Fix = kept.Fix,
            }
        );
        _record = _stored with { State = _stored.State with { Vehicles = [.. vehicles] } };
        Assert.Equal(StatusWriter.Write(turn.State), Status);
    }

    /// <summary>The daemon forgets all that is not stored, and the vehicles say hello again.</summary>
    public void Restart()
    {
        _record = _stored!;
        Apply(new MissionInput.Resume());
        for (var vehicle = 0; vehicle < State.Vehicles.Length; vehicle++)
            Apply(new MissionInput.Hello(vehicle));
    }

    public void Change(string json)
    {
        var editor = new SpecEditor(Definition.Spec, [V1.Change.Parser.ParseJson(json)]);
        _record = _record with { Definition = MissionDefinition.Reread(editor.Spec), History = new StoredHistory() };
        _pilots.AddRange(Pilots.For(Definition.Mission, new FixedWorld(default))[_pilots.Count..]);
        Apply(editor.AsInput(Definition));
    }

    /// <summary>So many steps, or until nothing more can happen. Searches and reports come in any order.</summary>
    public Rehearsal Run(int steps = MostSteps, Action? each = null)
    {
        for (; steps > 0 && State.Outcome == Replanner.Missions.Outcome.None; steps--)
        {
            var requests = State.PendingRequests.ToList();
            var busy = Enumerable.Range(0, State.Vehicles.Length).Where(HasSomethingToReport).ToList();
            if (requests.Count + busy.Count == 0)
                break;
            var pick = _random.Next(requests.Count + busy.Count);
            Apply(pick < requests.Count ? requests[pick].Solve(Deadline.None) : Report(busy[pick - requests.Count]));
            each?.Invoke();
        }
        return this;
    }

    /// <summary>What was flown, as a plan that a checker can judge.</summary>
    public IEnumerable<string> Violations()
    {
        var flown = ((ItineraryMission)State.Kind).Vehicles.Select(vehicle => vehicle.Flown);
        return Definition.Problem!.Check([.. flown]).Violations;
    }

    public void Dispose()
    {
        _journal.Dispose();
        _folder.Dispose();
    }

    private bool HasSomethingToReport(int index) =>
        State.Vehicles[index]
            is { Joined: true }
                and ({ IsBusy: true } or { Phase: Replanner.Missions.Execution.VehiclePhase.Locating })
        && !Silent.Contains(index);

    /// <summary>A vehicle with no battery survives every step, whatever its chances.</summary>
    private MissionInput Report(int vehicle)
    {
        var command = State.Vehicles[vehicle].Current;
        var pilot = _pilots[vehicle];
        if (!command.NeedsCompletion)
            return new MissionInput.Sampled(vehicle, pilot.Sample());
        if (pilot.Battery is not null)
            return pilot.CarryOut(command, until: null, now: 0);
        if (command.Kind == CommandKind.Transmit)
            return new MissionInput.Transmitted(vehicle, command.Id);
        return new MissionInput.Arrived(vehicle, command.Id, State.Kind.NodeId(command.Node), 0);
    }
}
