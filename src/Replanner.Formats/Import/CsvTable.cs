using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>A table with named columns.</summary>
/// <param name="Header">Each column's meaning, or else its own name.</param>
/// <param name="Rows">Those after the header, split as they are enumerated.</param>
internal sealed record CsvTable(string[] Header, IEnumerable<TableRow> Rows)
{
    private const string Separators = ",;\t|";

    /// <summary>
    /// Maps headings to meanings, given each meaning with its headings, which are separated by spaces.
    /// </summary>
    public static Dictionary<string, string> Meanings(params (string Meaning, string Names)[] columns) =>
        columns.SelectMany(column => column.Names.Split(' ').Select(name => (name, column.Meaning))).ToDictionary();

    /// <summary>Null if none of the first lines is a header, with any of the usual separators.</summary>
    public static CsvTable? Read(SourceFile file, Dictionary<string, string> meanings, Func<string[], bool> isHeader)
    {
        var lineNumbers = file.DataLines.Select(line => line.Number).ToList();

        // Trimming would take a row's first, empty cell with it.
        var raw = file.RawLines();
        foreach (var (index, number) in lineNumbers.Take(SourceFile.MaxTitleLines).Index())
        {
            foreach (var separator in Separators)
            {
                var headings = CsvLine.Split(raw[number - 1], separator).Select(CsvLine.Key);
                string[] header = [.. headings.Select(heading => meanings.GetValueOrDefault(heading, heading))];
                if (!isHeader(header))
                    continue;
                RequireDistinctColumns(header, meanings, file.At(number));
                var rows = lineNumbers
                    .Skip(index + 1)
                    .Select(row => Row(file.At(row), header, CsvLine.Split(raw[row - 1], separator)));
                return new CsvTable(header, rows);
            }
        }
        return null;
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

    private static TableRow Row(string where, string[] header, List<string> cells)
    {
        if (cells.Skip(header.Length).Any(cell => cell.Length > 0))
        {
            throw new InvalidInputException(
                where,
                $"has {cells.Count} cells, and the header {header.Length}; with decimal commas, "
                    + "put semicolons between the cells"
            );
        }
        return new TableRow(where, column => cells.ElementAtOrDefault(Array.IndexOf(header, column)));
    }
}
