namespace Replanner.Tests.Referee;

/// <summary>Where a vehicle may be: outside every zone, and inside the inclusion fence if there is one.</summary>
internal sealed class Airspace
{
    /// <summary>No deeper than this is rounding, not an incursion.</summary>
    private const double ToleranceM = 0.05;

    /// <summary>Clear of the fence's margin of 5 m, even where a circle is drawn as a 32-gon.</summary>
    private const double PlainClearanceM = 10;

    private const double LeastProbeStepM = 0.5;
    private const int ExitBearings = 180;
    private const double FarthestExitM = 5000;

    public List<Shape> Zones { get; } = [];

    public Shape? Inclusion { get; set; }

    /// <summary>Metres to the nearest boundary; negative where a vehicle may not be.</summary>
    public double Clearance(Point point)
    {
        var clearance = -Inclusion?.SignedDistance(point) ?? double.PositiveInfinity;
        foreach (var zone in Zones)
            clearance = Math.Min(clearance, zone.SignedDistance(point));
        return clearance;
    }

    public bool Forbids(Point point) => Clearance(point) < -ToleranceM;

    public bool IsPlainlyClear(Point point) => Clearance(point) >= PlainClearanceM;

    /// <summary>Whether a straight line keeps well away from every boundary.</summary>
    public bool IsPlainlyClear(Point from, Point to)
    {
        var length = from.DistanceTo(to);
        var flown = 0.0;
        while (flown < length)
        {
            var spare = Clearance(from.Towards(to, flown / length)) - PlainClearanceM;
            if (spare < 0)
                return false;
            flown += Math.Max(spare, LeastProbeStepM);
        }
        return IsPlainlyClear(to);
    }

    /// <summary>How many metres along a path it is last in forbidden airspace. Null if it never is.</summary>
    public double? LastIncursionM(IReadOnlyList<Point> path)
    {
        double? last = null;
        var flown = 0.0;
        foreach (var (from, to) in path.Zip(path.Skip(1)))
        {
            var length = from.DistanceTo(to);
            if (length > 0 && LastIncursionShare(from, to) is { } share)
                last = flown + share * length;
            flown += length;
        }
        return last;
    }

    /// <summary>The length of the shortest straight way to a point that is plainly clear.</summary>
    public double ShortestExitM(Point from)
    {
        var shortest = FarthestExitM;
        for (var i = 0; i < ExitBearings; i++)
        {
            var heading = Point.Heading(Math.Tau * i / ExitBearings);
            var flown = 0.0;
            while (flown < shortest)
            {
                var lacking = PlainClearanceM - Clearance(from + heading * flown);
                if (lacking <= 0)
                    shortest = flown;
                flown += Math.Max(lacking, LeastProbeStepM);
            }
        }
        return shortest;
    }

    /// <summary>Cuts the segment at every boundary; each piece is then wholly allowed or wholly forbidden.</summary>
    private double? LastIncursionShare(Point from, Point to)
    {
        var shapes = Inclusion is null ? Zones : Zones.Append(Inclusion);
        var crossings = shapes.SelectMany(shape => shape.Crossings(from, to)).Where(share => share is > 0 and < 1);
        double[] cuts = [0, .. crossings.Order(), 1];
        for (var i = cuts.Length - 1; i > 0; i--)
        {
            if (Forbids(from.Towards(to, (cuts[i - 1] + cuts[i]) / 2)))
                return cuts[i];
        }
        return null;
    }
}
