namespace Replanner.Benchmarks.Battery;

/// <summary>Metres from home, or metres a second.</summary>
internal readonly record struct Point(double East, double North)
{
    public double Length => Math.Sqrt(East * East + North * North);

    public static Point operator +(Point a, Point b) => new(a.East + b.East, a.North + b.North);

    public static Point operator -(Point a, Point b) => new(a.East - b.East, a.North - b.North);

    public static Point operator *(double factor, Point point) => new(factor * point.East, factor * point.North);

    /// <summary>At an angle clockwise from north.</summary>
    public static Point Polar(double length, double radians) =>
        new(length * Math.Sin(radians), length * Math.Cos(radians));

    public Point Turned(double radians) => Polar(Length, Math.Atan2(East, North) + radians);
}
