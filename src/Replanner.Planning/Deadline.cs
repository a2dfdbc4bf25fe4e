namespace Replanner.Planning;

/// <summary>The time a search has. The caller owns the clock; planners only ask how much is used.</summary>
/// <param name="usedShare">Returns 0 at the start and 1 or more once the time is up.</param>
/// <param name="isBudget">
/// True if the user chose the time, and so wants it used; false if it is only an upper limit.
/// </param>
internal sealed class Deadline(Func<double> usedShare, bool isBudget = false)
{
    /// <summary>No limit: a search ends by its own count of work, so its result repeats exactly.</summary>
    public static Deadline None { get; } = new(() => 0);

    public bool IsBudget => isBudget;

    /// <summary>How many threads a search may use. A seed gives one result for each number of them.</summary>
    public int Threads { get; init; } = 1;

    public double UsedShare => usedShare();

    public bool HasPassed => usedShare() >= 1;

    /// <summary>A deadline for a share of the time that is left.</summary>
    public Deadline Part(double share)
    {
        var usedBefore = usedShare();
        return new Deadline(UsedShareOfPart, isBudget) { Threads = Threads };

        double UsedShareOfPart() => usedBefore >= 1 ? 1 : (usedShare() - usedBefore) / ((1 - usedBefore) * share);
    }
}
