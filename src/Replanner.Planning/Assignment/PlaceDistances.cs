using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment;

/// <summary>The metres between an assignment's places, found when they are asked for. Threads share it.</summary>
/// <param name="positions">By place.</param>
/// <param name="ways">Null with no fence.</param>
internal sealed class PlaceDistances(GeoPosition[] positions, FleetWays? ways)
{
    /// <summary>
    /// With more places, a straight line is worked out as quickly as it is read from so large a table.
    /// </summary>
    public const int MostPlacesInTable = 1000;

    /// <summary>A chord that is this much shorter than a short distance surely has its arc within that.</summary>
    private const double SureShare = 0.99;
    private const double ShortMetres = 2e6;

    // By the place where the way begins. Threads that race compute the same values.
    private readonly double[]?[]? _straight =
        positions.Length > MostPlacesInTable ? null : new double[positions.Length][];
    private readonly double[]?[] _roundZones = new double[positions.Length][];

    /// <summary>As a sensor sees it.</summary>
    public double Straight(int from, int to)
    {
        if (_straight is null)
            return positions[from].MetresTo(positions[to]);
        return (_straight[from] ?? FillRow(from))[to];
    }

    /// <summary>Round the zones; infinite where there is no way.</summary>
    public double Flown(int from, int to)
    {
        if (ways is null)
            return Straight(from, to);

        _roundZones[from] ??= new double[positions.Length];
        ref var metres = ref _roundZones[from]![to];
        if (metres == 0)
            metres = ways.Metres(from, to);
        return metres;
    }

    /// <summary>Grows with the straight distance, and is quicker.</summary>
    public double Remoteness(int from, int to) => positions[from].SquaredChordTo(positions[to]);

    /// <summary>Those of some places that are within so many metres of one, in their order.</summary>
    public int[] Within(double metres, int of, int[] places)
    {
        var surely = Math.Pow(SureShare * Math.Min(metres, ShortMetres), 2);
        var perhaps = Math.Pow(metres / SureShare, 2);
        var centre = positions[of];
        Span<int> found = stackalloc int[places.Length];
        var count = 0;
        foreach (var place in places)
        {
            var squared = centre.SquaredChordTo(positions[place]);
            if (squared <= surely || (squared <= perhaps && centre.MetresTo(positions[place]) <= metres))
                found[count++] = place;
        }
        return [.. found[..count]];
    }

    private double[] FillRow(int from)
    {
        var row = new double[positions.Length];
        for (var to = 0; to < row.Length; to++)
            row[to] = positions[from].MetresTo(positions[to]);
        _straight![from] = row;
        return row;
    }
}
