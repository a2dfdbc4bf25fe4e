using Grpc.Core;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Daemon;

/// <summary>What one daemon takes on. Each is checked before any work is done for the request.</summary>
internal sealed record Limits
{
    public int MessageBytes { get; init; } = 128 << 20;

    /// <summary>Those that are not finished.</summary>
    public int Missions { get; init; } = 10_000;

    /// <summary>The sum of the unfinished missions' sizes, which is what memory depends on: about 50 bytes for each.</summary>
    public long TotalSize { get; init; } = 100_000_000;

    /// <summary>Links and watches together.</summary>
    public int Streams { get; init; } = 30_000;

    /// <summary>On one link, on average; five seconds' worth may come at once. New completions are not counted.</summary>
    public int ReportsPerSecond { get; init; } = 200;

    public double PlanningSeconds { get; init; } = 600;

    public long? JournalBytes { get; init; }

    /// <summary>For each vehicle the directed edges or cells, with a node or a stated edge counting as ten for the message that is kept too.</summary>
    public static long SizeOf(MissionSpec? spec) =>
        spec switch
        {
            { Patrol: { } patrol } => 10L * (patrol.Nodes.Count + patrol.Edges.Count)
                + Math.Clamp(patrol.Vehicles.Count, 1, 100)
                    * (patrol.Edges.Count == 0 ? Math.Min(patrol.Nodes.Count, 5000L) * patrol.Nodes.Count : 0),
            { Search: { } search } => Cells(search.Width, search.Height, search.Vehicles.Count),
            { Coverage: { } coverage } => Cells(coverage.Width, coverage.Height, coverage.Vehicles.Count),
            { Recon: { } recon } => 10L * (recon.Nodes.Count + recon.Edges.Count)
                + Math.Min(recon.Nodes.Count, 1000L) * recon.Nodes.Count / 4,
            { Assignment: { } assignment } => 10L * (assignment.Sites.Count + assignment.Options.Count)
                + assignment.Options.Sum(option => (long)option.SiteIds.Count)
                + (
                    assignment.Options.Count > 0
                        ? 0
                        : Math.Min(assignment.Sites.Count, 3000L) * assignment.Sites.Count / 4
                ),
            _ => 0,
        };

    // A grid that is too large is refused by name when it is read.
    private static long Cells(uint width, uint height, int vehicles) =>
        (long)Math.Min((double)width * height, 1e6) * (4 + Math.Min(vehicles, 100) / 4);

    public void CheckPlanningTime(MissionSpec? spec)
    {
        if (spec?.TimeLimitSeconds > PlanningSeconds && double.IsFinite(spec.TimeLimitSeconds))
        {
            throw new InvalidInputException(
                "timeLimitSeconds",
                $"{spec.TimeLimitSeconds} is above this daemon's limit, {PlanningSeconds} (--max-planning-seconds)"
            );
        }
    }
}

/// <summary>A share of something limited, given back by disposing of it.</summary>
internal sealed class Quota(long limit, string refusal)
{
    private long _used;

    /// <param name="amount">How much.</param>
    /// <param name="regardless">True for what was accepted earlier and must not be refused now.</param>
    public IDisposable Take(long amount = 1, bool regardless = false)
    {
        var share = new Share(this, amount);
        if (Interlocked.Add(ref _used, amount) <= limit || regardless)
            return share;
        share.Dispose();
        throw Refusal.Of(StatusCode.ResourceExhausted, refusal);
    }

    private sealed class Share(Quota quota, long amount) : IDisposable
    {
        private long _held = amount;

        public void Dispose() => Interlocked.Add(ref quota._used, -Interlocked.Exchange(ref _held, 0));
    }
}
