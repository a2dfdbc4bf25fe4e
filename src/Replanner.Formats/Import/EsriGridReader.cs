using System.Buffers;
using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>An ESRI ASCII grid: a header of names and values, and then the cells, row by row from the north.</summary>
internal static class EsriGridReader
{
    private const double MaxCellsOnSide = 1e6;
    private const double DefaultNoData = -9999;

    // The format does not say its units. No cell of a search is a tenth of a degree wide, or a tenth of a metre.
    private const double MaxCellDegrees = 0.1;

    private static readonly char[] Separators = [' ', '\t', ';', '\u00A0'];
    private static readonly SearchValues<char> SeparatorValues = SearchValues.Create(Separators);

    public static bool Recognises(SourceFile file) =>
        file
            .Lines.Take(SourceFile.MaxTitleLines)
            .Any(line => line.Trimmed.StartsWith("ncols", StringComparison.OrdinalIgnoreCase));

    public static Search Read(SourceFile file, List<string> notes)
    {
        var headings = file.DataLines.Take(2 * SourceFile.MaxTitleLines).TakeWhile(IsHeading);
        var header = new Header(file, [.. headings.Select(line => HeadingOf(file, line))]);
        var columns = Require.Between(header.Required("ncols"), 1, MaxCellsOnSide, $"{file.Name}: ncols");
        var rows = Require.Between(header.Required("nrows"), 1, MaxCellsOnSide, $"{file.Name}: nrows");
        var noData = header.Optional("nodatavalue") ?? DefaultNoData;

        if (columns * rows > GridReader.MostCells)
            throw file.Fault($"has {columns} by {rows} cells; at most {GridReader.MostCells} are possible");

        var search = new Search { Width = (uint)columns, Height = (uint)rows };
        search.Probabilities.Capacity = (int)(columns * rows);
        foreach (var line in file.DataLines.Skip(header.Lines.Count))
            ReadCells(file, line, noData, search);
        if (search.Probabilities.Count != columns * rows)
            throw file.Fault($"has {search.Probabilities.Count} values, and its header promises {columns} by {rows}");

        search.Ground = ReadGround(header, rows, notes);
        return search;
    }

    private static bool IsHeading(SourceLine line)
    {
        var text = line.Beginning.TrimStart(Separators);
        var end = text.IndexOfAny(SeparatorValues);
        var word = end < 0 ? text : text[..end];
        return word.Length > 0 && char.IsLetter(word[0]) && !word.Equals("nan", StringComparison.OrdinalIgnoreCase);
    }

    private static Line HeadingOf(SourceFile file, SourceLine line) =>
        new(
            file.At(line.Number),
            file.RequireShort(line).Text.Split(Separators, StringSplitOptions.RemoveEmptyEntries)
        );

    private static void ReadCells(SourceFile file, SourceLine line, double noData, Search search)
    {
        var rest = line.Trimmed;
        while (rest.IndexOfAnyExcept(SeparatorValues) is var start and >= 0)
        {
            rest = rest[start..];
            var word = rest.IndexOfAny(SeparatorValues) is var end and >= 0 ? rest[..end] : rest;
            rest = rest[word.Length..];
            if (search.Probabilities.Count == GridReader.MostCells)
                throw file.Fault($"has more than {GridReader.MostCells} values");

            // Unlike ==, Equals matches NaN with NaN. The line is named only for a value that is refused.
            var isNumber = Numbers.TryParse(word, out var value);
            if (isNumber && value.Equals(noData))
            {
                value = 0;
            }
            else if (!isNumber || value is not (>= 0 and <= 1))
            {
                var where = file.At(line.Number);
                Require.Between(Numbers.Parse(word, where, mayBeUnset: true), 0, 1, where);
            }
            search.Probabilities.Add(value);
        }
    }

    private static GridGround ReadGround(Header header, double rows, List<string> notes)
    {
        var name = header.File.Name;
        var cellWidth = Require.Positive(header.Optional("dx") ?? header.Required("cellsize"), $"{name}: cellsize");
        var cellHeight = header.Optional("dy") ?? cellWidth;
        var west = header.Optional("xllcorner") ?? header.Required("xllcenter") - cellWidth / 2;
        var south = header.Optional("yllcorner") ?? header.Required("yllcenter") - cellHeight / 2;
        var north = south + rows * cellHeight;
        if (cellWidth >= MaxCellDegrees || Math.Abs(west) > 180 || Math.Abs(north) > 90)
        {
            notes.Add($"{name}: its coordinates are not degrees, so only --origin can tie it to the ground");
            return new GridGround { CellSizeM = cellWidth, CellHeightM = cellHeight };
        }

        // A cell's size in metres is measured at the grid's middle latitude.
        var middle = new GeoPosition(north - rows * cellHeight / 2, west);
        return new GridGround
        {
            Origin = MissionDraft.Point(name, north, west),
            CellSizeM = middle.MetresTo(new GeoPosition(middle.LatitudeDeg, Math.IEEERemainder(west + cellWidth, 360))),
            CellHeightM = middle.MetresTo(new GeoPosition(middle.LatitudeDeg - cellHeight, west)),
        };
    }

    private sealed record Line(string Where, string[] Words);

    private sealed record Header(SourceFile File, List<Line> Lines)
    {
        public double? Optional(string name)
        {
            var found = Lines.Find(line => line.Words.Length == 2 && CsvLine.Key(line.Words[0]) == name);
            return found is null ? null : Numbers.Parse(found.Words[1], found.Where, mayBeUnset: true);
        }

        public double Required(string name) => Optional(name) ?? throw File.Fault($"its header has no {name}");
    }
}
