using System.Text;
using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>Splits the rows of CSV and its relatives.</summary>
internal static class Cells
{
    private const int TitleLines = 20;

    /// <summary>A heading, whatever its case, spaces and brackets.</summary>
    public static string Key(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static List<string> Split(string line, char separator)
    {
        var (cells, cell, isQuoted) = (new List<string>(), new StringBuilder(), false);
        for (var i = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (line[i] == separator && !isQuoted))
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
            }
            else if (line[i] != '"' || (isQuoted && i + 1 < line.Length && line[i + 1] == '"' && ++i > 0))
            {
                cell.Append(line[i]);
            }
            else
            {
                isQuoted = !isQuoted;
            }
        }
        return cells;
    }

    /// <summary>Rows of numbers from 0 to 1, all of one length. Lines of words may come before them.</summary>
    public static List<double[]> Probabilities(SourceFile file, List<string> notes)
    {
        var raw = file.Text.ReplaceLineEndings("\n").Split('\n');
        var lines = file.Lines.Where(line => !line.Text.StartsWith('#')).ToList();
        var titles = lines.Take(TitleLines).TakeWhile(line => IsTitle(line.Text)).Count();
        if (titles == lines.Count)
            throw file.Fault("holds no row of numbers");
        if (titles > 0)
            notes.Add($"{file.At(lines[0].Number)}: taken for a title, and passed over");

        // Commas separate only where nothing else does; otherwise they are decimal commas.
        var body = lines[titles..];
        var separator = "\t;|".FirstOrDefault(
            letter => body[0].Text.Contains(letter),
            body[0].Text.Replace(", ", ",").Contains(' ') ? ' ' : ','
        );
        List<double[]> rows = [];
        foreach (var (number, _) in body)
        {
            var cells = Split(raw[number - 1], separator)
                .Where(cell => separator != ' ' || cell.Length > 0)
                .Reverse()
                .SkipWhile(cell => cell.Length == 0)
                .Reverse();
            rows.Add([.. cells.Select((cell, column) => Probability(cell, $"{file.At(number)}, column {column + 1}"))]);
            if (rows[^1].Length != rows[0].Length)
            {
                throw new InvalidInputException(
                    file.At(number),
                    $"has {rows[^1].Length} numbers, and the first row {rows[0].Length}"
                );
            }
        }
        return rows;
    }

    public static double Probability(string cell, string where) =>
        Require.Between(
            cell.EndsWith('%') ? Numbers.Parse(cell[..^1], where) / 100 : Numbers.Parse(cell, where),
            0,
            1,
            where
        );

    /// <summary>A first row with one bad cell is no title: passing over it would move the whole map.</summary>
    private static bool IsTitle(string line) =>
        line.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'))
        && line.Split([',', ';', '\t', '|', ' ', '"'], StringSplitOptions.RemoveEmptyEntries) is var words
        && words.Count(word => word[0] is '0' or '.' || word is "1" or "1.0" || word[^1] == '%')
            < Math.Max(2, words.Length / 3.0);
}
