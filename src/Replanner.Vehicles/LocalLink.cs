using System.Diagnostics.CodeAnalysis;
using Grpc.Core;
using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Telemetry;
using Replanner.V1;
using Command = Replanner.V1.Command;

namespace Replanner.Vehicles;

/// <summary>A mission run in this process, on which every report has its answer at once.</summary>
internal sealed class LocalLink(MissionDefinition definition, string vehicleId) : IDaemonLink
{
    private readonly int _vehicle = definition.Mission.VehicleIds.ToList().IndexOf(vehicleId);
    private readonly Queue<string> _notices = [];
    private MissionState _state = MissionState.Of(definition.Mission);
    private SampleFilter _filter = SampleFilter.Empty;
    private long _takenId;

    public bool IsConnected => true;

    public RpcException? Refusal => null;

    public MissionStatus Status => StatusWriter.Write(_state);

    private bool HasStarted => _state.LastSequence > 0;

    public bool TryTake([NotNullWhen(true)] out Command? command)
    {
        if (!HasStarted)
        {
            Apply(new MissionInput.Start());
            Apply(new MissionInput.Hello(_vehicle));
        }

        var currentId = _state.Vehicles[_vehicle].Current.Id;
        command = currentId > _takenId ? CommandWriter.WriteCurrent(_state, _vehicle, definition) : null;
        _takenId = currentId;
        return command is not null;
    }

    public bool TryTakeNotice([NotNullWhen(true)] out string? notice) => _notices.TryDequeue(out notice);

    public void Report(LinkRequest report) => Apply(ReportReader.Read(report, _vehicle));

    public bool Report(Sample sample)
    {
        if (!HasStarted || sample.Stale)
            return true;
        var model = _state.Kind.GuardOf(_vehicle).Model;
        _filter = _filter.Next(ReportReader.Read(sample, model.Capacity), _state, _vehicle);
        if (_filter.Accepted is { } reading)
            Apply(new MissionInput.Sampled(_vehicle, reading));
        return true;
    }

    private void Apply(MissionInput input)
    {
        var turn = MissionLoop.Step(_state, input);
        _state = turn.State;
        foreach (var happened in EventWriter.Write(turn))
        {
            if (Explanations.NoticeOf(happened) is var (vehicle, notice) && vehicle == vehicleId)
                _notices.Enqueue(notice);
        }
        foreach (var request in turn.PlanRequests)
            Apply(request.Solve(definition.StartDeadline()));
    }
}
