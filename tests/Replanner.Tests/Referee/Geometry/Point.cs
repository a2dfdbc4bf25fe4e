namespace Replanner.Tests.Referee;

/// <summary>A place or a displacement, in metres east and north.</summary>
internal readonly record struct Point(double East, double North)
{
    /// <summary>Places closer than this are the same place.</summary>
    private const double SamePlaceM = 2;

    public double Length => Math.Sqrt(Dot(this));

    public static Point operator +(Point a, Point b) => new(a.East + b.East, a.North + b.North);

    public static Point operator -(Point a, Point b) => new(a.East - b.East, a.North - b.North);

    public static Point operator *(Point a, double factor) => new(a.East * factor, a.North * factor);

    /// <summary>One metre on a bearing, in radians clockwise from north.</summary>
    public static Point Heading(double bearing) => new(Math.Sin(bearing), Math.Cos(bearing));

    public double Dot(Point other) => East * other.East + North * other.North;

    public double Cross(Point other) => East * other.North - North * other.East;

    public double DistanceTo(Point other) => (other - this).Length;

    public bool IsAt(Point other) => DistanceTo(other) < SamePlaceM;

    public Point Towards(Point other, double share) => this + (other - this) * share;

    public double DistanceToSegment(Point from, Point to)
    {
        var along = to - from;
        if (along == default)
            return DistanceTo(from);
        var share = Math.Clamp((this - from).Dot(along) / along.Dot(along), 0, 1);
        return DistanceTo(from.Towards(to, share));
    }

    public override string ToString() => $"({East:F1} {North:F1})";
}
