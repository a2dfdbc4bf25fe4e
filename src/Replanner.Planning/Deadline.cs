namespace Replanner.Planning;

/// <summary>The time a search has. The caller owns the clock; planners only ask how much is used.</summary>
/// <param name="usedShare">Returns 0 at the start and 1 or more once the time is up.</param>
/// <param name="isBudget">
/// True if the user chose the time, and so wants it used; false if it is only an upper limit.
/// </param>
internal sealed class Deadline(Func<double> usedShare, bool isBudget = false)
{
    /// <summary>The units of <see cref="Effort"/> that a second is taken to hold.</summary>
    public const double WorkPerSecond = 1e6;

    /// <summary>However much is kept back for later, so large a share of the time stays.</summary>
    private const double LeastShareLeft = 0.5;

    /// <summary>No limit: a search ends by its own count of work, so its result repeats exactly.</summary>
    public static Deadline None { get; } = new(() => 0);

    public bool IsBudget => isBudget;

    /// <summary>How many threads a search may use. A seed gives one result for each number of them.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>The whole of its time; infinite if no clock is behind it.</summary>
    public double Seconds { get; init; } = double.PositiveInfinity;

    public double UsedShare => usedShare();

    public bool HasPassed => usedShare() >= 1;

    /// <summary>Whether a stage that cannot be interrupted, of so many units of work, would end in time.</summary>
    public bool HasTimeFor(double work)
    {
        var shareLeft = 1 - usedShare();
        return shareLeft > 0 && shareLeft * Seconds * WorkPerSecond >= work;
    }

    /// <summary>A deadline for a share of the time that is left.</summary>
    public Deadline Part(double share)
    {
        var usedBefore = usedShare();
        var seconds = usedBefore >= 1 ? 0 : Seconds * (1 - usedBefore) * share;
        return new Deadline(UsedShareOfPart, isBudget) { Threads = Threads, Seconds = seconds };

        double UsedShareOfPart() => usedBefore >= 1 ? 1 : (usedShare() - usedBefore) / ((1 - usedBefore) * share);
    }

    /// <summary>An earlier deadline, after which there is time for so many units of work.</summary>
    public Deadline Sparing(double work)
    {
        var share = Math.Max(LeastShareLeft, 1 - work / WorkPerSecond / Seconds);
        return new Deadline(() => usedShare() / share, isBudget) { Threads = Threads, Seconds = Seconds * share };
    }
}
