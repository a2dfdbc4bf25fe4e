using Google.Protobuf.Collections;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>Rows of numbers from 0 to 1, all of one length. In a file, lines of words may come before them.</summary>
/// <param name="Width">The length of a row.</param>
/// <param name="Cells">Row by row.</param>
internal sealed record ProbabilityTable(int Width, RepeatedField<double> Cells)
{
    private const double Percent = 100;

    public int Height => Cells.Count / Width;

    public double this[int row, int column] => Cells[row * Width + column];

    public static ProbabilityTable Read(SourceFile file, List<string> notes)
    {
        var first = file.DataLines.Take(SourceFile.MaxTitleLines + 1).ToList();
        var titles = first.Take(SourceFile.MaxTitleLines).TakeWhile(line => IsTitle(line.Beginning.ToString())).Count();
        if (titles == first.Count)
            throw file.Fault("holds no row of numbers");
        if (titles > 0)
            notes.Add($"{file.At(first[0].Number)}: taken for a title, and passed over");

        var separator = SeparatorOf(first[titles].Beginning.ToString());
        var cells = new RepeatedField<double>();
        var width = 0;
        foreach (var line in file.DataLines.Skip(titles))
        {
            var length = ReadRow(file, line, separator, cells);
            if (width > 0 && length != width)
            {
                throw new InvalidInputException(
                    file.At(line.Number),
                    $"has {length} numbers, and the first row {width}"
                );
            }

            if (length == 0)
                throw new InvalidInputException(file.At(line.Number), "holds no number");
            width = length;
        }
        return new ProbabilityTable(width, cells);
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

    /// <summary>Adds a row's numbers, and returns how many they are. Empty cells may follow them.</summary>
    private static int ReadRow(SourceFile file, SourceLine line, char separator, RepeatedField<double> cells)
    {
        var count = 0;
        var hasGap = false;
        foreach (var cell in new CsvLine(line.Raw.Span, separator))
        {
            if (cell.IsEmpty)
            {
                hasGap = separator != ' ';
                continue;
            }
            if (cells.Count == GridReader.MostCells)
                throw file.Fault($"has more than {GridReader.MostCells} numbers");

            count++;
            cells.Add(ReadProbability(hasGap ? [] : cell, file, line.Number, count));
        }
        return count;
    }

    /// <summary>The cell is named only if it is refused.</summary>
    private static double ReadProbability(ReadOnlySpan<char> cell, SourceFile file, int line, int column)
    {
        var isPercentage = cell.EndsWith('%');
        var digits = isPercentage ? cell[..^1] : cell;
        var whole = isPercentage ? Percent : 1;
        if (Numbers.TryParse(digits, out var value) && value >= 0 && value <= whole)
            return value / whole;
        var where = $"{file.At(line)}, column {column}";
        return Require.Between(Numbers.Parse(digits, where) / whole, 0, 1, where);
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
