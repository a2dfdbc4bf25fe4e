using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>A table with named columns.</summary>
/// <param name="Header">Each column's meaning, or else its own name.</param>
/// <param name="Rows">Those after the header, split as they are enumerated.</param>
internal sealed record CsvTable(string[] Header, IEnumerable<TableRow> Rows)
{
    private const string Separators = ",;\t|";
    private const int MostColumnsInNote = 50;

    /// <summary>
    /// Maps headings to meanings, given each meaning with its headings, which are separated by spaces.
    /// </summary>
    public static Dictionary<string, string> Meanings(params (string Meaning, string Names)[] columns) =>
        columns.SelectMany(column => column.Names.Split(' ').Select(name => (name, column.Meaning))).ToDictionary();

    /// <summary>Null if none of the first lines is a header, with any of the usual separators.</summary>
    public static CsvTable? Read(SourceFile file, Dictionary<string, string> meanings, Func<string[], bool> isHeader)
    {
        foreach (var (index, line) in file.DataLines.Take(SourceFile.MaxTitleLines).Index())
        {
            foreach (var separator in Separators)
            {
                var headings = CsvLine.Split(file.RequireShort(line).Raw.Span, separator);
                string[] header = [.. headings.Select(heading => MeaningOf(heading, meanings))];
                if (!isHeader(header))
                    continue;
                RequireDistinctColumns(header, meanings, file.At(line.Number));
                return new CsvTable(header, ReadRows(file, file.DataLines.Skip(index + 1), header, separator));
            }
        }
        return null;
    }

    /// <summary>A heading's meaning, or else its own name.</summary>
    public static string MeaningOf(string heading, Dictionary<string, string> meanings)
    {
        var key = CsvLine.Key(heading);
        return meanings.GetValueOrDefault(key, key);
    }

    /// <summary>Columns' names for a note; only the first few, if they are many.</summary>
    public static string List(IReadOnlyCollection<string> columns)
    {
        var names = string.Join(", ", columns.Take(MostColumnsInNote).Select(Api.Fields.Shorten));
        return columns.Count > MostColumnsInNote ? $"{names} and {columns.Count - MostColumnsInNote} more" : names;
    }

    /// <summary>Only the name may come twice, as "id" and "label" do; the first is used.</summary>
    private static void RequireDistinctColumns(string[] header, Dictionary<string, string> meanings, string where)
    {
        var known = header.Where(column => column != "name" && meanings.ContainsValue(column));
        foreach (var (column, count) in known.CountBy(column => column))
        {
            if (count > 1)
                throw new InvalidInputException(where, $"two columns are the {column}");
        }
    }

    private static IEnumerable<TableRow> ReadRows(
        SourceFile file,
        IEnumerable<SourceLine> lines,
        string[] header,
        char separator
    )
    {
        var columns = new Dictionary<string, int>();
        foreach (var (index, column) in header.Index())
            columns.TryAdd(column, index);

        foreach (var line in lines)
        {
            var where = file.At(line.Number);
            var cells = CsvLine.Split(file.RequireShort(line).Raw.Span, separator);
            if (cells.Count < header.Length && CsvLine.EndsInOpenCell(line.Raw.Span, separator))
            {
                throw new InvalidInputException(
                    where,
                    "has a quote that is not closed; a cell cannot hold a line break"
                );
            }

            if (cells.FindLastIndex(cell => cell.Length > 0) >= header.Length)
            {
                throw new InvalidInputException(
                    where,
                    $"has {cells.Count} cells, and the header {header.Length}; with decimal commas, "
                        + "put semicolons between the cells"
                );
            }
            yield return new TableRow(where, column =>
                columns.TryGetValue(column, out var index) && index < cells.Count ? cells[index] : null
            );
        }
    }
}
