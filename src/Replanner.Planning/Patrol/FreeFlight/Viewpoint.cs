using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>
/// A point from which many lines are tried. A wall that hides one thing is likely to hide the next, so the last two
/// that did are tried first.
/// </summary>
internal struct Viewpoint(Walls walls, Coordinate point)
{
    private int _latest = Walls.None;
    private int _earlier = Walls.None;

    public readonly Coordinate Point => point;

    /// <summary>Whether a shortest way from or to here can have its first or last turn at a corner.</summary>
    public bool Joins(in Corner corner) => corner.IsGrazedFrom(point) && Sees(corner.Point);

    private bool Sees(Coordinate other)
    {
        if (IsHiddenBy(_latest, other) || IsHiddenBy(_earlier, other))
            return false;

        var wall = walls.FindCrossed(point, other);
        if (wall == Walls.None)
            return true;
        _earlier = _latest;
        _latest = wall;
        return false;
    }

    private readonly bool IsHiddenBy(int wall, Coordinate other) =>
        wall != Walls.None && walls.IsCrossedBy(wall, point, other);
}
