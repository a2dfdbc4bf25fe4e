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

    public static bool Recognises(SourceFile file) =>
        file
            .Lines.Take(SourceFile.MaxTitleLines)
            .Any(line => line.Text.StartsWith("ncols", StringComparison.OrdinalIgnoreCase));

    public static Search Read(SourceFile file, List<string> notes)
    {
        var lines = file
            .DataLines.Select(line => new Line(
                file.At(line.Number),
                line.Text.Split(Separators, StringSplitOptions.RemoveEmptyEntries)
            ))
            .ToList();
        var header = new Header(file, [.. lines.TakeWhile(line => line.IsHeading)]);
        var columns = Require.Between(header.Required("ncols"), 1, MaxCellsOnSide, $"{file.Name}: ncols");
        var rows = Require.Between(header.Required("nrows"), 1, MaxCellsOnSide, $"{file.Name}: nrows");
        var noData = header.Optional("nodatavalue") ?? DefaultNoData;

        var search = new Search { Width = (uint)columns, Height = (uint)rows };
        foreach (var (where, words) in lines.Skip(header.Lines.Count))
        {
            foreach (var word in words)
            {
                // Unlike ==, Equals matches NaN with NaN.
                var value = Numbers.Parse(word, where, mayBeUnset: true);
                search.Probabilities.Add(value.Equals(noData) ? 0 : Require.Between(value, 0, 1, where));
            }
        }
        if (search.Probabilities.Count != columns * rows)
            throw file.Fault($"has {search.Probabilities.Count} values, and its header promises {columns} by {rows}");

        search.Ground = ReadGround(header, rows, notes);
        return search;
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

    private sealed record Line(string Where, string[] Words)
    {
        public bool IsHeading =>
            char.IsLetter(Words[0][0]) && !Words[0].Equals("nan", StringComparison.OrdinalIgnoreCase);
    }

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
