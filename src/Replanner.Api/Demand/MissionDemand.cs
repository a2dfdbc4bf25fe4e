using Replanner.Planning;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Api.Demand;

/// <summary>
/// The memory and the set-up work that a mission takes, estimated from counts alone, before anything is allocated.
/// The spec need not have been checked. Counts are capped at the readers' limits, so that a mission beyond them is
/// refused by its reader, which names the field.
/// </summary>
internal sealed class MissionDemand
{
    /// <summary>What one mission may take, which leaves room for the program itself within 1 GB.</summary>
    public const long MostBytes = 800L * BytesPerMegabyte;

    private const int BytesPerMegabyte = 1_000_000;

    /// <summary>Set-up of so many seconds is accepted however short the time limit is.</summary>
    private const double FreeSetUpSeconds = 0.25;

    private readonly Need[] _needs;

    private MissionDemand(IEnumerable<Need> needs) => _needs = [.. needs];

    /// <summary>The peak memory while it is read, planned and flown.</summary>
    public long Bytes => (long)_needs.Where(need => !need.IsCeiling).Sum(need => need.Bytes) + CeilingBytes;

    /// <summary>
    /// The part of that which is only the most that a search may grow to while it runs. Its stages follow one another,
    /// so only the largest counts.
    /// </summary>
    public long CeilingBytes =>
        (long)_needs.Where(need => need.IsCeiling).Select(need => need.Bytes).DefaultIfEmpty().Max();

    /// <summary>The time that it takes to read it and to give any plan at all.</summary>
    public double SetUpSeconds => _needs.Sum(need => need.Work) / Deadline.WorkPerSecond;

    public static MissionDemand Of(MissionSpec? spec) =>
        new(
            spec switch
            {
                { Patrol: not null } => PatrolDemand.Of(spec),
                { Search: not null } => SearchDemand.Of(spec),
                { Coverage: not null } => CoverageDemand.Of(spec),
                { Recon: not null } => ReconDemand.Of(spec),
                { Assignment: not null } => AssignmentDemand.Of(spec),
                _ => [],
            }
        );

    /// <summary>Refuses a mission that takes too much memory, or that cannot be set up in its time limit.</summary>
    /// <param name="kind">The name of the field that holds the problem.</param>
    /// <param name="timeLimitSeconds">The mission's, or else the default.</param>
    public void Check(string kind, double timeLimitSeconds)
    {
        if (Bytes > MostBytes)
        {
            var largest = _needs.MaxBy(need => need.Bytes);
            throw new InvalidInputException(
                $"{kind}.{largest.Field}",
                $"the mission would take about {Bytes / BytesPerMegabyte} MB of memory, most of it for "
                    + $"{largest.Driver}; at most {MostBytes / BytesPerMegabyte} MB are possible"
            );
        }

        if (SetUpSeconds > timeLimitSeconds + FreeSetUpSeconds)
        {
            var slowest = _needs.MaxBy(need => need.Work);
            throw new InvalidInputException(
                "timeLimitSeconds",
                Invariant($"{timeLimitSeconds} is too short to set the mission up, mostly because of ")
                    + Invariant($"{slowest.Driver}; give at least {Math.Ceiling(SetUpSeconds)}")
            );
        }
    }
}
