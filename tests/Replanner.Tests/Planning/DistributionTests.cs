using Replanner.Planning;

namespace Replanner.Tests.Planning;

public class DistributionTests
{
    [Theory]
    [InlineData(50, 100, 150, null, 21.99)]
    [InlineData(50, 100, 150, 5.0, 5.0)]
    [InlineData(120, 160, 260, null, 28.28)]
    [InlineData(0, 90, 100, 10.0, 10.0)]
    [InlineData(7, 7, 7, null, 0)]
    public void Draws_have_the_stated_range_mean_and_deviation(
        double min,
        double mean,
        double max,
        double? stated,
        double deviation
    )
    {
        var distribution = Distribution.Create(min, mean, max, stated);
        double[] draws = [.. Enumerable.Range(0, 4000).Select(i => distribution.Quantile((i + 0.5) / 4000))];
        Assert.All(draws, draw => Assert.InRange(draw, min, max));
        Assert.Equal(deviation, Math.Sqrt(distribution.Variance), tolerance: 0.01);
        Assert.Equal(mean, draws.Average(), tolerance: 0.02);
        Assert.Equal(deviation, Math.Sqrt(draws.Average(draw => (draw - mean) * (draw - mean))), tolerance: 0.03);
    }

    [Theory]
    [InlineData(47.4, 8.55, 47.4, 8.56, 754.9)]
    [InlineData(0, 0, 1, 0, 110_574.4)]
    [InlineData(0, 179.5, 0, -179.5, 111_319.5)]
    public void Distances_are_those_on_the_ellipsoid(
        double lat1,
        double lon1,
        double lat2,
        double lon2,
        double metres
    ) => Assert.Equal(metres, new GeoPosition(lat1, lon1).MetresTo(new GeoPosition(lat2, lon2)), tolerance: 0.1);
}
