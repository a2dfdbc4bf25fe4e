using System.Collections.Concurrent;
using Replanner.Planning;

namespace Replanner.Missions.Simulation;

/// <summary>Many flights of one mission, on all cores. The records do not depend on the number of cores.</summary>
/// <param name="mission">A mission that has not started.</param>
/// <param name="worldOfRun">The costs that each flight meets.</param>
internal sealed class Batch(MissionKind mission, Func<int, IWorld> worldOfRun)
{
    public Func<PlanRequest, MissionInput.Planned> Solve { get; init; } = request => request.Solve(Deadline.None);

    public Reality? Reality { get; init; }

    /// <summary>The flights are shared out among this many planner seeds, from the mission's own on.</summary>
    public int PlannerSeeds { get; init; } = 1;

    /// <summary>Once this holds, no further flight is begun.</summary>
    public Func<bool> IsEnough { get; init; } = () => false;

    public FlightRecord[] Fly(int runs, Action? flown = null, CancellationToken cancellation = default)
    {
        // A mission's first search comes before any draw and is the longest, so flights with one seed share it.
        var firstPlans = new ConcurrentDictionary<ulong, Lazy<MissionInput.Planned>>();
        MissionInput.Planned SolveOrShare(PlanRequest request, ulong seed) =>
            request.Ticket == 1 ? firstPlans.GetOrAdd(seed, _ => new(() => Solve(request))).Value : Solve(request);

        var records = new FlightRecord?[runs];
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        Parallel.For(0, runs, options, run =>
        {
            if (run > 0 && IsEnough())
                return;
            var seed = mission.Seed + (ulong)((long)run * PlannerSeeds / runs);
            records[run] = FlightRecord.Fly(
                mission with
                {
                    Seed = seed,
                },
                worldOfRun(run),
                request => SolveOrShare(request, seed),
                Reality is null ? null : Reality with { Seed = Reality.Seed + (ulong)run }
            );
            flown?.Invoke();
        });
        return [.. records.OfType<FlightRecord>()];
    }
}
