using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Daemon;

/// <summary>What one daemon takes on. Each is checked before any work is done for the request.</summary>
internal sealed record Limits
{
    // In a mission's size, a node, edge, site or option counts as so many, for the message that is kept too.
    private const long SizePerElement = 10;

    // So many pairs of a recon's nodes or an assignment's sites count as 1, as do so many vehicles on one cell.
    private const int SmallEntriesPerSize = 4;
    private const int SizePerCell = 4;

    public int MessageBytes { get; init; } = 128 << 20;

    /// <summary>Those that are not finished.</summary>
    public int Missions { get; init; } = 10_000;

    /// <summary>
    /// The sum of the unfinished missions' sizes. Memory depends on it: about 50 bytes for each unit of size.
    /// </summary>
    public long TotalSize { get; init; } = 100_000_000;

    /// <summary>Links and watches together.</summary>
    public int Streams { get; init; } = 30_000;

    /// <summary>
    /// On one link, on average; five seconds' worth may come at once. New completions are not counted.
    /// </summary>
    public int ReportsPerSecond { get; init; } = 200;

    public double PlanningSeconds { get; init; } = 600;

    public long? JournalBytes { get; init; }

    /// <summary>
    /// A measure of the memory that a mission takes, in which a directed edge of one vehicle counts as 1. Counts are
    /// capped at the readers' limits, so that a mission beyond them is refused by its reader, which names the field.
    /// </summary>
    public static long SizeOf(MissionSpec? spec) =>
        spec switch
        {
            { Patrol: { } patrol } => SizeOfPatrol(patrol),
            { Search: { } search } => SizeOfGrid(search.Width, search.Height, search.Vehicles.Count),
            { Coverage: { } coverage } => SizeOfGrid(coverage.Width, coverage.Height, coverage.Vehicles.Count),
            { Recon: { } recon } => SizeOfRecon(recon),
            { Assignment: { } assignment } => SizeOfAssignment(assignment),
            _ => 0,
        };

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

    private static long SizeOfPatrol(Patrol patrol)
    {
        var size = SizePerElement * (patrol.Nodes.Count + patrol.Edges.Count);
        if (patrol.Edges.Count > 0)
            return size;
        var vehicles = Math.Clamp(patrol.Vehicles.Count, 1, PatrolReader.MostVehicles);
        return size + vehicles * Pairs(patrol.Nodes.Count, PatrolReader.MostFreeFlightNodes);
    }

    private static long SizeOfGrid(uint width, uint height, int vehicles)
    {
        var cells = (long)Math.Min((double)width * height, GridReader.MostCells);
        return cells * (SizePerCell + Math.Min(vehicles, GridReader.MostVehicles) / SmallEntriesPerSize);
    }

    private static long SizeOfRecon(Recon recon) =>
        SizePerElement * (recon.Nodes.Count + recon.Edges.Count)
        + Pairs(recon.Nodes.Count, ReconReader.MostNodes) / SmallEntriesPerSize;

    private static long SizeOfAssignment(Assignment assignment)
    {
        var size = SizePerElement * (assignment.Sites.Count + assignment.Options.Count);
        if (assignment.Options.Count > 0)
            return size + assignment.Options.Sum(option => (long)option.SiteIds.Count);
        return size + Pairs(assignment.Sites.Count, AssignmentReader.MostPlacedSites) / SmallEntriesPerSize;
    }

    private static long Pairs(long count, long mostCount) => Math.Min(count, mostCount) * count;
}
