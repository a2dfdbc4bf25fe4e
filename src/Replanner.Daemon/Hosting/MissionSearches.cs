using System.Diagnostics.CodeAnalysis;
using System.Reactive.Disposables;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Missions.Execution;
using Replanner.Planning;

namespace Replanner.Daemon.Hosting;

/// <summary>Decides where each of a mission's searches runs, for how long, and when there is memory for it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphores hold nothing to release.")]
internal sealed class MissionSearches(MissionHost host, HostServices services)
{
    /// <summary>The longest that a vehicle hovers for a search, whatever the mission's time limit.</summary>
    public static readonly TimeSpan LongestAloft = TimeSpan.FromSeconds(2);

    // The mission's own share of the memory is for one search.
    private readonly SemaphoreSlim _ownSearch = new(1);

    // A large fleet must not fill the lane that other missions' vehicles wait on.
    private readonly SemaphoreSlim _shortSearches = new(Environment.ProcessorCount);

    public void Start(MissionRecord record, IReadOnlyList<PlanRequest> requests)
    {
        foreach (var request in requests)
            _ = new PlanJob(host, services, request).RunAsync(() => SolveAsync(record, request));
    }

    /// <summary>Whether a vehicle that needs the answer is off the ground.</summary>
    public static bool IsAwaitedAloft(MissionState state, PlanRequest request) =>
        request.Vehicle == PlanRequest.WholeFleet
            ? state.Vehicles.Any(IsAloft)
            : IsAloft(state.Vehicles[request.Vehicle]);

    /// <summary>The mission's own deadline or the short one, whichever is nearer, counted from now.</summary>
    public static Deadline Shortened(Deadline own, TimeProvider time)
    {
        var start = time.GetTimestamp();
        double UsedShare() => Math.Max(own.UsedShare, time.GetElapsedTime(start) / LongestAloft);
        var seconds = Math.Min(own.Seconds, LongestAloft.TotalSeconds);
        return new Deadline(UsedShare, own.IsBudget) { Threads = own.Threads, Seconds = seconds };
    }

    private static bool IsAloft(VehicleState vehicle) =>
        vehicle is { Joined: true, IsDone: false, Phase: not (VehiclePhase.OnGround or VehiclePhase.Recharging) };

    /// <summary>Null if the answer was no longer awaited when the search's turn came.</summary>
    private async Task<MissionInput.Planned?> SolveAsync(MissionRecord record, PlanRequest request)
    {
        Deadline StartDeadline() => record.Definition.StartDeadline(() => IsUnwanted(request));

        var isAloft = IsAwaitedAloft(record.State, request);
        var shortened = isAloft ? Shortened(StartDeadline(), services.Options.Time) : null;
        MissionInput.Planned? Solve() => IsUnwanted(request) ? null : request.Solve(shortened ?? StartDeadline());

        var spec = record.Definition.Spec;
        var mayBeLong = request.IsFirst || WorkLanes.IsHeavy(spec, record.Size);
        var isShort = isAloft || !mayBeLong;
        if (isShort)
            await _shortSearches.WaitAsync(services.Stopping);
        try
        {
            using var memory = await TakeMemoryAsync(BytesOf(record, request), mayWait: !isShort);
            using var growth = await services.Memory.TakeGrowthAsync(record.Size, mayWait: !isShort, services.Stopping);
            var lane = isShort ? services.Lanes.Replans : services.Lanes.ForLongPlan(spec, record.Size);
            return await lane.RunAsync(Solve, services.Stopping);
        }
        finally
        {
            if (isShort)
                _shortSearches.Release();
        }
    }

    private static long BytesOf(MissionRecord record, PlanRequest request) =>
        request.Vehicle == PlanRequest.WholeFleet
            ? record.Size.Bytes
            : record.Size.Bytes / record.State.Vehicles.Length;

    /// <summary>A search beside the mission's first takes a further share, or else waits for that one to end.</summary>
    private async ValueTask<IDisposable> TakeMemoryAsync(long bytes, bool mayWait)
    {
        if (!_ownSearch.Wait(0))
        {
            var further = mayWait ? services.Memory.TryTake(bytes) : services.Memory.TakeRegardless(bytes);
            if (further is not null)
                return further;
            await _ownSearch.WaitAsync(services.Stopping);
        }
        return Disposable.Create(() => _ownSearch.Release());
    }

    /// <summary>Whether the answer is no longer awaited. The search is then told that its time is up.</summary>
    private bool IsUnwanted(PlanRequest request) =>
        services.Stopping.IsCancellationRequested || host.RecordIfLoaded?.State.Awaits(request) != true;
}
