namespace Replanner.Formats.Import.Tables;

/// <summary>The row that names a table's columns.</summary>
/// <param name="FirstLine">The number of the line on which it begins.</param>
/// <param name="LastLine">The number of the line on which it ends.</param>
/// <param name="Separator">What stands between the cells.</param>
/// <param name="Columns">What it names.</param>
internal sealed record CsvHeader(int FirstLine, int LastLine, char Separator, Columns Columns)
{
    private const string Separators = ",;\t|";

    /// <summary>The first of the file's first lines that passes a test, with any of the usual separators.</summary>
    /// <param name="file">The table.</param>
    /// <param name="vocabulary">The headings that mean something.</param>
    /// <param name="tests">The surest first, so that a title such as "Site, location" does not hide the header.</param>
    public static CsvHeader? Find(SourceFile file, Vocabulary vocabulary, params Func<Columns, bool>[] tests)
    {
        CsvHeader? best = null;
        var bestTest = tests.Length;
        foreach (var header in Candidates(file, vocabulary))
        {
            var test = Array.FindIndex(tests, passes => passes(header.Columns));
            if (test == 0)
                return header;
            if (test > 0 && test < bestTest)
            {
                best = header;
                bestTest = test;
            }
        }
        return best;
    }

    public static int CountLineBreaks(ReadOnlySpan<char> row) => row.Count('\n') + row.Count('\r') - row.Count("\r\n");

    private static IEnumerable<CsvHeader> Candidates(SourceFile file, Vocabulary vocabulary)
    {
        foreach (var line in file.DataLines.Take(SourceFile.MaxTitleLines))
        {
            foreach (var separator in Separators)
            {
                if (Read(file.RequireShort(line), separator, vocabulary) is { } header)
                    yield return header;
            }
        }

        // A column of numbers may be headed "#", and some programs write the header as a comment. A comment with
        // tabs or semicolons is left alone, as it may stand over one of the old fence and rally files.
        var comment = file.Lines.TakeWhile(line => line.IsComment).Take(SourceFile.MaxTitleLines).LastOrDefault();
        foreach (var separator in Separators)
        {
            var isLikely = separator == ',' || comment.Trimmed.StartsWith($"#{separator}");
            if (isLikely && comment.Raw.Length is > 0 and <= SourceLine.MaxLength)
            {
                if (Read(comment, separator, vocabulary) is { } header && FitsNextLine(header, file))
                    yield return header;
            }
        }
    }

    private static bool FitsNextLine(CsvHeader header, SourceFile file) =>
        file.Lines.FirstOrDefault(line => line.Number > header.LastLine).Raw.Span.Count(header.Separator)
        >= header.Columns.Count - 1;

    private static CsvHeader? Read(SourceLine line, char separator, Vocabulary vocabulary)
    {
        if (CsvQuotes.RowAt(line, separator) is not { } row)
            return null;
        var columns = new Columns(CsvCells.Split(row, separator), vocabulary);
        return new CsvHeader(row.Number, row.Number + CountLineBreaks(row.Raw.Span), separator, columns);
    }
}
