using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>The plane that touches the WGS 84 ellipsoid at an origin. Over 5 km it errs by millimetres.</summary>
internal sealed class Projection(double latitudeDeg, double longitudeDeg)
{
    private const double EquatorRadiusM = 6_378_137;
    private const double EccentricitySquared = 6.69437999014e-3;
    private const double RoughMetresPerDegree = 111_200;

    /// <summary>Each correction of the inverse gains about two digits.</summary>
    private const int Corrections = 5;

    private readonly (double Sin, double Cos) _latitude = Math.SinCos(double.DegreesToRadians(latitudeDeg));

    public Point ToPoint(GeoPoint geo) => ToPoint(geo.LatitudeDeg, geo.LongitudeDeg);

    public GeoPoint ToGeo(Point point)
    {
        var latitude = latitudeDeg;
        var longitude = longitudeDeg;
        for (var i = 0; i < Corrections; i++)
        {
            var error = point - ToPoint(latitude, longitude);
            latitude += error.North / RoughMetresPerDegree;
            longitude += error.East / (RoughMetresPerDegree * _latitude.Cos);
        }
        return new GeoPoint { LatitudeDeg = latitude, LongitudeDeg = longitude };
    }

    private static double NormalRadius(double sinLatitude) =>
        EquatorRadiusM / Math.Sqrt(1 - EccentricitySquared * sinLatitude * sinLatitude);

    private Point ToPoint(double latitude, double longitude)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
        var (sinTurn, cosTurn) = Math.SinCos(double.DegreesToRadians(longitude - longitudeDeg));
        var radius = NormalRadius(sin);
        var originRadius = NormalRadius(_latitude.Sin);

        // The displacement from the origin: away from the Earth's axis, and along it.
        var outward = radius * cos * cosTurn - originRadius * _latitude.Cos;
        var polar = (1 - EccentricitySquared) * (radius * sin - originRadius * _latitude.Sin);
        return new Point(radius * cos * sinTurn, polar * _latitude.Cos - outward * _latitude.Sin);
    }
}
