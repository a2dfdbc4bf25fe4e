using NetTopologySuite.Geometries;
using Replanner.V1;

namespace Replanner.Formats.Import.Maps;

/// <summary>A point of a map, or a vertex of a line, with all that its file says of its height.</summary>
internal sealed record MapPlace(string Where, Label Label, Coordinate Point, bool IsVertex)
{
    public HeightMode Heights { get; init; }

    /// <summary>If a property states it.</summary>
    public AltitudeFrame? Frame { get; init; }

    public StatedAltitude? Altitude { get; init; }

    public double? Reward { get; init; }

    public bool IsHome => Label.PointRole == "home";

    public bool IsTarget => Label.PointRole is "target" or "waypoint";

    /// <summary>Map tools write 0 for a point that was given no height.</summary>
    public bool HasZ => !double.IsNaN(Point.Z) && Point.Z != 0 && Heights != HeightMode.Clamped;
}
