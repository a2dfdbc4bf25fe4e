using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>A table with named columns.</summary>
/// <param name="Header">Each column's meaning, or else its own name.</param>
/// <param name="Rows">Each with its place in the file.</param>
internal sealed record Sheet(string[] Header, IEnumerable<(string Where, Func<string, string?> Cell)> Rows)
{
    private const int TitleLines = 20;

    /// <summary>From each meaning and the headings that have it, with spaces between.</summary>
    public static Dictionary<string, string> Meanings(params (string Meaning, string Names)[] columns) =>
        columns.SelectMany(column => column.Names.Split(' ').Select(name => (name, column.Meaning))).ToDictionary();

    /// <summary>Null if none of the first lines is a header, with any of the usual separators.</summary>
    public static Sheet? Read(SourceFile file, Dictionary<string, string> meanings, Func<string[], bool> isHeader)
    {
        var lines = file.Lines.Where(line => !line.Text.StartsWith('#')).ToList();

        // Trimming would take a row's first, empty cell with it.
        var raw = file.Text.ReplaceLineEndings("\n").Split('\n');
        foreach (
            var ((index, line), separator) in lines
                .Take(TitleLines)
                .Index()
                .SelectMany(line => ",;\t|".Select(separator => (line, separator)))
        )
        {
            string[] header =
            [
                .. Cells
                    .Split(raw[line.Number - 1], separator)
                    .Select(Cells.Key)
                    .Select(name => meanings.GetValueOrDefault(name, name)),
            ];
            if (!isHeader(header))
                continue;
            if (
                header
                    .Where(name => name != "name" && meanings.ContainsValue(name))
                    .CountBy(name => name)
                    .FirstOrDefault(pair => pair.Value > 1)
                    .Key is
                { } twice
            )
            {
                throw new InvalidInputException(file.At(line.Number), $"two columns are the {twice}");
            }

            return new Sheet(
                header,
                lines
                    .Skip(index + 1)
                    .Select(row => Row(file.At(row.Number), header, Cells.Split(raw[row.Number - 1], separator)))
            );
        }
        return null;
    }

    private static (string, Func<string, string?>) Row(string where, string[] header, List<string> cells) =>
        cells.Skip(header.Length).Any(cell => cell.Length > 0)
            ? throw new InvalidInputException(
                where,
                $"has {cells.Count} cells, and the header {header.Length}; with decimal commas, put semicolons between the cells"
            )
            : (where, name => cells.ElementAtOrDefault(Array.IndexOf(header, name)));
}
