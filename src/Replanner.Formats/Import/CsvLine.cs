namespace Replanner.Formats.Import;

internal static class CsvLine
{
    /// <summary>A heading, whatever its case, spaces and brackets.</summary>
    public static string Key(ReadOnlySpan<char> heading, bool keepsDigits = true)
    {
        var key = new char[heading.Length];
        var length = 0;
        foreach (var letter in heading)
        {
            if (char.IsLetter(letter) || (keepsDigits && char.IsDigit(letter)))
                key[length++] = char.ToLowerInvariant(letter);
        }
        return new string(key, 0, length);
    }
}
