using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Formats.Import.Zones;

/// <summary>A circle, or a polygon that may have holes. X is the longitude, which may go past 180.</summary>
internal sealed record AreaPart
{
    private const double MinRadiusMetres = 0.01;
    private const double MaxRadiusMetres = 1e6;

    private AreaPart(Coordinate[] shell, Coordinate[][] holes, double radiusMetres)
    {
        Shell = shell;
        Holes = holes;
        RadiusMetres = radiusMetres;
        Bounds = Degrees.Widened(new Envelope(shell), radiusMetres);
    }

    /// <summary>A ring whose last point repeats its first; for a circle, only its centre.</summary>
    public Coordinate[] Shell { get; }

    public Coordinate[][] Holes { get; }

    public double RadiusMetres { get; }

    public Envelope Bounds { get; }

    public VerticalLimits? Limits { get; init; }

    public bool IsCircle => RadiusMetres > 0;

    public int CornerCount =>
        IsCircle ? ZoneOutlines.CircleSides : Shell.Length - 1 + Holes.Sum(hole => hole.Length - 1);

    public static AreaPart Circle(string where, Coordinate centre, double radiusMetres) =>
        new([centre], [], CheckRadius(where, radiusMetres));

    public static double CheckRadius(string where, double metres) =>
        Require.Between(metres, MinRadiusMetres, MaxRadiusMetres, $"{where}: radius");

    /// <param name="where">What a fault names.</param>
    /// <param name="rings">The outline and then the holes. Each may end where it began.</param>
    public static AreaPart Polygon(string where, params IReadOnlyList<Coordinate[]> rings)
    {
        Coordinate[][] closed = [.. rings.Select(Rings.Closed)];
        if (closed.Length == 0 || !closed.All(Rings.HasThreeCorners))
            throw new InvalidInputException(where, "an area needs at least three corners");
        var middle = new Envelope(closed[0]).Centre.X;
        return new AreaPart(closed[0], [.. closed.Skip(1).Select(hole => Rings.Near(hole, middle))], radiusMetres: 0);
    }

    /// <summary>The same, moved by whole turns of the Earth to where a longitude is.</summary>
    public AreaPart Near(double longitude)
    {
        var turn = Degrees.TurnsBetween(Bounds.Centre.X, longitude);
        if (turn == 0)
            return this;
        Coordinate[][] holes = [.. Holes.Select(hole => Rings.Moved(hole, turn))];
        return new AreaPart(Rings.Moved(Shell, turn), holes, RadiusMetres) { Limits = Limits };
    }

    /// <summary>What lies in a box, or null if nothing does. A circle stays whole.</summary>
    public AreaPart? Within(Envelope box)
    {
        if (!box.Intersects(Bounds))
            return null;
        if (IsCircle || box.Contains(Bounds))
            return this;

        var clipper = new RingClipper(box);
        var shell = clipper.Clip(Shell);
        if (!Rings.EnclosesAny(shell))
            return null;
        Coordinate[][] holes = [.. Holes.Select(clipper.Clip).Where(Rings.EnclosesAny)];
        return new AreaPart(shell, holes, radiusMetres: 0) { Limits = Limits };
    }
}
