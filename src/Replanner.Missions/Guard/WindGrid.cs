using System.Collections.Concurrent;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>The winds for which evidence is kept: a disc of grid points around the forecast.</summary>
internal sealed class WindGrid
{
    // The disc has a radius of so many steps. A step is the wind's deviation or the airspeed divided as below,
    // whichever is less. Journals hold sums in the grid's order, so these and the prior's greatest wind are stored
    // format.
    private const int RadiusSteps = 10;
    private const double StepsPerWindDeviation = 1.5;
    private const double StepsPerAirspeed = 11.5;

    private const int MaxCached = 1000;

    private static readonly ConcurrentDictionary<Prior, WindGrid> Cached = [];

    private WindGrid(Prior prior)
    {
        Prior = prior;
        Step = Math.Min(prior.WindDeviation / StepsPerWindDeviation, prior.Cruise.MostAirspeed / StepsPerAirspeed);
        (int East, int North)[] points = [.. Points()];
        Winds = Array.ConvertAll(points, WindAt);

        var indices = points.Index().ToDictionary(point => point.Item, point => point.Index);
        int[]? BlockAround((int East, int North) point)
        {
            var offsets = Enumerable.Range(0, 9).Select(i => (point.East + i / 3 - 1, point.North + i % 3 - 1));
            int[] block = [.. offsets.Select(other => indices.GetValueOrDefault(other, -1))];
            return block.Contains(-1) ? null : block;
        }
        Blocks = Array.ConvertAll(points, BlockAround);
    }

    public Prior Prior { get; }

    /// <summary>In metres a second.</summary>
    public double Step { get; }

    public Wind[] Winds { get; }

    /// <summary>
    /// For each wind the indices of the three by three around it, from west to east and within that from south to
    /// north; null at the rim.
    /// </summary>
    public int[]?[] Blocks { get; }

    public static WindGrid Of(Prior prior) =>
        Cached.Count > MaxCached ? new WindGrid(prior) : Cached.GetOrAdd(prior, static given => new WindGrid(given));

    private Wind WindAt((int East, int North) point) =>
        new(Prior.Forecast.East + point.East * Step, Prior.Forecast.North + point.North * Step);

    private IEnumerable<(int East, int North)> Points()
    {
        var radius = Prior.WindDeviation > 0 ? RadiusSteps : 0;
        for (var east = -radius; east <= radius; east++)
        {
            for (var north = -radius; north <= radius; north++)
            {
                var squaredSteps = east * east + north * north;
                var isFlyable = WindAt((east, north)).Speed <= Prior.MostWind;
                if (squaredSteps == 0 || (squaredSteps <= radius * radius && isFlyable))
                    yield return (east, north);
            }
        }
    }
}
