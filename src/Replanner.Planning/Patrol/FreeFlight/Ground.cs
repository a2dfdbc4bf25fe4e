namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>
/// What ties a mission's nodes to the Earth. Positions are worked out when asked for, as a grid may have a million.
/// </summary>
internal sealed class Ground
{
    private readonly Func<int, GeoPosition> _positionOf;

    public Ground(Func<int, GeoPosition> positionOf, Fence? fence)
    {
        _positionOf = positionOf;
        Origin = positionOf(0);
        Airspace = Airspace.Of(fence, Origin);
    }

    /// <summary>Where the mission's plane touches the Earth.</summary>
    public GeoPosition Origin { get; }

    /// <summary>Null with no fence.</summary>
    public Airspace? Airspace { get; }

    /// <summary>The metres above the landing sites at which a node is flown.</summary>
    public Func<int, double> HeightOf { get; init; } = _ => 0;

    public WayPoint PointOf(int node)
    {
        var position = _positionOf(node);
        var (east, north) = Origin.OffsetOf(position);
        return new WayPoint(position, east, north, node);
    }
}

/// <summary>One vehicle's paths over the ground, each found when it is asked for.</summary>
internal sealed class GroundPaths(Ground ground, EnergyModel model, IReadOnlySet<int> landingSites)
    : FlightPaths(ground.Origin, ground.Airspace, model)
{
    public IReadOnlySet<int> LandingSites => landingSites;

    public override WayPoint PointOf(int node) => ground.PointOf(node);

    public override bool LandsAt(int node) => landingSites.Contains(node);

    public override bool IsFencedOff(int node)
    {
        if (Airspace is null)
            return false;
        var point = PointOf(node).Coordinate;
        return !(LandsAt(node) ? Airspace.IsFenced(point) : Airspace.IsAllowed(point));
    }

    /// <summary>Whether the line between two nodes keeps the margin or, from a site within it, to the fence.</summary>
    public bool IsStraightLineAllowed(int from, int to)
    {
        if (Airspace is null)
            return true;
        if (IsFencedOff(from) || IsFencedOff(to))
            return false;
        var a = PointOf(from).Coordinate;
        var b = PointOf(to).Coordinate;
        return Airspace.IsAllowed(a) && Airspace.IsAllowed(b) ? Airspace.IsClear(a, b) : !Airspace.CrossesFence(a, b);
    }

    protected override Airspace.Access AccessOf(int node) => Airspace!.Locate(PointOf(node).Coordinate);

    protected override double HeightOf(int node) => LandsAt(node) ? 0 : ground.HeightOf(node);
}
