namespace Replanner.Tests.Referee;

internal static class Draws
{
    /// <summary>Neighbouring seeds give related draws, so the seed first goes through SplitMix64's mixer.</summary>
    public static Random From(int seed)
    {
        var bits = (ulong)seed * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return new Random((int)(bits >> 33));
    }

    public static double Between(this Random random, double least, double most) =>
        least + (most - least) * random.NextDouble();

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static T Pick<T>(this Random random, IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    /// <summary>From -1 to 1, and most often near 0.</summary>
    public static double Deviation(this Random random) => random.NextDouble() - random.NextDouble();

    public static Point Offset(this Random random, double leastM, double mostM) =>
        Point.Heading(random.Between(0, Math.Tau)) * random.Between(leastM, mostM);

    /// <summary>A circle, or a polygon that may be concave, which holds the centre and fits the radius.</summary>
    public static Shape ShapeAbout(this Random random, Point centre, double radiusM)
    {
        if (random.Chance(0.5))
            return new Circle(centre, radiusM);
        var corners = new Point[random.Next(4, 8)];
        var firstBearing = random.Between(0, Math.Tau);
        for (var i = 0; i < corners.Length; i++)
        {
            var bearing = firstBearing + Math.Tau * (i + random.Between(-0.3, 0.3)) / corners.Length;
            corners[i] = centre + Point.Heading(bearing) * (radiusM * random.Between(0.45, 1));
        }
        return new Polygon(corners);
    }
}
