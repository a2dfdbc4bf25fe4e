namespace Replanner.Formats.Import.Tables;

/// <summary>
/// Tells the quotes that enclose a cell from those that mean inches or seconds. Sep pairs quotes wherever they stand,
/// so the second kind is hidden from it.
/// </summary>
internal static class CsvQuotes
{
    /// <summary>Stands for a quote that is text. No text file holds it.</summary>
    public const char Hidden = '\0';

    private const int NotClosed = -1;

    /// <summary>
    /// The row that begins on a line: with the further lines that its quoted cells take, and with its other quotes
    /// hidden. Null if a quote opens a cell before the last, and nothing closes it.
    /// </summary>
    public static SourceLine? RowAt(SourceLine line, char separator)
    {
        if (!line.Raw.Span.Contains('"'))
            return line;

        var onward = line.WithFollowing(SourceLine.MaxLength);
        var text = onward.Span;
        var strays = new List<int>();
        var end = line.Raw.Length;
        var at = 0;
        while (text[at..end].IndexOf('"') is var step and >= 0)
        {
            var quote = at + step;
            var opensCell = OpensCell(text[..quote], separator);
            var close = opensCell ? FindClosing(text, quote, separator, strays) : NotClosed;
            if (close == NotClosed)
            {
                var rest = text[(quote + 1)..end];
                if (opensCell && rest.IndexOfAny('"', separator) is var next and >= 0 && rest[next] == separator)
                    return null;
                strays.Add(quote);
            }

            at = Math.Max(quote, close) + 1;
            if (at > end)
                end = text[at..].IndexOfAny('\r', '\n') is var length and >= 0 ? at + length : text.Length;
        }
        return line with { Raw = Hide(onward[..end], strays) };
    }

    /// <summary>A cell as Sep found it, trimmed and without the quotes that enclose it.</summary>
    public static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        if (cell is ['"', .. var inner, '"'])
            cell = inner.Trim();
        if (!cell.ContainsAny('"', Hidden))
            return cell;
        return cell.ToString().Replace("\"\"", "\"").Replace(Hidden, '"');
    }

    private static bool OpensCell(ReadOnlySpan<char> before, char separator)
    {
        while (!before.IsEmpty && IsPadding(before[^1], separator))
            before = before[..^1];
        return before.IsEmpty || before[^1] == separator;
    }

    private static bool EndsCell(ReadOnlySpan<char> after, char separator)
    {
        while (!after.IsEmpty && IsPadding(after[0], separator))
            after = after[1..];
        return after.IsEmpty || after[0] == separator || after[0] is '\r' or '\n';
    }

    private static bool IsPadding(char letter, char separator) =>
        char.IsWhiteSpace(letter) && letter != separator && letter is not ('\r' or '\n');

    /// <summary>
    /// Some programs do not double a quote within a cell. That is borne only where it cannot swallow a cell or a row.
    /// </summary>
    private static int FindClosing(ReadOnlySpan<char> text, int open, char separator, List<int> strays)
    {
        var straysBefore = strays.Count;
        var hasLineBreak = false;
        var at = open + 1;
        while (text[at..].IndexOf('"') is var step and >= 0)
        {
            var passed = text.Slice(at, step);
            if (strays.Count > straysBefore && passed.ContainsAny(separator, '\r', '\n'))
                break;
            hasLineBreak |= passed.ContainsAny('\r', '\n');

            var quote = at + step;
            var isDoubled = text[quote..] is ['"', '"', ..];
            at = quote + (isDoubled ? 2 : 1);
            if (isDoubled)
                continue;
            if (EndsCell(text[at..], separator))
                return quote;
            if (hasLineBreak)
                break;
            strays.Add(quote);
        }
        strays.RemoveRange(straysBefore, strays.Count - straysBefore);
        return NotClosed;
    }

    private static ReadOnlyMemory<char> Hide(ReadOnlyMemory<char> row, List<int> strays)
    {
        if (strays.Count == 0)
            return row;
        var copy = row.ToArray();
        foreach (var stray in strays)
            copy[stray] = Hidden;
        return copy;
    }
}
