using Replanner.Planning;

namespace Replanner.Formats.Import.Tables;

/// <summary>The rows under a header.</summary>
internal sealed class CsvTable
{
    private readonly CsvHeader _header;

    public CsvTable(SourceFile file, CsvHeader header)
    {
        header.Columns.RequireDistinct(file.At(header.FirstLine));
        _header = header;
        File = file;
        Notes = new TableNotes(file, header.Columns);
        Notation = new Notation(Rows, header.Separator);
    }

    public SourceFile File { get; }

    public Columns Columns => _header.Columns;

    public TableNotes Notes { get; }

    public Notation Notation { get; }

    /// <summary>Split as they are enumerated, anew each time.</summary>
    public IEnumerable<TableRow> Rows
    {
        get
        {
            using var reader = new CsvCells(FindRows(), _header.Separator);
            while (reader.MoveNext())
            {
                var cells = reader.ToArray();
                var where = File.At(reader.LineNumber);
                if (!MarkValues(cells, where))
                    continue;
                yield return new TableRow(where, Notes, Notation, column => cells.ElementAtOrDefault(column.Index))
                {
                    Line = reader.LineNumber,
                };
            }
        }
    }

    /// <summary>False if the row is empty.</summary>
    private bool MarkValues(string[] cells, string where)
    {
        var last = Array.FindLastIndex(cells, cell => cell.Length > 0);
        if (last >= Columns.Count)
        {
            throw new InvalidInputException(
                where,
                $"has {cells.Length} cells, and the header {Columns.Count}; with decimal commas, "
                    + "put semicolons between the cells"
            );
        }

        for (var i = 0; i <= last; i++)
            Columns[i].HasValues |= cells[i].Length > 0;
        return last >= 0;
    }

    private IEnumerable<SourceLine> FindRows()
    {
        var lastLine = _header.LastLine;
        foreach (var line in File.Lines)
        {
            if (line.Number <= lastLine || IsComment(line))
                continue;
            var row = CsvQuotes.RowAt(File.RequireShort(line), _header.Separator)
                ?? throw new InvalidInputException(File.At(line.Number), "has a quote that is not closed");
            lastLine = line.Number + CsvHeader.CountLineBreaks(row.Raw.Span);
            if (lastLine > line.Number && HoldsAnotherRow(row.Raw.Span[line.Raw.Length..]))
                Notes.Add(line.Number, "a quoted cell runs on over what looks like another row; check its quotes");
            yield return File.RequireShort(row);
        }
    }

    /// <summary>"#1" is a name, but any other row that begins with # has more likely been switched off.</summary>
    private bool IsComment(SourceLine line)
    {
        if (!line.IsComment)
            return false;
        if (!LooksLikeRow(line.Beginning))
            return true;

        var mayBeName = Columns[0].Meaning is null or Meaning.Name;
        if (mayBeName && line.Trimmed is ['#', >= '0' and <= '9', ..])
        {
            Notes.Add(line.Number, "read as a row, though it begins with #; in a comment, put a space after the #");
            return false;
        }

        var advice = mayBeName ? "; if the # is part of a name, put the name in quotes" : "";
        Notes.Add(line.Number, $"looks like a row, but begins with #, so it was passed over as a comment{advice}");
        return true;
    }

    private bool LooksLikeRow(ReadOnlySpan<char> line)
    {
        var firstSeparator = line.IndexOf(_header.Separator);
        if (firstSeparator < 0 || !line[firstSeparator..].ContainsAnyInRange('0', '9'))
            return false;
        return IsFull(line) || HasTwoNumbers(line[firstSeparator..]);
    }

    private bool HoldsAnotherRow(ReadOnlySpan<char> lines)
    {
        foreach (var line in lines.EnumerateLines())
        {
            if (IsFull(line) && HasTwoNumbers(line))
                return true;
        }
        return false;
    }

    private bool IsFull(ReadOnlySpan<char> line) => line.Count(_header.Separator) >= Columns.Count - 1;

    private bool HasTwoNumbers(ReadOnlySpan<char> line)
    {
        var count = 0;
        foreach (var cell in line.Split(_header.Separator))
        {
            if (Numbers.TryParse(line[cell].Trim('"'), out _))
                count++;
        }
        return count >= 2;
    }
}
