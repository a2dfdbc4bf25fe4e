using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Tables;

/// <summary>
/// A row of a table, or a GeoJSON feature read as one. Taking a value marks its column as used, so what is noted as
/// not carried over cannot differ from what the readers do.
/// </summary>
/// <param name="where">Its place in the file.</param>
/// <param name="notes">Its table's.</param>
/// <param name="notation">Its table's.</param>
/// <param name="cellOf">Gives the text in a column, if the row reaches that far.</param>
internal sealed class TableRow(string where, TableNotes notes, Notation notation, Func<Column, string?> cellOf)
{
    public string Where => where;

    /// <summary>0 if the row is no line.</summary>
    public int Line { get; init; }

    public TableNotes Notes => notes;

    public Columns Columns => notes.Columns;

    /// <summary>A cell's place, for a message.</summary>
    public string At(Column column) => $"{where}: {column.Name}";

    public string At(string meaning) => $"{where}: {(Find(meaning) ?? Columns.First(meaning))?.Name ?? meaning}";

    public void Note(string note) => notes.Add(Line, note);

    /// <summary>Looks at a cell without using it.</summary>
    public string Peek(Column column) => cellOf(column) ?? "";

    public string Take(Column column)
    {
        column.IsUsed = true;
        return Peek(column);
    }

    /// <summary>The first column with that meaning in which this row has something.</summary>
    public Column? Find(string meaning)
    {
        foreach (var column in Columns.All(meaning))
        {
            if (Peek(column).Length > 0)
                return column;
        }
        return null;
    }

    /// <summary>Null if the row has nothing with that meaning, as in the methods below.</summary>
    public string? Text(string meaning) => Find(meaning) is { } column ? Take(column) : null;

    public double? Number(string meaning) =>
        Find(meaning) is { } column ? notation.Parse(Take(column), this, column) : null;

    /// <summary>For angles and codes, which never have thousands.</summary>
    public double? SmallNumber(string meaning) =>
        Find(meaning) is { } column ? Numbers.Parse(Take(column), At(column)) : null;

    /// <summary>In metres and seconds, which are also what a number with no unit means.</summary>
    public double? Quantity(string meaning) => Find(meaning) is { } column ? Quantity(column, Take(column)) : null;

    /// <summary>A time may also be written as h:mm:ss.</summary>
    public double? Seconds(string meaning) => Find(meaning) is { } column ? Seconds(column, Take(column)) : null;

    public double Seconds(Column column, string text) =>
        text.Contains(':') ? TimeWindows.Seconds(text, At(column)) : Quantity(column, text);

    public double Quantity(Column column, string text) => Quantity(column, text, column.Term!.Measures!);

    public double Quantity(Column column, string text, Dimension dimension)
    {
        var (digits, ownUnit) = Notation.Split(text);
        if (!digits.AsSpan().ContainsAnyInRange('0', '9') || ownUnit is ['.' or ',' or '-', ..])
            throw new InvalidInputException(At(column), $"{Fields.Quote(text)} is not a number");

        var value = notation.Parse(digits, this, column);
        var unit = ownUnit.Length > 0 ? ownUnit : UnitOf(column, dimension);
        if (unit is null)
            return value;
        var size = dimension.SizeOf(unit)
            ?? throw new InvalidInputException(
                At(column),
                $"{Fields.Quote(unit)} is not a known unit of {dimension.Name}; use {dimension.Examples}"
            );
        return Dimension.Convert(value, size);
    }

    /// <summary>Whether the cell, its heading or a column of units says what the number counts.</summary>
    public bool HasUnit(Column column) =>
        Notation.Split(Peek(column)).Unit.Length > 0 || UnitOf(column, column.Term!.Measures!) is not null;

    /// <summary>
    /// A column that is headed only "unit" may mean a flat or a squadron, so it counts only if it fits.
    /// </summary>
    private string? UnitOf(Column column, Dimension dimension)
    {
        if (Text(Meaning.UnitOf(column.Meaning!)) is { } stated)
            return stated;
        if (column.Unit is not null)
            return column.Unit;

        var units = Columns.All(Meaning.Unit);
        var nearest = Array.Find(units, other => other.Index == column.Index + 1) ?? units.FirstOrDefault();
        return nearest is not null && dimension.SizeOf(Peek(nearest)) is not null ? Take(nearest) : null;
    }
}
