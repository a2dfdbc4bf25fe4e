namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>A rectangle on the mission's plane, in metres.</summary>
internal readonly record struct Box(double West, double South, double East, double North)
{
    // A line that misses a box by less than this many metres counts as meeting it, so that rounding hides no wall.
    private const double Tolerance = 1e-3;

    public double MiddleEast => (West + East) / 2;

    public double MiddleNorth => (South + North) / 2;

    public bool IsWide => East - West > North - South;

    public static Box Around(double east, double north) => new(east, north, east, north);

    public Box With(in Box other) =>
        new(
            Math.Min(West, other.West),
            Math.Min(South, other.South),
            Math.Max(East, other.East),
            Math.Max(North, other.North)
        );

    /// <summary>0 for a point inside.</summary>
    public double DistanceTo(double east, double north)
    {
        var across = Math.Max(0, Math.Max(West - east, east - East));
        var along = Math.Max(0, Math.Max(South - north, north - North));
        return Math.Sqrt(across * across + along * along);
    }

    /// <summary>Whether a segment touches it: neither an axis nor the segment's own line separates the two.</summary>
    /// <param name="middleEast">The segment's middle.</param>
    /// <param name="middleNorth">Likewise.</param>
    /// <param name="halfEast">The offset from there to one of its ends.</param>
    /// <param name="halfNorth">Likewise.</param>
    public bool Meets(double middleEast, double middleNorth, double halfEast, double halfNorth)
    {
        var east = middleEast - MiddleEast;
        var north = middleNorth - MiddleNorth;
        var halfWidth = (East - West) / 2 + Tolerance;
        var halfHeight = (North - South) / 2 + Tolerance;
        if (Math.Abs(east) > halfWidth + Math.Abs(halfEast) || Math.Abs(north) > halfHeight + Math.Abs(halfNorth))
            return false;

        var reach = halfWidth * Math.Abs(halfNorth) + halfHeight * Math.Abs(halfEast);
        return Math.Abs(halfEast * north - halfNorth * east) <= reach;
    }
}
