namespace Replanner.Formats.Import;

/// <summary>A row of a table, or a GeoJSON feature read as one.</summary>
/// <param name="Where">Its place in the file.</param>
/// <param name="Cell">Gives the text in a column, or null if there is no such column.</param>
internal sealed record TableRow(string Where, Func<string, string?> Cell)
{
    /// <summary>A cell's place, for a message.</summary>
    public string At(string column) => $"{Where}: {column}";

    public double Number(string column) => Numbers.Parse(Cell(column), At(column));

    public double? OptionalNumber(string column) =>
        Cell(column) is { Length: > 0 } text ? Numbers.Optional(text, At(column)) : null;
}
