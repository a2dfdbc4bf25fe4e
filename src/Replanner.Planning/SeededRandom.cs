namespace Replanner.Planning;

/// <summary>SplitMix64. Unlike the framework's generator, its sequence is the same in every .NET version.</summary>
internal sealed class SeededRandom(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    // A loss of more than so many temperatures is refused without a draw: its chance is below e^-20.
    private const double MaxLossInTemperatures = 20;

    private ulong _state = seed;

    /// <summary>A seed for an independent stream, named by a number.</summary>
    public static ulong Derive(ulong seed, long name) => Scramble(Scramble(seed + Increment) + (ulong)name * Increment);

    /// <summary>The number from 0 up to 1 that a seed stands for: its top 53 bits, as a double's fraction.</summary>
    public static double Share(ulong bits) => (bits >> 11) * (1.0 / (1UL << 53));

    /// <summary>A number from 0 up to, and not including, 1.</summary>
    public double NextShare()
    {
        _state += Increment;
        return Share(Scramble(_state));
    }

    /// <summary>A whole number from 0 up to, and not including, the given one.</summary>
    public int Next(int count) => (int)(NextShare() * count);

    public T Pick<T>(T[] items) => items[Next(items.Length)];

    /// <summary>An index, with a chance in proportion to its weight, from the weights' running sums.</summary>
    public int Weighted(ReadOnlySpan<double> sums)
    {
        var found = sums.BinarySearch(NextShare() * sums[^1]);
        var index = found < 0 ? ~found : found;
        return Math.Min(sums.Length - 1, index);
    }

    /// <summary>The Metropolis rule: a gain always, and a loss the more readily the hotter it is.</summary>
    public bool Accepts(double gain, double temperature)
    {
        if (gain >= 0)
            return true;
        return gain > -MaxLossInTemperatures * temperature && NextShare() < Math.Exp(gain / temperature);
    }

    public static double[] RunningSums(IEnumerable<double> weights)
    {
        double[] sums = [.. weights];
        var sum = 0.0;
        for (var i = 0; i < sums.Length; i++)
        {
            sum += sums[i];
            sums[i] = sum;
        }
        return sums;
    }

    /// <summary>SplitMix64's output function, with the algorithm's own shifts and multipliers.</summary>
    private static ulong Scramble(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
