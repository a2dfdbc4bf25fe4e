using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Daemon.Telemetry;
using Replanner.Missions;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>
/// The referee's only view of the daemon: one mission on the real conditioning, step function and journal, driven as
/// its host and links drive it, but with no threads and no clock.
/// </summary>
internal sealed class MissionUnderTest
{
    private readonly Journal _journal;
    private readonly long _key;
    private readonly List<string> _vehicleIds;
    private readonly List<Event> _events = [];
    private readonly Queue<PlanRequest> _requests = [];
    private readonly Dictionary<int, SampleStream> _samples = [];
    private readonly Dictionary<string, V1.Command> _commands = [];
    private MissionRecord _record;
    private MissionRecord? _saved;

    public MissionUnderTest(MissionSpec spec, Journal journal, long key)
    {
        _journal = journal;
        _key = key;
        var definition = MissionDefinition.Read(spec);
        _vehicleIds = [.. definition.Mission.VehicleIds];
        var history = new StoredHistory { Revision = 1 };
        _record = new MissionRecord(definition, history, MissionState.Of(definition.Mission), new MissionSummary());
        Apply(new MissionInput.Start());
    }

    /// <summary>Seconds from the start.</summary>
    public double Now { get; set; }

    public MissionStatus Status => StatusWriter.Write(_record.State);

    public IReadOnlyList<Event> Events => _events;

    public V1.Command CommandOf(string vehicleId)
    {
        if (!_commands.TryGetValue(vehicleId, out var command))
        {
            command = CommandWriter.WriteCurrent(_record.State, _vehicleIds.IndexOf(vehicleId), _record.Definition);
            _commands[vehicleId] = command;
        }
        return command;
    }

    public void Report(string vehicleId, LinkRequest report)
    {
        var vehicle = _vehicleIds.IndexOf(vehicleId);
        if (report.Hello is not null)
            Connect(vehicle);
        else if (report.Sample is not null)
            _samples[vehicle].Push(report.Sample);
        else
            Apply(ReportReader.Read(report, vehicle));
    }

    public void SetStale(string vehicleId, bool isStale) =>
        Apply(new MissionInput.Silence(_vehicleIds.IndexOf(vehicleId), isStale));

    /// <summary>Lets the mission see the time.</summary>
    public void Tick()
    {
        for (var vehicle = 0; vehicle < _vehicleIds.Count; vehicle++)
            Apply(new MissionInput.Tick(vehicle));
    }

    /// <summary>Answers the oldest plan request. False if there is none.</summary>
    public bool SolveOne() => AnswerOne(request => request.Solve(Deadline.None));

    /// <summary>Fails the oldest plan request. False if there is none.</summary>
    public bool FailOne() => AnswerOne(request => request.Failed("the planner failed"));

    public ChangeMissionResponse Change(params Change[] changes)
    {
        var editor = new SpecEditor(_record.Definition.Spec, changes);
        var definition = MissionDefinition.Reread(editor.Spec);
        var history = new StoredHistory { Revision = _record.History.Revision + 1 };
        _record = _record with { Definition = definition, History = history };
        Apply(editor.AsInput(definition));
        return new ChangeMissionResponse { Warnings = { StatusWriter.Warnings(_record.State) } };
    }

    public void Cancel() => Apply(new MissionInput.Cancel());

    /// <summary>Drops all that was not committed, and reads the mission from the journal.</summary>
    public void Restart()
    {
        _requests.Clear();
        _samples.Clear();
        _commands.Clear();
        _record = MissionRecord.Load(_journal.Reader, _key);
        _saved = _record;
        Apply(new MissionInput.Resume());
    }

    private void Connect(int vehicle)
    {
        var samples = new SampleStream(vehicle, () => _record.State);
        samples.Believed.Subscribe(sample => Apply(new MissionInput.Sampled(vehicle, sample.Reading)));
        _samples[vehicle] = samples;
        Apply(new MissionInput.Hello(vehicle));
    }

    private bool AnswerOne(Func<PlanRequest, MissionInput> answer)
    {
        while (_requests.TryDequeue(out var request))
        {
            if (!_record.State.Awaits(request))
                continue;
            Apply(answer(request));
            return true;
        }
        return false;
    }

    private void Apply(MissionInput input)
    {
        var turn = MissionLoop.Step(_record.State, input with { Now = Now });
        foreach (var request in turn.PlanRequests)
            _requests.Enqueue(request);
        if (!turn.IsDurable)
        {
            _record = _record with { State = turn.State };

            // As in the daemon, a step stores what it has itself changed, and not what earlier samples did.
            _saved = _record;
            return;
        }

        var events = EventWriter.Write(turn);
        _record = _record.After(turn, StatusWriter.Summarise(_record.Definition.Spec.Id, turn.State));
        _journal.CommitAsync(_record.Since(_saved, _key, events)).GetAwaiter().GetResult();
        _saved = _record;
        _events.AddRange(events);
        _commands.Clear();
    }
}
