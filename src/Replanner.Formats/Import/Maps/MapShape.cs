using NetTopologySuite.Geometries;
using Replanner.Formats.Import.Zones;

namespace Replanner.Formats.Import.Maps;

internal enum ShapeKind
{
    Point,
    Line,
    Polygon,
}

/// <summary>What a file says that the third coordinates of a shape are.</summary>
internal enum HeightMode
{
    /// <summary>Above sea level, and perhaps only the ground's.</summary>
    Unstated,

    /// <summary>The shape lies on the ground, whatever they are.</summary>
    Clamped,

    /// <summary>The ground's elevation, as a GPS gives it.</summary>
    Ground,
    AboveSea,
    AboveGround,
}

/// <summary>
/// A point, line or polygon of a map in any format. X is the longitude, and Z is NaN where there is none.
/// </summary>
/// <param name="Where">Its place in the file.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Lines">Its points in one list, and for a polygon one more for each hole.</param>
internal sealed record MapShape(string Where, ShapeKind Kind, IReadOnlyList<Coordinate[]> Lines)
{
    public Coordinate[] Points => Lines[0];

    public HeightMode Heights { get; init; }

    /// <summary>If the geometry itself has one, and not the feature's properties.</summary>
    public double? RadiusMetres { get; init; }

    public VerticalLimits? Limits { get; init; }

    public static MapShape Point(string where, Coordinate point) =>
        new(where, ShapeKind.Point, new[] { new[] { point } });

    public static MapShape Line(string where, Coordinate[] points) => new(where, ShapeKind.Line, [points]);
}

/// <summary>Shapes that share a name and properties.</summary>
internal sealed record MapFeature(string Where, MapProperties Properties, IReadOnlyList<MapShape> Shapes)
{
    /// <summary>What the folder or layer that it is in says.</summary>
    public ZoneClue Group { get; init; }

    /// <summary>Whether each vertex of its lines takes its name, with a number.</summary>
    public bool NamesVertices { get; init; } = true;
}
