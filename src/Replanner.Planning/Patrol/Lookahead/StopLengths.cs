namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>The lengths between the stops of an orienteering problem: a leg's mean, and a spare for bad luck.</summary>
internal sealed class StopLengths
{
    // Up to so many stops, lengths in free flight are kept in a table as they are found.
    private const int MostStopsTabled = 512;

    private const double Unknown = -1;

    private readonly DistanceMatrix _matrix;
    private readonly int[] _places;
    private readonly double _sparePerVariance;
    private readonly double _longest;

    // Row by row; empty if there are too many stops.
    private readonly double[] _table = [];

    /// <param name="matrix">The legs.</param>
    /// <param name="places">By stop. The origin is left as here, and reached as the end.</param>
    /// <param name="sparePerVariance">What a leg's variance adds to its length.</param>
    /// <param name="longest">Where lengths are cut off.</param>
    public StopLengths(DistanceMatrix matrix, int[] places, double sparePerVariance, double longest)
    {
        _matrix = matrix;
        _places = places;
        _sparePerVariance = sparePerVariance;
        _longest = longest;
        if (matrix.IsTabled || places.Length <= MostStopsTabled)
            _table = new double[places.Length * places.Length];
        Array.Fill(_table, Unknown);
    }

    /// <summary>What finding them has taken so far, in the units of <see cref="Effort"/>.</summary>
    public double Work => _matrix.Work;

    public double Between(int from, int to)
    {
        var cell = from * _places.Length + to;
        if (cell >= _table.Length)
            return Find(from, to);
        if (_table[cell] == Unknown)
            _table[cell] = Find(from, to);
        return _table[cell];
    }

    /// <summary>No more than the length, and quick to find.</summary>
    public double AtLeast(int from, int to) =>
        _matrix.IsTabled ? Between(from, to) : Math.Min(_longest, _matrix.LeastMean(_places[from], PlaceReached(to)));

    private int PlaceReached(int stop) => stop == LinkedTour.Origin ? _matrix.Places.End : _places[stop];

    private double Find(int from, int to)
    {
        var leg = _matrix.Leg(_places[from], PlaceReached(to));
        return Math.Min(_longest, leg.Mean + _sparePerVariance * leg.Variance);
    }
}
