using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>Reads rows of numbers from 0 to 1, all of one length. Lines of words may come before them.</summary>
internal static class ProbabilityTable
{
    public static List<double[]> Read(SourceFile file, List<string> notes)
    {
        var raw = file.RawLines();
        var lines = file.DataLines.ToList();
        var titles = lines.Take(SourceFile.MaxTitleLines).TakeWhile(line => IsTitle(line.Text)).Count();
        if (titles == lines.Count)
            throw file.Fault("holds no row of numbers");
        if (titles > 0)
            notes.Add($"{file.At(lines[0].Number)}: taken for a title, and passed over");

        var separator = SeparatorOf(lines[titles].Text);
        List<double[]> rows = [];
        foreach (var (number, _) in lines.Skip(titles))
        {
            var where = file.At(number);
            var row = ReadRow(raw[number - 1], separator, where);
            if (rows.Count > 0 && row.Length != rows[0].Length)
                throw new InvalidInputException(where, $"has {row.Length} numbers, and the first row {rows[0].Length}");
            rows.Add(row);
        }
        return rows;
    }

    /// <summary>Commas separate only where nothing else does; otherwise they are decimal commas.</summary>
    private static char SeparatorOf(string firstRow)
    {
        foreach (var separator in "\t;|")
        {
            if (firstRow.Contains(separator))
                return separator;
        }
        return firstRow.Replace(", ", ",").Contains(' ') ? ' ' : ',';
    }

    private static double[] ReadRow(string line, char separator, string where)
    {
        var cells = CsvLine.Split(line, separator);
        if (separator == ' ')
            cells.RemoveAll(cell => cell.Length == 0);
        while (cells is [.., ""])
            cells.RemoveAt(cells.Count - 1);
        return [.. cells.Select((cell, column) => ReadProbability(cell, $"{where}, column {column + 1}"))];
    }

    private static double ReadProbability(string cell, string where)
    {
        var value = cell.EndsWith('%') ? Numbers.Parse(cell[..^1], where) / 100 : Numbers.Parse(cell, where);
        return Require.Between(value, 0, 1, where);
    }

    /// <summary>
    /// A title has letters and few words that look like probabilities. A first row with one bad cell is no title:
    /// passing over it would move the whole map.
    /// </summary>
    private static bool IsTitle(string line)
    {
        // An E may be an exponent's.
        if (!line.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E')))
            return false;
        var words = line.Split([',', ';', '\t', '|', ' ', '"'], StringSplitOptions.RemoveEmptyEntries);
        return words.Count(LooksLikeProbability) < Math.Max(2, words.Length / 3.0);
    }

    private static bool LooksLikeProbability(string word) =>
        word[0] is '0' or '.' || word is "1" or "1.0" || word[^1] == '%';
}
