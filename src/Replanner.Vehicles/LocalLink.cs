using System.Diagnostics.CodeAnalysis;
using Grpc.Core;
using Replanner.Api;
using Replanner.Missions;
using Replanner.V1;
using Command = Replanner.V1.Command;

namespace Replanner.Vehicles;

/// <summary>A mission run in this process, on which every report has its answer at once.</summary>
internal sealed class LocalLink(MissionDefinition definition, string vehicleId) : IDaemonLink
{
    private readonly int _vehicle = definition.Mission.VehicleIds.ToList().IndexOf(vehicleId);
    private readonly Queue<string> _notices = [];
    private MissionState _state = MissionState.Of(definition.Mission);
    private long _takenId;

    public bool IsConnected => true;

    public RpcException? Refusal => null;

    public MissionStatus Status => StatusWriter.Write(_state);

    public bool TryTake([NotNullWhen(true)] out Command? command)
    {
        if (_state.LastSequence == 0)
        {
            Apply(new MissionInput.Start());
            Apply(new MissionInput.Hello(_vehicle));
        }
        command =
            _state.Vehicles[_vehicle].Current.Id > _takenId
                ? CommandWriter.WriteCurrent(_state, _vehicle, definition)
                : null;
        _takenId = _state.Vehicles[_vehicle].Current.Id;
        return command is not null;
    }

    public bool TryTakeNotice([NotNullWhen(true)] out string? notice) => _notices.TryDequeue(out notice);

    public void Report(LinkRequest report) => Apply(ReportReader.Read(report, _vehicle));

    public bool Report(Sample sample)
    {
        if (_state.LastSequence > 0 && ReportReader.Read(sample, _vehicle) is { } input)
            Apply(input);
        return true;
    }

    private void Apply(MissionInput input)
    {
        var turn = MissionLoop.Step(_state, input);
        _state = turn.State;
        foreach (
            var notice in EventWriter
                .Write(turn)
                .Select(Explanations.NoticeOf)
                .Where(notice => notice?.VehicleId == vehicleId)
        )
        {
            _notices.Enqueue(notice!.Value.Text);
        }

        foreach (var request in turn.PlanRequests)
            Apply(request.Solve(definition.StartDeadline()));
    }
}
