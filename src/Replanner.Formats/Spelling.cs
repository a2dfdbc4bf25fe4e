namespace Replanner.Formats;

internal static class Spelling
{
    private const int MaxEdits = 2;

    /// <summary>The name that was probably meant, or else all of them.</summary>
    public static string Suggest(string given, string[] names) =>
        names.MinBy(name => EditDistance(given, name)) is { } nearest && EditDistance(given, nearest) <= MaxEdits
            ? $"did you mean \"{nearest}\"?"
            : $"the fields here are {string.Join(", ", names)}";

    /// <summary>The Levenshtein distance, ignoring case, with one row of the table kept.</summary>
    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var letter in from)
        {
            var diagonal = row[0];
            row[0]++;
            for (var i = 1; i <= to.Length; i++)
            {
                var replaced = diagonal + (char.ToUpperInvariant(letter) == char.ToUpperInvariant(to[i - 1]) ? 0 : 1);
                diagonal = row[i];
                row[i] = Math.Min(replaced, Math.Min(row[i], row[i - 1]) + 1);
            }
        }
        return row[^1];
    }
}
