namespace Replanner.Cli.Output;

/// <summary>Aligned columns. A heading that starts with '>' is aligned to the right.</summary>
internal sealed class Table(params string[] headings)
{
    private readonly List<string[]> _rows =
    [
        [.. headings.Select(heading => heading.TrimStart('>'))],
    ];

    public void Add(params string[] cells) => _rows.Add([.. cells.Select(Text.Safe)]);

    public void Print(TextWriter output)
    {
        int[] widths = [.. headings.Select((_, column) => _rows.Max(row => row[column].Length))];
        foreach (var row in _rows)
        {
            var cells = row.Select(
                (cell, column) =>
                    headings[column].StartsWith('>') ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column])
            );
            output.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }
}
