using System.Buffers.Binary;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using Replanner.Formats.Import.Zones;
using Replanner.Planning;
using Area = Replanner.Formats.Import.Zones.Area;

namespace Replanner.Formats.Import.Maps;

/// <summary>A .shp that the library can safely read.</summary>
internal sealed record CheckedShapes(byte[] Bytes, int Count, bool ArePolygons);

/// <summary>
/// The records of a .shp: checks them before the library reads them, and makes shapes of what it read.
/// </summary>
internal static class ShapeRecords
{
    // The layout in ESRI's technical description. Lengths are counted in words of two bytes.
    private const int HeaderBytes = 100;
    private const int FileLengthAt = 24;
    private const int FileTypeAt = 32;
    private const int RecordHeaderBytes = 8;
    private const int CountsAt = 36;
    private const int OffsetsAt = 44;
    private const int PointBytes = 16;

    // A type's last digit says what it is; the digits before it, whether it has heights or measures.
    private const int TypeFamilies = 10;
    private const int MultiPatch = 31;

    // At worst each hole of a shape is tried in each of its outlines.
    private const int MostPairsOfRings = 10_000_000;

    /// <summary>
    /// The library takes memory for whatever counts a record states, and passes over one of the wrong type. It also
    /// loses a ring that is not closed, so polygons are handed to it as lines, which have the same layout.
    /// </summary>
    public static CheckedShapes Check(SourceFile file)
    {
        var bytes = file.Utf8.Span;
        var length = bytes.Length < HeaderBytes ? 0 : 2L * BinaryPrimitives.ReadInt32BigEndian(bytes[FileLengthAt..]);
        if (length < HeaderBytes || length > bytes.Length)
            throw file.Fault("is a shapefile that is cut off");
        var type = Integer(bytes, FileTypeAt);
        if (type == MultiPatch)
            throw file.Fault("holds 3D surfaces; export their outlines as polygons");

        var arePolygons = (ShapeType)(type % TypeFamilies) == ShapeType.Polygon;
        var copy = bytes[..(int)length].ToArray();
        void Retype(int at)
        {
            if (arePolygons && Integer(copy, at) == type)
            {
                BinaryPrimitives.WriteInt32LittleEndian(
                    copy.AsSpan(at),
                    type + (ShapeType.PolyLine - ShapeType.Polygon)
                );
            }
        }
        Retype(FileTypeAt);

        var count = 0;
        for (var rest = bytes[HeaderBytes..(int)length]; !rest.IsEmpty; count++)
        {
            var size =
                rest.Length < RecordHeaderBytes ? 0 : 2L * BinaryPrimitives.ReadInt32BigEndian(rest[sizeof(int)..]);
            var fits = size >= sizeof(int) && size <= rest.Length - RecordHeaderBytes;
            if (!fits || !IsSound(rest.Slice(RecordHeaderBytes, (int)size), type))
                throw file.Fault($"is a damaged shapefile: shape {count + 1} does not hold what it states");
            if (count == AreaList.MostParts)
                throw file.Fault($"has more than {AreaList.MostParts} shapes, which is the limit");
            Retype(copy.Length - rest.Length + RecordHeaderBytes);
            rest = rest[(RecordHeaderBytes + (int)size)..];
        }
        return new CheckedShapes(copy, count, arePolygons);
    }

    public static List<MapShape> ShapesOf(Geometry geometry, bool isPolygon, PositionReader positions, string where)
    {
        Coordinate[] Read(Geometry part) =>
            Array.ConvertAll(part.Coordinates, point => positions.Read(point.X, point.Y, point.Z, () => where));
        var parts = Enumerable.Range(0, geometry.NumGeometries).Select(geometry.GetGeometryN).ToList();
        if (geometry.Dimension == Dimension.Point)
            return parts.ConvertAll(point => MapShape.Point(where, Read(point)[0]));
        if (!isPolygon)
            return parts.ConvertAll(line => MapShape.Line(where, Read(line)));

        // An outline runs clockwise, and a hole the other way. A sliver of two points encloses nothing.
        var rings = parts.Select(Read).Select(Rings.Closed).Where(Rings.HasThreeCorners).ToLookup(Orientation.IsCCW);
        if (rings.Count == 0)
            throw new InvalidInputException(where, "an area needs at least three corners");
        return WithHoles([.. rings[false]], [.. rings[true]], where);
    }

    private static int Integer(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    private static bool IsSound(ReadOnlySpan<byte> record, int fileType)
    {
        var type = Integer(record, 0);
        if (type != fileType || type == (int)ShapeType.NullShape)
            return type == (int)ShapeType.NullShape;
        var family = (ShapeType)(type % TypeFamilies);
        if (family == ShapeType.Point)
            return record.Length >= sizeof(int) + PointBytes;
        if (record.Length < OffsetsAt)
            return false;
        if (family == ShapeType.MultiPoint)
            return (uint)Integer(record, CountsAt) <= (record.Length - CountsAt - sizeof(int)) / PointBytes;

        long partCount = (uint)Integer(record, CountsAt);
        long pointCount = (uint)Integer(record, CountsAt + sizeof(int));
        if (OffsetsAt + partCount * sizeof(int) + pointCount * PointBytes > record.Length)
            return false;
        var previous = -1;
        for (var part = 0; part < partCount; part++)
        {
            var offset = Integer(record, OffsetsAt + part * sizeof(int));
            if (offset <= previous || offset >= pointCount)
                return false;
            previous = offset;
        }
        return true;
    }

    /// <summary>
    /// Holes may come in any order. Some programs mind no direction, so one that lies in no outline is an outline.
    /// </summary>
    private static List<MapShape> WithHoles(List<Coordinate[]> shells, List<Coordinate[]> holes, string where)
    {
        var polygons = shells.ConvertAll(shell => new List<Coordinate[]> { shell });
        if ((long)shells.Count * holes.Count > MostPairsOfRings)
            throw new InvalidInputException(where, $"{shells.Count} outlines with {holes.Count} holes are too many");
        if (holes.Count > 0)
        {
            var reading = new AreaReading(AreaRole.Fence, where);
            var outlines = shells.ConvertAll(shell => new Area(where, "", reading, [AreaPart.Polygon(where, shell)]));
            var ringsOf = outlines.Zip(polygons).ToDictionary(pair => pair.First, pair => pair.Second);
            var locator = new AreaLocator(outlines);
            foreach (var hole in holes)
            {
                if (locator.SmallestAround(hole) is { } outline)
                    ringsOf[outline].Add(hole);
                else
                    polygons.Add([hole]);
            }
        }
        return polygons.ConvertAll(rings => new MapShape(where, ShapeKind.Polygon, rings));
    }
}
