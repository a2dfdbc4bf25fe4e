using Google.Protobuf.Collections;
using Replanner.Api;
using Replanner.Formats.Import.Tables;
using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>Rows of numbers from 0 to 1, all of one length. In a file, lines of words may come before them.</summary>
/// <param name="Width">The length of a row.</param>
/// <param name="Cells">Row by row.</param>
internal sealed record ProbabilityTable(int Width, RepeatedField<double> Cells)
{
    private const double Percent = 100;

    // Sep takes rows of up to 16 million characters, and one row of a map may be longer.
    private const int MaxPieceLength = 1 << 16;

    public int Height => Cells.Count / Width;

    public double this[int row, int column] => Cells[row * Width + column];

    public static ProbabilityTable Read(SourceFile file, List<string> notes)
    {
        var lines = file.Lines.Where(line => !line.IsComment);
        var first = lines.Take(SourceFile.MaxTitleLines + 1).ToList();
        var titles = first.Take(SourceFile.MaxTitleLines).TakeWhile(IsTitle).Count();
        if (titles == first.Count)
            throw file.Fault("holds no row of numbers");
        if (titles > 0)
            notes.Add($"{file.At(first[0].Number)}: taken for a title, and passed over");

        var separator = SeparatorOf(first[titles].Beginning.ToString());
        var cells = new RepeatedField<double>();
        var width = 0;
        var leastEmptyCells = int.MaxValue;
        using var reader = new CsvCells(
            lines.Skip(titles).SelectMany(line => Pieces(file, line, separator)),
            separator
        );
        for (var hasRow = reader.MoveNext(); hasRow; )
        {
            var row = new Row(file, reader.LineNumber, separator, cells);
            for (; hasRow && reader.LineNumber == row.Line; hasRow = reader.MoveNext())
                row.Add(reader);
            width = row.RequireLength(width);
            leastEmptyCells = Math.Min(leastEmptyCells, row.EmptyCells);
        }

        if (leastEmptyCells > 0)
            JudgeEmptyColumn(file, titles > 0 ? first[titles - 1] : null, separator, width, notes);
        return new ProbabilityTable(width, cells);
    }

    /// <summary>
    /// Some programs end each row with a separator. A heading over the empty column shows it to be one.
    /// </summary>
    private static void JudgeEmptyColumn(
        SourceFile file,
        SourceLine? title,
        char separator,
        int width,
        List<string> notes
    )
    {
        var headings = title?.Beginning.ToString().Split(separator) ?? [];
        if (headings.Length > width && headings.Take(width + 1).All(heading => heading.Trim('"', ' ').Length > 0))
            throw file.Fault($"column {width + 1} has a heading and no numbers; write 0 in its cells, or remove it");
        notes.Add(
            $"{file.Name}: every row ends in an empty cell, which is not counted, so there are {width} columns; "
                + "if the empty one belongs to the table, write 0 in its cells"
        );
    }

    /// <summary>A line, cut at separators outside quotes if it is long.</summary>
    private static IEnumerable<SourceLine> Pieces(SourceFile file, SourceLine line, char separator)
    {
        // A copy has nothing after it, so a quote cannot run on into the next row.
        var alone = line.Raw.Span.Contains('"') ? line with { Raw = line.Raw.ToArray() } : line;
        var rest = CsvQuotes.RowAt(alone, separator)?.Raw
            ?? throw new InvalidInputException(file.At(line.Number), "has a quote that is not closed");
        while (rest.Length > MaxPieceLength)
        {
            var cut = LastCut(rest.Span[..MaxPieceLength], separator);
            if (cut < 0)
                throw new InvalidInputException(file.At(line.Number), "has a cell that is too long for a number");
            yield return line with
            {
                Raw = rest[..cut],
            };
            rest = rest[(cut + 1)..];
        }
        yield return line with
        {
            Raw = rest,
        };
    }

    private static int LastCut(ReadOnlySpan<char> piece, char separator)
    {
        var cut = piece.LastIndexOf(separator);
        if (cut >= 0 && int.IsOddInteger(piece[..cut].Count('"')))
            cut = piece[..piece[..cut].LastIndexOf('"')].LastIndexOf(separator);
        return cut >= 0 && int.IsEvenInteger(piece[..cut].Count('"')) ? cut : -1;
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
    private static bool IsTitle(SourceLine candidate)
    {
        if (candidate.BeginsWithError)
            return false;

        // An E may be an exponent's.
        var line = candidate.Beginning.ToString();
        if (!line.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E')))
            return false;
        var words = line.Split([',', ';', '\t', '|', ' ', '"'], StringSplitOptions.RemoveEmptyEntries);
        return words.Count(LooksLikeProbability) < Math.Max(2, words.Length / 3.0);
    }

    private static bool LooksLikeProbability(string word) =>
        word[0] is '0' or '.' || word is "1" or "1.0" || word[^1] == '%';

    /// <summary>Adds one line's numbers to the table. Empty cells may follow them.</summary>
    private sealed class Row(SourceFile file, int line, char separator, RepeatedField<double> table)
    {
        private int _length;

        public int Line => line;

        public int EmptyCells { get; private set; }

        public void Add(CsvCells piece)
        {
            var count = piece.Count;
            for (var i = 0; i < count; i++)
            {
                var cell = piece[i];
                if (cell.IsEmpty)
                {
                    // Any number of spaces is one separator.
                    EmptyCells += separator == ' ' ? 0 : 1;
                    continue;
                }
                if (table.Count == GridReader.MostCells)
                    throw file.Fault($"has more than {GridReader.MostCells} numbers");

                _length++;
                table.Add(ReadProbability(EmptyCells > 0 ? [] : cell, file, line, _length));
            }
        }

        /// <summary>Its length, which must be that of the rows before it, if there are any.</summary>
        public int RequireLength(int width)
        {
            if (width > 0 && _length != width)
                throw new InvalidInputException(file.At(line), $"has {_length} numbers, and the first row {width}");
            return _length > 0 ? _length : throw new InvalidInputException(file.At(line), "holds no number");
        }
    }
}
