namespace Replanner.Planning.Fleet;

internal static class Chains
{
    /// <summary>Runs one randomised search on each of the deadline's threads, and returns the best result.</summary>
    public static T Best<T>(ulong seed, Deadline deadline, Func<SeededRandom, T> search, Func<T, double> value)
    {
        // Threads of their own: a pool that is busy would start them late, one after another.
        Task<T>[] others =
        [
            .. Enumerable
                .Range(1, deadline.Threads - 1)
                .Select(chain =>
                    Task.Factory.StartNew(
                        () => search(new SeededRandom(SeededRandom.Derive(seed, chain))),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        return others
            .Select(other => other.GetAwaiter().GetResult())
            .Prepend(search(new SeededRandom(seed)))
            .MaxBy(value)!;
    }
}
