using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>A point of a way: where it is, also in metres on the mission's plane, and its node or -1.</summary>
internal readonly record struct WayPoint(GeoPosition Position, double East, double North, int Node = -1)
{
    /// <summary>The metres a second on the way to it; 0 for the cruise speed.</summary>
    public double Speed { get; init; }

    public Coordinate Coordinate => new(East, North);

    public double MetresTo(in WayPoint other) => Position.MetresTo(other.Position);
}
