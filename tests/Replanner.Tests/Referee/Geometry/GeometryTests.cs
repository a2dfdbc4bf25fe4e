using Replanner.V1;

namespace Replanner.Tests.Referee;

public sealed class GeometryTests
{
    /// <summary>A square of 100 m without its north-east quarter.</summary>
    private static readonly Polygon Ell = new(
        new(0, 0),
        new(100, 0),
        new(100, 50),
        new(50, 50),
        new(50, 100),
        new(0, 100)
    );

    // The lengths of a degree on WGS 84, as geodesy's tables give them.
    [Theory]
    [InlineData(0, 110_574, 111_319)]
    [InlineData(45, 111_132, 78_847)]
    [InlineData(60, 111_412, 55_800)]
    public void A_degree_has_its_known_length(double latitude, double northM, double eastM)
    {
        const double Degrees = 0.02;
        var projection = new Projection(latitude, 8);
        var north = projection.ToPoint(new GeoPoint { LatitudeDeg = latitude + Degrees, LongitudeDeg = 8 });
        var east = projection.ToPoint(new GeoPoint { LatitudeDeg = latitude, LongitudeDeg = 8 + Degrees });
        Assert.Equal(northM * Degrees, north.North, 0.02);
        Assert.Equal(eastM * Degrees, east.East, 0.02);
    }

    [Fact]
    public void A_point_comes_back_from_the_ellipsoid()
    {
        var projection = new Projection(-58, 170);
        var point = new Point(4000, -3000);
        Assert.Equal(0, projection.ToPoint(projection.ToGeo(point)).DistanceTo(point), 0.001);
    }

    [Theory]
    [InlineData(10, 30, -10)]
    [InlineData(70, 80, 20)]
    [InlineData(-3, -4, 5)]
    [InlineData(25, 50, -25)]
    public void A_concave_polygon_knows_its_inside(double east, double north, double distance) =>
        Assert.Equal(distance, Ell.SignedDistance(new Point(east, north)), 1e-9);

    [Fact]
    public void A_path_is_in_a_circle_along_its_chord()
    {
        var airspace = new Airspace { Zones = { new Circle(new Point(100, 30), 50) } };
        Assert.Equal(140, airspace.LastIncursionM([new(0, 0), new(200, 0)])!.Value, 1e-9);
        Assert.Null(airspace.LastIncursionM([new(0, -21), new(200, -21)]));
        Assert.Null(airspace.LastIncursionM([new(0, 0), new(59, 0)]));
    }

    [Fact]
    public void A_path_between_allowed_points_can_leave_a_concave_fence()
    {
        var airspace = new Airspace { Inclusion = Ell };
        Assert.Equal(40 * Math.Sqrt(2), airspace.LastIncursionM([new(90, 40), new(40, 90)])!.Value, 1e-9);
        Assert.Null(airspace.LastIncursionM([new(90, 40), new(40, 40), new(40, 90)]));
    }

    [Fact]
    public void The_shortest_exit_avoids_an_overlapping_zone()
    {
        var airspace = new Airspace { Zones = { new Circle(default, 100) } };
        Assert.Equal(80, airspace.ShortestExitM(new Point(30, 0)), 1.0);
        airspace.Zones.Add(new Polygon(new(0, -500), new(500, -500), new(500, 500), new(0, 500)));
        Assert.Equal(116.6, airspace.ShortestExitM(new Point(30, 0)), 2.0);
    }
}
