using Grpc.Core;
using Replanner.Daemon.Operations;
using Replanner.Daemon.Storage;
using Replanner.Missions;

namespace Replanner.Daemon.Hosting;

/// <summary>Sees to it that a plan request is answered, by a plan or by a failure.</summary>
internal sealed class PlanJob(MissionHost host, HostServices services, PlanRequest request)
{
    private static readonly TimeSpan JournalRetry = TimeSpan.FromSeconds(1);

    /// <param name="solve">Gives null if no answer is needed any more.</param>
    public async Task RunAsync(Func<Task<MissionInput.Planned?>> solve)
    {
        try
        {
            try
            {
                if (await solve() is { } plan)
                    await DeliverAsync(plan);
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
            // The mission was deleted, or will ask again when it is next loaded.
        }
        catch (Exception fault)
        {
            host.Isolate("landing after its planner's fault failed", fault);
        }
    }

    private async Task DeliverAsync(MissionInput.Planned plan)
    {
        while (!services.Stopping.IsCancellationRequested && !await TryFollowAsync(plan))
            await Task.Delay(JournalRetry, services.Stopping);
    }

    private async Task<bool> TryFollowAsync(MissionInput.Planned plan)
    {
        try
        {
            await host.Inputs.FollowAsync(plan);
            return true;
        }
        catch (JournalException)
        {
            return false;
        }
    }
}
