using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>A point of a way: where it is, also in metres on the mission's plane, and its node or -1.</summary>
internal readonly record struct WayPoint(GeoPosition Position, double East, double North, int Node = -1)
{
    public Coordinate Coordinate => new(East, North);

    public double MetresTo(in WayPoint other) => Position.MetresTo(other.Position);
}
