using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>The distance to the nearest of many places, found in a vantage-point tree.</summary>
internal sealed class NearestPlaces
{
    // The first place of a range is its vantage point. The nearer half of the others follows, and then the farther.
    private readonly GeoPosition[] _places;

    // For each vantage point, the distance that divides its two halves.
    private readonly double[] _medianMetres;

    public NearestPlaces(IEnumerable<GeoPosition> places)
    {
        _places = [.. places.Distinct()];
        _medianMetres = new double[_places.Length];
        Arrange(0, _places.Length, new double[_places.Length]);
    }

    public double MetresFrom(GeoPosition place) => Search(place, 0, _places.Length, double.PositiveInfinity);

    private static int MiddleOf(int start, int end) => (start + 1 + end) / 2;

    private void Arrange(int start, int end, double[] metres)
    {
        if (end - start < 2)
            return;
        for (var i = start + 1; i < end; i++)
            metres[i] = _places[start].MetresTo(_places[i]);
        Array.Sort(metres, _places, start + 1, end - start - 1);

        var middle = MiddleOf(start, end);
        _medianMetres[start] = metres[middle];
        Arrange(start + 1, middle, metres);
        Arrange(middle, end, metres);
    }

    private double Search(in GeoPosition place, int start, int end, double best)
    {
        if (start >= end)
            return best;
        var metres = _places[start].MetresTo(place);
        best = Math.Min(best, metres);

        // The half that the place is not in can hold nothing nearer than the border between the two.
        var middle = MiddleOf(start, end);
        var beyondBorder = metres - _medianMetres[start];
        if (beyondBorder < 0)
        {
            best = Search(place, start + 1, middle, best);
            return -beyondBorder < best ? Search(place, middle, end, best) : best;
        }
        best = Search(place, middle, end, best);
        return beyondBorder < best ? Search(place, start + 1, middle, best) : best;
    }
}
