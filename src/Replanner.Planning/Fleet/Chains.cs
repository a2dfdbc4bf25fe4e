namespace Replanner.Planning.Fleet;

/// <summary>Independent runs of a randomised search, in parallel.</summary>
internal static class Chains
{
    /// <summary>Runs the search once on each of the deadline's threads, and returns the best result.</summary>
    public static T Best<T>(ulong seed, Deadline deadline, Func<SeededRandom, T> search, Func<T, double> value)
    {
        List<Task<T>> others = [];
        for (var chain = 1; chain < deadline.Threads; chain++)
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
