using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.V1;

namespace Replanner.Daemon.Hosting;

/// <summary>A mission as operators see it. Nothing here holds up its steps.</summary>
internal static class MissionViews
{
    /// <summary>Works something out from the present record.</summary>
    public static async Task<T> ViewAsync<T>(this MissionHost host, Func<MissionRecord, T> view)
    {
        var record = await host.RecordAsync();
        return await host.ComputeAsync(record, () => view(record));
    }

    public static Task<Mission> DescribeAsync(this MissionHost host) => host.DescribeAsync(host.Describe);

    /// <summary>Of a mission that is isolated, or turns out to be, only the summary is known.</summary>
    public static async Task<Mission> DescribeAsync(this MissionHost host, Func<MissionRecord, Mission> describe)
    {
        try
        {
            return await host.ViewAsync(describe);
        }
        catch (RpcException refusal) when (refusal.StatusCode != StatusCode.NotFound && host.Fault is { } fault)
        {
            return DescribeIsolated(host.Summary, fault);
        }
    }

    public static Mission Describe(this MissionHost host, MissionRecord record)
    {
        var status = StatusWriter.Write(record.State);
        status.CreateTime = record.Summary.CreateTime;
        status.Revision = record.History.Revision;
        foreach (var (index, vehicle) in status.Vehicles.Index())
        {
            vehicle.Command = CommandWriter.WriteCurrent(record.State, index, record.Definition);
            host.PresenceIfHeard(index)?.Describe(vehicle);
        }
        return new Mission
        {
            Id = host.Id,
            Spec = record.Definition.Spec,
            Status = status,
        };
    }

    public static MissionSummary Summarise(this MissionHost host) =>
        host.Fault is { } fault ? new MissionSummary(host.Summary) { Fault = fault.Reason } : host.Summary;

    private static Mission DescribeIsolated(MissionSummary summary, MissionFault fault) =>
        new()
        {
            Id = summary.Id,
            Spec = new MissionSpec { Id = summary.Id, Planner = summary.Planner },
            Status = new MissionStatus
            {
                Phase = summary.Phase,
                Outcome = summary.Outcome,
                TargetCount = summary.TargetCount,
                LastSequence = summary.LastSequence,
                CreateTime = summary.CreateTime,
                Fault = fault.Reason,
            },
        };
}
