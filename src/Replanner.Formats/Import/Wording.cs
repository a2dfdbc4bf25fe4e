using static System.FormattableString;

namespace Replanner.Formats.Import;

/// <summary>Counts, lists and distances as notes put them.</summary>
internal static class Wording
{
    private const double MetresPerKm = 1000;

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string List(IReadOnlyCollection<string> items, int most)
    {
        var first = string.Join(", ", items.Take(most));
        return items.Count > most ? $"{first} and {items.Count - most} more" : first;
    }

    public static string Distance(double metres) =>
        metres < MetresPerKm ? Invariant($"{metres:0.#} m") : Invariant($"{metres / MetresPerKm:0.#} km");
}
