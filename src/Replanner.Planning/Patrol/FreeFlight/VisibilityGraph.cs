using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>
/// The corners that stick into an area, and the straight lines between them that a shortest way can use: those that
/// cross no wall and only graze the corners at both ends. A corner's lines are found when they are first needed.
/// </summary>
internal sealed class VisibilityGraph
{
    // Threads that race compute the same values.
    private readonly Sightline[]?[] _lines;

    /// <param name="area">Normalised, so that each ring has the area on its right.</param>
    /// <param name="walls">What a line must not cross.</param>
    public VisibilityGraph(Geometry area, Walls walls)
    {
        Walls = walls;
        Corners = [.. Corner.AllOf(area)];
        _lines = new Sightline[Corners.Length][];
    }

    public Walls Walls { get; }

    public Corner[] Corners { get; }

    public Sightline[] LinesFrom(int corner) => _lines[corner] ??= FindLines(corner);

    private Sightline[] FindLines(int from)
    {
        var own = Corners[from];
        var viewpoint = new Viewpoint(Walls, own.Point);
        var lines = new List<Sightline>();
        for (var to = 0; to < Corners.Length; to++)
        {
            if (to != from && own.IsGrazedFrom(Corners[to].Point) && viewpoint.Joins(Corners[to]))
                lines.Add(new Sightline(to, own.DistanceTo(Corners[to].Point)));
        }
        return [.. lines];
    }

    /// <summary>A straight line to a corner, in metres.</summary>
    public readonly record struct Sightline(int Corner, double Length);
}
