using NetTopologySuite.Geometries;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>Finds where the rows of one table are, in whichever of the known ways it says so.</summary>
internal sealed class PositionReader(Columns columns)
{
    private readonly UtmZones _utm = new();

    /// <summary>Whether X and Y have been taken for degrees, which their headings do not say.</summary>
    public bool HasAssumedDegrees { get; private set; }

    public static bool HasDegrees(Columns columns) => columns.Has(Meaning.Latitude) && columns.Has(Meaning.Longitude);

    public static bool HasXAndY(Columns columns) => columns.Has(Meaning.X) && columns.Has(Meaning.Y);

    /// <summary>A line that says only "Coordinates" is a title.</summary>
    public static bool HasPositionColumn(Columns columns) =>
        (columns.Has(Meaning.Position) || columns.Has(Meaning.ReversedPosition))
        && (columns.Count > 1 || CsvLine.Key(columns[0].Heading) == "wkt");

    /// <summary>Null, with a note, for 0,0: that is what programs write for a position that they do not know.</summary>
    public Shape? Read(TableRow row)
    {
        var shape = ReadShape(row);
        if (shape.Points is not [{ LatitudeDeg: 0, LongitudeDeg: 0 }])
            return shape;
        row.Note("not carried over: a position of 0,0");
        return null;
    }

    /// <summary>As <see cref="Read"/>, for a row that can only be one point.</summary>
    public GeoPoint? ReadPoint(TableRow row) =>
        Read(row) switch
        {
            null => null,
            { Points: [var point] } => point,
            _ => throw new InvalidInputException(row.Where, "must be a point"),
        };

    private static Shape PointAt(TableRow row, (double Latitude, double Longitude) place) =>
        new([MissionDraft.Point(row.Where, place.Latitude, place.Longitude)]);

    /// <summary>Maps print "368830 mE".</summary>
    private static double ReadGridMetres(TableRow row, Column column, char direction) =>
        row.Quantity(column, row.Take(column).TrimEnd(direction), Dimension.Length);

    private static Shape ReadPair(TableRow row, Column column, string text)
    {
        var (first, second) = PositionCells.ReadPair(text, row.At(column));
        var isReversed = column.Meaning == Meaning.ReversedPosition;
        if (first.Hemisphere is not null)
            isReversed = Axis.Longitude.Has(first.Hemisphere);
        else if (!isReversed && !column.Heading.Contains("lat", StringComparison.OrdinalIgnoreCase))
            row.Notes.Add($"{column.Name} was read as latitude and then longitude; if not, head it \"lon lat\"");
        return PointAt(
            row,
            isReversed ? Axis.Resolve(second, first, row.Where) : Axis.Resolve(first, second, row.Where)
        );
    }

    private Shape ReadShape(TableRow row)
    {
        if (HasDegrees(columns))
        {
            var (latitude, longitude) = ChoosePair(row, Meaning.Latitude, Meaning.Longitude);
            return PointAt(row, AngleColumns.Read(row, latitude, longitude));
        }

        if (HasXAndY(columns))
            return ReadXAndY(row);
        var column = row.Find(Meaning.ReversedPosition)
            ?? row.Find(Meaning.Position)
            ?? throw new InvalidInputException(row.Where, "has no position; it needs a latitude and a longitude");
        return ReadCell(row, column);
    }

    /// <summary>
    /// Both come from the same choice of columns, so that half of one place is not paired with another.
    /// </summary>
    private (Column One, Column Other) ChoosePair(TableRow row, string oneMeaning, string otherMeaning)
    {
        var pairs = columns.All(oneMeaning).Zip(columns.All(otherMeaning));
        foreach (var (one, other) in pairs)
        {
            if (row.Peek(one).Length > 0 || row.Peek(other).Length > 0)
                return (one, other);
        }
        return pairs.First();
    }

    private Shape ReadXAndY(TableRow row)
    {
        var (x, y) = ChoosePair(row, Meaning.X, Meaning.Y);
        var isInMetres = Dimension.Length.SizeOf(x.Unit ?? "") is not null;
        if (!isInMetres && Angle.Parse(row.Peek(x)) is { } east && Angle.Parse(row.Peek(y)) is { } north)
        {
            if (MapGrids.AreDegrees(east.Degrees, north.Degrees))
            {
                HasAssumedDegrees = true;
                row.Notes.Add($"{x.Name} was read as the longitude and {y.Name} as the latitude, on WGS 84");
                return PointAt(row, AngleColumns.Read(row, y, x));
            }
            if (MapGrids.AreDegrees(north.Degrees, east.Degrees))
                throw MapGrids.Refusal(row.Where, east.Degrees, north.Degrees);
        }

        var easting = ReadGridMetres(row, x, 'E');
        var northing = ReadGridMetres(row, y, 'N');
        return PointAt(row, FromGrid(row, x.Zone ?? y.Zone, easting, northing));
    }

    /// <summary>A column of zones is asked only if the heading or the cell has none with a hemisphere.</summary>
    private (double Latitude, double Longitude) FromGrid(TableRow row, string? zone, double x, double y)
    {
        var isComplete = zone is not null && !(zone.Length <= 2 && zone.All(char.IsAsciiDigit));
        zone = isComplete ? zone : row.Text(Meaning.Zone) ?? zone;
        return zone is null ? throw MapGrids.Refusal(row.Where, x, y) : _utm.ToDegrees(row, zone, x, y);
    }

    private Shape ReadCell(TableRow row, Column column)
    {
        var text = row.Take(column);
        if (PositionCells.IsWkt(text))
            return ReadWkt(row, column, PositionCells.ReadWkt(text, row.At(column)));
        if (PositionCells.ReadUtm(text, row.At(column)) is var (zone, easting, northing))
            return PointAt(row, FromGrid(row, zone.Length > 0 ? zone : column.Zone, easting, northing));
        return ReadPair(row, column, text);
    }

    private Shape ReadWkt(TableRow row, Column column, Geometry geometry)
    {
        var zone = geometry.SRID > 0 ? $"EPSG:{geometry.SRID}" : column.Zone;
        var points = new List<GeoPoint>();
        foreach (var corner in geometry.Coordinates)
        {
            if (!double.IsNaN(corner.Z))
            {
                row.Notes.Add(
                    $"not carried over: the Z values in {column.Name}; heights to fly at go under \"altitude\""
                );
            }

            var isInDegrees = MapGrids.AreDegrees(corner.X, corner.Y);
            (double Latitude, double Longitude) place = isInDegrees
                ? (corner.Y, corner.X)
                : FromGrid(row, zone, corner.X, corner.Y);
            points.Add(MissionDraft.Point(row.Where, place.Latitude, place.Longitude));
        }
        return new Shape(points, geometry is Polygon);
    }
}
