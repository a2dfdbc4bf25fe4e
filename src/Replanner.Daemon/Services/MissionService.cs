using System.Diagnostics;
using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Missions;
using Replanner.V1;

namespace Replanner.Daemon.Services;

/// <summary>What operators can ask of the daemon, whether by gRPC or through the console.</summary>
internal sealed class MissionService(MissionRegistry missions, HostServices services)
{
    private static readonly TimeSpan FirstRoutePatience = TimeSpan.FromSeconds(2);

    public async Task<CreateMissionResponse> CreateAsync(CreateMissionRequest request, CancellationToken cancellation)
    {
        var host = await missions.CreateAsync(request);
        var changed = host.Changed.Next;

        // The answer includes the first route if that comes soon enough.
        if (await host.ViewAsync(record => record.State.PendingRequests.Any()))
        {
            await changed
                .WaitAsync(FirstRoutePatience, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return new CreateMissionResponse { Mission = await host.DescribeAsync() };
    }

    public async Task<GetMissionResponse> GetAsync(GetMissionRequest request) =>
        new() { Mission = await missions.Find(request.MissionId).DescribeAsync() };

    public ListMissionsResponse List() =>
        new() { Missions = { missions.All.OrderBy(host => host.Key).Select(host => host.Summarise()) } };

    public async Task WatchAsync(
        WatchMissionRequest request,
        Func<Event, CancellationToken, Task> send,
        CancellationToken cancellation
    )
    {
        var host = missions.Find(request.MissionId);
        using var place = services.Streams.Take();
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation, services.Stopping);
        var next = Math.Max(request.FromSequence, 1);
        while (true)
        {
            // Both are taken before the events are read, so that no event is missed.
            var changed = host.Changed.Next;
            var isFinished = host.IsFinished;
            host.ThrowIfDeleted();
            var events = await host.EventsFromAsync(next);
            foreach (var happened in events)
                await send(happened, ending.Token);
            next += (ulong)events.Count;
            if (events.Count == 0 && isFinished)
                return;
            if (events.Count == 0)
                await changed.WaitAsync(ending.Token);
        }
    }

    public async Task<ChangeMissionResponse> ChangeAsync(ChangeMissionRequest request)
    {
        var host = missions.Find(request.MissionId);
        await host.Inputs.ChangeAsync(request);
        return await host.ViewAsync(record => new ChangeMissionResponse
        {
            Mission = host.Describe(record),
            Warnings = { StatusWriter.Warnings(record.State) },
        });
    }

    public async Task<CancelMissionResponse> CancelAsync(CancelMissionRequest request)
    {
        var host = missions.Find(request.MissionId);
        await host.Inputs.ApplyAsync(new MissionInput.Cancel());
        return new CancelMissionResponse { Mission = await host.DescribeAsync() };
    }

    public async Task<RetryMissionResponse> RetryAsync(RetryMissionRequest request)
    {
        var host = missions.Find(request.MissionId);
        await host.RetryAsync();
        return new RetryMissionResponse { Mission = await host.DescribeAsync() };
    }

    public async Task<DeleteMissionResponse> DeleteAsync(DeleteMissionRequest request)
    {
        await missions.DeleteAsync(missions.Find(request.MissionId), request.Force);
        return new DeleteMissionResponse();
    }

    public Task<PlanMissionResponse> PlanAsync(PlanMissionRequest request, CancellationToken cancellation)
    {
        var lane = services.Lanes.ForLongPlan(request.Spec, MissionSize.Of(request.Spec));
        return StudyAsync(request.Spec, lane, (_, plan, _) => new PlanMissionResponse { Plan = plan }, cancellation);
    }

    /// <summary>Plans a mission that is not stored, and does more with it, within the daemon's limits.</summary>
    public async Task<T> StudyAsync<T>(
        MissionSpec? spec,
        WorkLane lane,
        Func<MissionDefinition, Plan, CancellationToken, T> work,
        CancellationToken cancellation
    )
    {
        services.Options.Limits.CheckPlanningTime(spec);
        using var place = services.PlanCalls.Take();
        var size = MissionSize.Of(spec);
        using var memory = services.Memory.TakeForNew(size);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation, services.Stopping);

        // The time limit covers reading the mission, but not waiting for a lane.
        var readingTicks = 0L;
        var definition = await missions.ReadAsync(size, Read);
        using var growth = await services.Memory.TakeGrowthAsync(size, mayWait: true, ending.Token);
        return await lane.RunAsync(Study, ending.Token);

        MissionDefinition Read()
        {
            var start = Stopwatch.GetTimestamp();
            var read = MissionDefinition.Read(spec);
            readingTicks = Stopwatch.GetTimestamp() - start;
            return read;
        }

        T Study()
        {
            var plan = definition.PlanAhead(Stopwatch.GetTimestamp() - readingTicks, ending.Token);
            return work(definition, plan, ending.Token);
        }
    }
}
