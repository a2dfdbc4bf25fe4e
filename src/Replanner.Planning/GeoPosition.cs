namespace Replanner.Planning;

/// <summary>
/// A place on the WGS 84 ellipsoid, held as metres from the Earth's centre so that distances are quick.
/// </summary>
internal readonly record struct GeoPosition
{
    private const double EquatorRadius = 6_378_137;
    private const double EccentricitySquared = 6.69437999014e-3;
    private const double MeanRadius = 6_371_008.8;

    // At() corrects its guess at most so often, and stops once it is within the tolerance.
    private const int MaxCorrections = 12;
    private const double ToleranceMetres = 1e-4;

    // Keeps the radius of a parallel above 0 at the poles.
    private const double MinLatitudeCosine = 1e-6;

    private readonly double _x;
    private readonly double _y;
    private readonly double _z;

    public GeoPosition(double latitudeDeg, double longitudeDeg)
    {
        LatitudeDeg = Require.Between(latitudeDeg, -90, 90, "latitudeDeg");
        LongitudeDeg = Require.Between(longitudeDeg, -180, 180, "longitudeDeg");

        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(latitudeDeg));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(longitudeDeg));
        var primeVerticalRadius = EquatorRadius / Math.Sqrt(1 - EccentricitySquared * sinLat * sinLat);
        _x = primeVerticalRadius * cosLat * cosLon;
        _y = primeVerticalRadius * cosLat * sinLon;
        _z = primeVerticalRadius * (1 - EccentricitySquared) * sinLat;
    }

    public double LatitudeDeg { get; }

    public double LongitudeDeg { get; }

    /// <summary>
    /// Metres east and north of here, on the plane that touches the Earth here. The 180th meridian is nothing special
    /// on that plane.
    /// </summary>
    public (double East, double North) OffsetOf(in GeoPosition other)
    {
        var (sinLat, cosLat) = Math.SinCos(double.DegreesToRadians(LatitudeDeg));
        var (sinLon, cosLon) = Math.SinCos(double.DegreesToRadians(LongitudeDeg));
        var dx = other._x - _x;
        var dy = other._y - _y;
        var dz = other._z - _z;
        return (cosLon * dy - sinLon * dx, cosLat * dz - sinLat * (cosLon * dx + sinLon * dy));
    }

    /// <summary>The place with that offset, found by correcting a guess.</summary>
    public GeoPosition At(double east, double north)
    {
        var place = this;
        for (var i = 0; i < MaxCorrections; i++)
        {
            var (atEast, atNorth) = OffsetOf(place);
            if (Math.Abs(east - atEast) + Math.Abs(north - atNorth) < ToleranceMetres)
                break;

            var cosLat = Math.Cos(double.DegreesToRadians(place.LatitudeDeg));
            var parallelRadius = MeanRadius * Math.Max(MinLatitudeCosine, cosLat);
            var latitude = place.LatitudeDeg + double.RadiansToDegrees((north - atNorth) / MeanRadius);
            var longitude = place.LongitudeDeg + double.RadiansToDegrees((east - atEast) / parallelRadius);
            place = new GeoPosition(Math.Clamp(latitude, -90, 90), Math.IEEERemainder(longitude, 360));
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
    public double MetresTo(in GeoPosition other) =>
        2 * MeanRadius * Math.Asin(Math.Min(1, Math.Sqrt(SquaredChordTo(other)) / (2 * MeanRadius)));

    /// <summary>The square of the straight line through the Earth, which orders distances as they are.</summary>
    public double SquaredChordTo(in GeoPosition other)
    {
        var dx = _x - other._x;
        var dy = _y - other._y;
        var dz = _z - other._z;
        return dx * dx + dy * dy + dz * dz;
    }
}
