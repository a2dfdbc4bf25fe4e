using Grpc.Core;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;
using Replanner.Missions;

namespace Replanner.Daemon.Hosting;

/// <summary>One plan request, from the lane that runs it to the mission that takes the answer.</summary>
internal sealed class PlanJob(MissionHost host, HostServices services, MissionRecord record, PlanRequest request)
{
    private static readonly TimeSpan JournalRetry = TimeSpan.FromSeconds(1);

    public async Task RunAsync()
    {
        try
        {
            try
            {
                await DeliverAsync(await SolveAsync());
            }
            catch (Exception fault) when (fault is not (OperationCanceledException or RpcException))
            {
                // The vehicle must not be left holding.
                services.Logger.PlannerFailed(host.Id, fault);
                await DeliverAsync(request.Failed("the planner failed; see the daemon's log"));
            }
        }
        catch (Exception gone) when (gone is OperationCanceledException or RpcException)
        {
            // The mission was deleted, or the daemon is stopping and will ask again when it starts.
        }
        catch (Exception fault)
        {
            services.Logger.PlannerFailed(host.Id, fault);
        }
    }

    private Task<MissionInput.Planned> SolveAsync()
    {
        var lane = request.IsFirst ? services.FirstPlans : services.Replans;
        return lane.RunAsync(() => request.Solve(record.Definition.StartDeadline(IsUnwanted)), services.Stopping);
    }

    /// <summary>Whether the answer is no longer awaited. The search is then told that its time is up.</summary>
    private bool IsUnwanted()
    {
        if (services.Stopping.IsCancellationRequested)
            return true;
        if (host.RecordIfLoaded?.State is not { } state)
            return true;
        return !state.Awaits(request);
    }

    private async Task DeliverAsync(MissionInput.Planned plan)
    {
        while (!services.Stopping.IsCancellationRequested && !await TryApplyAsync(plan))
            await Task.Delay(JournalRetry, services.Stopping);
    }

    private async Task<bool> TryApplyAsync(MissionInput.Planned plan)
    {
        try
        {
            await host.ApplyAsync(plan);
            return true;
        }
        catch (JournalException)
        {
            return false;
        }
    }
}
