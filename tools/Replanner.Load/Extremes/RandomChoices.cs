namespace Replanner.Load.Extremes;

/// <summary>The draws that generators are made of.</summary>
internal static class RandomChoices
{
    // 2^64 over the golden ratio, as in Fibonacci hashing.
    private const ulong Scrambler = 0x9E3779B97F4A7C15;

    /// <summary>Random's own first draws for neighbouring seeds are alike, so the seed is scrambled.</summary>
    public static Random Seeded(int seed) => new((int)(unchecked((ulong)seed * Scrambler) >> 33));

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static T Pick<T>(this Random random, params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    /// <summary>The most in one draw of three; otherwise every order of magnitude is as likely as another.</summary>
    /// <param name="random">The source.</param>
    /// <param name="least">At least 1.</param>
    /// <param name="most">Inclusive.</param>
    public static int Size(this Random random, int least, int most) =>
        random.Chance(1.0 / 3) ? most : (int)Math.Round(least * Math.Pow((double)most / least, random.NextDouble()));
}
