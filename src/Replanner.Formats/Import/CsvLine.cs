using System.Text;

namespace Replanner.Formats.Import;

/// <summary>
/// The cells of a row of CSV or its relatives, trimmed, one at a time. In quotes a separator is text, and two quotes
/// are one.
/// </summary>
internal ref struct CsvLine(ReadOnlySpan<char> line, char separator)
{
    private ReadOnlySpan<char> _rest = line;
    private bool _hasEnded;

    public ReadOnlySpan<char> Current { get; private set; }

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

    public static List<string> Split(ReadOnlySpan<char> line, char separator)
    {
        var cells = new List<string>();
        foreach (var cell in new CsvLine(line, separator))
            cells.Add(cell.ToString());
        return cells;
    }

    /// <summary>Whether the last cell opens a quote and never closes it. One within a cell may be inches.</summary>
    public static bool EndsInOpenCell(ReadOnlySpan<char> line, char separator)
    {
        var cells = new CsvLine(line, separator);
        var last = line;
        while (cells.MoveNext() && !cells._hasEnded)
            last = cells._rest;
        return last.TrimStart().StartsWith('"') && int.IsOddInteger(last.Count('"'));
    }

    public readonly CsvLine GetEnumerator() => this;

    public bool MoveNext()
    {
        if (_hasEnded)
            return false;

        // Any number of spaces is one separator.
        if (separator == ' ')
            _rest = _rest.TrimStart(' ');
        var end = EndOfCell();
        var cell = _rest[..end].Trim();
        Current = cell.Contains('"') ? Unquote(cell).Trim() : cell;
        _hasEnded = end == _rest.Length;
        _rest = _hasEnded ? [] : _rest[(end + 1)..];
        return true;
    }

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        if (cell is ['"', .. var inner, '"'] && !inner.Contains('"'))
            return inner;

        var text = new StringBuilder();
        var isQuoted = false;
        for (var quote = cell.IndexOf('"'); quote >= 0; quote = cell.IndexOf('"'))
        {
            var isDoubled = isQuoted && cell[quote..].StartsWith("\"\"");
            text.Append(cell[..(isDoubled ? quote + 1 : quote)]);
            cell = cell[(quote + (isDoubled ? 2 : 1))..];
            if (!isDoubled)
                isQuoted = !isQuoted;
        }
        return text.Append(cell).ToString();
    }

    /// <summary>The first separator outside quotes, or the line's end.</summary>
    private readonly int EndOfCell()
    {
        var isQuoted = false;
        var at = 0;
        while (true)
        {
            var step = isQuoted ? _rest[at..].IndexOf('"') : _rest[at..].IndexOfAny(separator, '"');
            if (step < 0)
                return _rest.Length;
            at += step;
            if (_rest[at] == separator)
                return at;
            isQuoted = !isQuoted;
            at++;
        }
    }
}
