namespace Replanner.Planning;

/// <summary>A place on the WGS 84 ellipsoid, held as metres from the Earth's centre so that distances are quick.</summary>
internal readonly record struct GeoPosition
{
    private const double EquatorRadius = 6_378_137;
    private const double EccentricitySquared = 6.69437999014e-3;
    private const double MeanRadius = 6_371_008.8;

    private readonly double _x,
        _y,
        _z;

    public GeoPosition(double latitudeDeg, double longitudeDeg)
    {
        var (sinLat, cosLat) = Math.SinCos(
            double.DegreesToRadians(Require.Between(latitudeDeg, -90, 90, "latitudeDeg"))
        );
        var (sinLon, cosLon) = Math.SinCos(
            double.DegreesToRadians(Require.Between(longitudeDeg, -180, 180, "longitudeDeg"))
        );
        (LatitudeDeg, LongitudeDeg) = (latitudeDeg, longitudeDeg);
        var normal = EquatorRadius / Math.Sqrt(1 - EccentricitySquared * sinLat * sinLat);
        (_x, _y, _z) = (
            normal * cosLat * cosLon,
            normal * cosLat * sinLon,
            normal * (1 - EccentricitySquared) * sinLat
        );
    }

    public double LatitudeDeg { get; }

    public double LongitudeDeg { get; }

    /// <summary>Metres east and north of here, on the plane that touches the Earth here. The 180th meridian is nothing special on it.</summary>
    public (double East, double North) OffsetOf(in GeoPosition other)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(LatitudeDeg));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(LongitudeDeg));
        var (dx, dy, dz) = (other._x - _x, other._y - _y, other._z - _z);
        return (cosLon * dy - sinLon * dx, cosLat * dz - sinLat * (cosLon * dx + sinLon * dy));
    }

    /// <summary>The place with that offset, found by correcting a guess.</summary>
    public GeoPosition At(double east, double north)
    {
        var place = this;
        for (var i = 0; i < 12; i++)
        {
            var (atEast, atNorth) = OffsetOf(place);
            if (Math.Abs(east - atEast) + Math.Abs(north - atNorth) < 1e-4)
                break;
            var parallel = MeanRadius * Math.Max(1e-6, Math.Cos(double.DegreesToRadians(place.LatitudeDeg)));
            place = new GeoPosition(
                Math.Clamp(place.LatitudeDeg + double.RadiansToDegrees((north - atNorth) / MeanRadius), -90, 90),
                Math.IEEERemainder(place.LongitudeDeg + double.RadiansToDegrees((east - atEast) / parallel), 360)
            );
        }
        return place;
    }

    /// <summary>The place a share of the way to another.</summary>
    public GeoPosition Towards(in GeoPosition other, double share)
    {
        var (east, north) = OffsetOf(other);
        return At(east * share, north * share);
    }

    /// <summary>The distance over the ground: the exact chord, bent to the Earth's mean curvature.</summary>
    public double MetresTo(in GeoPosition other)
    {
        var (dx, dy, dz) = (_x - other._x, _y - other._y, _z - other._z);
        var chord = Math.Sqrt(dx * dx + dy * dy + dz * dz);
        return 2 * MeanRadius * Math.Asin(Math.Min(1, chord / (2 * MeanRadius)));
    }
}
