using Replanner.Planning;

namespace Replanner.Tests.Planning;

public class UtmTests
{
    private const double Millimetre = 1e-3;

    // The eastings and northings are those of GeographicLib 2.1.2's GeoConvert.
    [Theory]
    [InlineData(31, false, 0, 3, 500000.0000, 0.0000)]
    [InlineData(32, false, 47.376, 8.548, 465878.2852, 5247048.0394)]
    [InlineData(33, false, 78.2232, 15.6267, 514278.7151, 8683355.4695)]
    [InlineData(56, true, -33.8568, 151.2153, 334900.5697, 6252288.7529)]
    [InlineData(19, true, -54.8019, -68.303, 544805.0975, 3927029.8847)]
    [InlineData(32, false, 60.39, 3.1, 175087.3378, 6709409.2806)]
    [InlineData(60, true, -16.5, -179.9, 830972.8545, 8173211.3455)]
    [InlineData(1, false, 52, 179.5, 259759.1880, 5766823.6040)]
    [InlineData(10, false, 83.9, -125.9, 465609.1687, 9317795.7533)]
    [InlineData(37, true, -0.001, 36.01, 167135.7250, 9999889.3183)]
    [InlineData(58, true, -79.9, 167, 539147.6254, 1128902.9387)]
    public void Both_directions_agree_with_another_implementation(
        int zone,
        bool isSouth,
        double latitude,
        double longitude,
        double easting,
        double northing
    )
    {
        var place = new GeoPosition(latitude, longitude);
        Assert.InRange(Utm.ToPosition(zone, isSouth, easting, northing).MetresTo(place), 0, Millimetre);

        var grid = Utm.FromPosition(zone, isSouth, place);
        Assert.Equal(easting, grid.Easting, Millimetre);
        Assert.Equal(northing, grid.Northing, Millimetre);
    }

    [Theory]
    [InlineData(-180, 1)]
    [InlineData(-0.1, 30)]
    [InlineData(8.5, 32)]
    [InlineData(180, 60)]
    public void A_longitude_has_its_zone(double longitude, int zone) => Assert.Equal(zone, Utm.ZoneOf(longitude));

    [Theory]
    [InlineData(61, 500_000, 5_000_000, "zone")]
    [InlineData(32, 32_500_000, 5_000_000, "easting")]
    [InlineData(32, 500_000, 15_000_000, "northing")]
    public void What_is_off_the_grid_is_named(int zone, double easting, double northing, string field)
    {
        var fault = Assert.Throws<InvalidInputException>(() => Utm.ToPosition(zone, isSouth: false, easting, northing));
        Assert.Equal(field, fault.Field);
    }
}
