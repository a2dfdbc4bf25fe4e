using Replanner.Planning.Grids;

namespace Replanner.Planning.Coverage;

/// <summary>
/// The exact area of a union of discs in each cell of a grid, from the union's outline alone (Green's theorem). The
/// outline is cut at the cells' sides. Each piece counts in its own cell for the area between it and the row's start,
/// and in every earlier row of its column for its whole width. Angles run from the x axis towards the y axis.
/// </summary>
internal sealed class DiscUnion(Grid grid, IEnumerable<Sensor> sensors)
{
    private const double QuarterTurn = Math.PI / 2;

    private readonly Sensor[] _discs = [.. sensors.Where(disc => Overlaps(disc, grid)).Distinct()];
    private readonly double[] _areas = new double[grid.Count];

    /// <summary>By cell: the signed widths of the pieces that count for it and for the rows before it.</summary>
    private readonly double[] _widths = new double[grid.Count];
    private readonly bool[] _isCrossed = new bool[grid.Count];

    public double[] AreaInEachCell()
    {
        foreach (var disc in _discs)
        {
            foreach (var (from, to) in ExposedArcs(disc))
            {
                // Within a quarter of the circle x and y each run one way.
                for (var quarter = 0; quarter < 4; quarter++)
                {
                    AddArc(
                        disc,
                        quarter,
                        Math.Max(from, quarter * QuarterTurn),
                        Math.Min(to, (quarter + 1) * QuarterTurn)
                    );
                }
            }
        }

        for (var cell = grid.Count - 1; cell >= 0; cell--)
        {
            if (cell >= grid.Width)
                _widths[cell - grid.Width] += _widths[cell];

            // A cell that the outline does not cross is wholly in or out, whatever the rounding.
            var area = Math.Clamp(_areas[cell] + _widths[cell], 0, 1);
            _areas[cell] = _isCrossed[cell] ? area : Math.Round(area);
        }
        return _areas;
    }

    private static bool Overlaps(Sensor disc, Grid grid) =>
        double.Hypot(disc.X - Math.Clamp(disc.X, 0, grid.Width), disc.Y - Math.Clamp(disc.Y, 0, grid.Height))
        < disc.Radius;

    /// <summary>The parts of a disc's circle that are in no other disc, as angles from 0 to a whole turn.</summary>
    private List<(double From, double To)> ExposedArcs(Sensor disc)
    {
        List<(double From, double To)> arcs = [(0, Math.Tau)];
        foreach (var other in _discs)
        {
            var dx = other.X - disc.X;
            var dy = other.Y - disc.Y;
            var apart = Math.Sqrt(dx * dx + dy * dy);
            if (other == disc || apart >= disc.Radius + other.Radius || apart <= disc.Radius - other.Radius)
                continue;
            if (apart <= other.Radius - disc.Radius)
                return [];

            var half = HalfHiddenAngle(disc.Radius, other.Radius, apart);
            var middle = Math.Atan2(dy, dx);

            // What is hidden may lie on both sides of the angle 0.
            Hide(arcs, middle - half, middle + half);
            Hide(arcs, middle - half + Math.Tau, middle + half + Math.Tau);
            if (arcs.Count == 0)
                break;
        }
        return arcs;
    }

    /// <summary>The half chord is the same from either disc, so that their arcs meet even where they graze.</summary>
    private static double HalfHiddenAngle(double radius, double otherRadius, double apart)
    {
        var sum = radius + otherRadius;
        var difference = radius - otherRadius;
        var halfChord = Math.Sqrt((sum - apart) * (sum + apart) * ((apart - difference) * (apart + difference)));
        return Math.Atan2(halfChord, apart * apart + sum * difference);
    }

    private static void Hide(List<(double From, double To)> arcs, double from, double to)
    {
        for (var i = arcs.Count - 1; i >= 0 && arcs[i].To > from; i--)
        {
            var arc = arcs[i];
            if (arc.From >= to)
                continue;
            arcs.RemoveAt(i);
            if (to < arc.To)
                arcs.Insert(i, (to, arc.To));
            if (arc.From < from)
                arcs.Insert(i, (arc.From, from));
        }
    }

    private void AddArc(Sensor disc, int quarter, double from, double to)
    {
        if (from >= to)
            return;

        List<double> cuts = [from, to];
        foreach (var cosine in LinesBetween(disc.X, disc.Radius, Math.Cos(from), Math.Cos(to), grid.Width))
            cuts.Add(quarter < 2 ? Math.Acos(cosine) : Math.Tau - Math.Acos(cosine));
        foreach (var sine in LinesBetween(disc.Y, disc.Radius, Math.Sin(from), Math.Sin(to), grid.Height))
            cuts.Add(AngleOfSine(sine, quarter));
        cuts.Sort();
        for (var i = 1; i < cuts.Count; i++)
            AddPiece(disc, cuts[i - 1], cuts[i]);
    }

    private static double AngleOfSine(double sine, int quarter) =>
        quarter switch
        {
            0 => Math.Asin(sine),
            3 => Math.Tau + Math.Asin(sine),
            _ => Math.PI - Math.Asin(sine),
        };

    /// <summary>The grid's lines between two places on one axis, all as offsets from the centre in radii.</summary>
    private static IEnumerable<double> LinesBetween(double centre, double radius, double one, double other, int cells)
    {
        var first = (int)Math.Max(0, Math.Floor(centre + radius * Math.Min(one, other)) + 1);
        var last = (int)Math.Min(cells, Math.Ceiling(centre + radius * Math.Max(one, other)) - 1);
        for (var line = first; line <= last; line++)
            yield return Math.Clamp((line - centre) / radius, -1, 1);
    }

    private void AddPiece(Sensor disc, double from, double to)
    {
        var (sine, cosine) = Math.SinCos((from + to) / 2);
        var column = (int)Math.Floor(disc.X + disc.Radius * cosine);
        var row = (int)Math.Floor(disc.Y + disc.Radius * sine);
        if (column < 0 || column >= grid.Width || row < 0)
            return;

        var half = (to - from) / 2;
        var (halfSine, halfCosine) = Math.SinCos(half);
        var width = 2 * disc.Radius * halfSine * sine;
        if (row > 0)
            _widths[(Math.Min(row, grid.Height) - 1) * grid.Width + column] += width;
        if (row >= grid.Height)
            return;

        var middleOfChord = disc.Y + disc.Radius * halfCosine * sine;
        var beyondChord = disc.Radius * disc.Radius * (half - halfSine * halfCosine);
        _areas[row * grid.Width + column] += width * (middleOfChord - row) + beyondChord;
        _isCrossed[row * grid.Width + column] = true;
    }
}
