namespace Replanner.Planning.Fleet;

/// <summary>Independent runs of a randomised search, in parallel.</summary>
internal static class Chains
{
    /// <summary>What the runs after the first may take together, so that more cores do not need more memory.</summary>
    public const double MostFurtherBytes = 64e6;

    /// <summary>Runs the search once on each of the deadline's threads, and returns the best result.</summary>
    /// <param name="seed">That of the first run.</param>
    /// <param name="deadline">Gives the number of threads.</param>
    /// <param name="search">One run.</param>
    /// <param name="value">Higher is better.</param>
    /// <param name="bytesEach">About the memory that one run takes, if that matters.</param>
    public static T Best<T>(
        ulong seed,
        Deadline deadline,
        Func<SeededRandom, T> search,
        Func<T, double> value,
        double bytesEach = 0
    )
    {
        var chains = deadline.HasPassed ? 1 : (int)Math.Min(deadline.Threads, 1 + MostFurtherBytes / bytesEach);
        List<Task<T>> others = [];
        for (var chain = 1; chain < chains; chain++)
        {
            var chainSeed = SeededRandom.Derive(seed, chain);
            others.Add(StartOnOwnThread(() => search(new SeededRandom(chainSeed))));
        }

        List<T> results = [search(new SeededRandom(seed))];
        foreach (var other in others)
            results.Add(other.GetAwaiter().GetResult());
        return results.MaxBy(value)!;
    }

    /// <summary>A thread pool that is busy would start the chains late, one after another.</summary>
    private static Task<T> StartOnOwnThread<T>(Func<T> run) =>
        Task.Factory.StartNew(run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
