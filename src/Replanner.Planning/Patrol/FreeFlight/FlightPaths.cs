using System.Collections.Concurrent;
using NetTopologySuite.Geometries;

namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>Where one vehicle's paths run within the fence, and what they cost by its energy model.</summary>
/// <param name="origin">Where the mission's plane touches the Earth.</param>
/// <param name="airspace">On that plane; null with no fence.</param>
/// <param name="model">The vehicle's costs.</param>
internal abstract class FlightPaths(GeoPosition origin, Airspace? airspace, EnergyModel model)
{
    private readonly ConcurrentDictionary<Coordinate, WayPoint> _turns = [];

    public Airspace? Airspace => airspace;

    public EnergyModel Model => model;

    public abstract WayPoint PointOf(int node);

    /// <summary>Whether the fence keeps the vehicle from a node, or from some part of its leg.</summary>
    public abstract bool IsFencedOff(int node);

    public virtual bool MayEndAt(int node) => !IsFencedOff(node);

    /// <summary>Whether a node is a landing site, whatever the fence says.</summary>
    public abstract bool LandsAt(int node);

    /// <summary>The other end of the leg that ends here; otherwise the node itself.</summary>
    public int TwinOf(int node) => LegTo(node)?[0] ?? node;

    public WayPoint PointAt(GeoPosition position)
    {
        var (east, north) = origin.OffsetOf(position);
        return new WayPoint(position, east, north);
    }

    public WayPoint PointAt(Coordinate point) => new(origin.At(point.X, point.Y), point.X, point.Y);

    /// <summary>
    /// Whether a point is in a zone to stay out of, or outside one to stay in. The margin is no part.
    /// </summary>
    public bool IsInZone(in WayPoint point) => airspace?.IsFenced(point.Coordinate) == false;

    /// <summary>The nearest point that keeps the margin; null if there is none.</summary>
    public WayPoint? NearestAllowed(in WayPoint point) =>
        airspace?.Locate(point.Coordinate).Gate is { } gate ? PointAt(gate) : null;

    /// <summary>A hop's points, both ends included; null if it cannot be flown.</summary>
    public List<WayPoint>? Between(int from, int to) =>
        Way(PointOf(from), airspace is null ? null : AccessOf(from), to);

    /// <summary>The same from anywhere. From within a zone it begins with the shortest way out.</summary>
    public List<WayPoint>? From(GeoPosition position, int to)
    {
        var point = PointAt(position);
        return Way(point, airspace?.Locate(point.Coordinate), to);
    }

    public double Cost(IReadOnlyList<WayPoint> way, Wind wind)
    {
        var cost = 0.0;
        for (var i = 1; i < way.Count; i++)
            cost += Cost(way[i - 1], way[i], wind);
        return cost;
    }

    public double Cost(in WayPoint from, in WayPoint to, Wind wind)
    {
        var cost = model.CruiseCost(from.MetresTo(to));
        if (to.Speed > 0)
            cost *= model.CostFactorAt(to.Speed);
        var east = to.East - from.East;
        var north = to.North - from.North;
        var length = wind == default ? 0 : Math.Sqrt(east * east + north * north);
        return length == 0 ? cost : cost * model.Cruise.At(to.Speed).CostFactor(wind, east / length, north / length);
    }

    /// <summary>How long a way takes, with its stops and holds.</summary>
    public double Seconds(IReadOnlyList<WayPoint> way, Wind wind)
    {
        var entry = way.Skip(1).Select(point => point.Node).FirstOrDefault(node => node >= 0, -1);
        var seconds = SecondsLostInTurns(way) + LiftBetween(way[0].Node, entry).Seconds;
        for (var i = 1; i < way.Count; i++)
        {
            seconds += Seconds(way[i - 1], way[i], wind);
            if (way[i].Node >= 0)
                seconds += model.StopSeconds + HoldSecondsAt(way[i].Node);
        }
        return seconds;
    }

    /// <summary>How long a straight line takes.</summary>
    public double Seconds(in WayPoint from, in WayPoint to, Wind wind)
    {
        var east = to.East - from.East;
        var north = to.North - from.North;
        var length = double.Hypot(east, north);
        var cruise = model.Cruise.At(to.Speed);
        var factor = length == 0 ? 1 : cruise.TimeFactor(wind, east / length, north / length);
        return factor * from.MetresTo(to) / cruise.Speed;
    }

    /// <summary>
    /// What any part of a path that has left a node costs besides its distance: taking off if it begins there,
    /// climbing, turning, hovering and landing.
    /// </summary>
    public double FixedCost(int from, IReadOnlyList<WayPoint> way)
    {
        int[] nodes = [.. way.Skip(1).Select(point => point.Node).Where(node => node >= 0)];
        var takeOff = way[0].Node >= 0 ? TakeOffCost(from) : 0;
        var landing = way[^1].Node >= 0 ? LandingCost(way[^1].Node) : 0;
        var lift = nodes.Length > 0 ? LiftBetween(from, nodes[0]).CostBy(model) : 0;
        return CostAtNodes(from, nodes) + takeOff + lift + landing + model.HoverCost(SecondsLostInTurns(way));
    }

    public void AddTo(Exposure exposure, IReadOnlyList<WayPoint> way)
    {
        for (var i = 1; i < way.Count; i++)
        {
            var stillAirCost = Cost(way[i - 1], way[i], default);
            var east = way[i].East - way[i - 1].East;
            exposure.AddCourse(stillAirCost, east, way[i].North - way[i - 1].North, way[i].Speed);
        }
    }

    /// <summary>The seconds that the vehicle hovers on reaching a node.</summary>
    public virtual double HoldSecondsAt(int node) => 0;

    /// <summary>What it takes to fly from a node to where the next work begins at the height of transit.</summary>
    public virtual Lift LiftBetween(int from, int entry) => default;

    /// <summary>Gives the points of a path the speeds of the leg that it flies.</summary>
    public List<WayPoint> WithSpeeds(List<WayPoint> way)
    {
        // The first point may be a leg's end, but the way from it is no part of that leg.
        for (var i = 2; i < way.Count; i++)
        {
            if (
                way[i - 1].Node >= 0
                && way[i].Node >= 0
                && SpeedBetween(way[i - 1].Node, way[i].Node) is > 0 and var speed
            )
            {
                way[i] = way[i] with { Speed = speed };
            }
        }
        return way;
    }

    /// <summary>For two nodes of one leg; 0 for the cruise speed.</summary>
    protected virtual double SpeedBetween(int from, int to) => 0;

    protected abstract Airspace.Access AccessOf(int node);

    /// <summary>Metres above the ground at the start.</summary>
    protected abstract double HeightOf(int node);

    protected virtual bool TakesOffAt(int node) => LandsAt(node);

    /// <summary>The leg that a hop to a node flies, in the order that ends there; null for a plain node.</summary>
    protected virtual int[]? LegTo(int node) => null;

    /// <summary>A turn of a way between nodes, of which there are only so many.</summary>
    protected WayPoint TurnAt(Coordinate turn) =>
        _turns.GetOrAdd(turn, static (point, paths) => paths.PointAt(point), this);

    /// <summary>
    /// At the turns that are no nodes, as it stops at those. Turning right round is as slow as a stop.
    /// </summary>
    protected double SecondsLostInTurns(IReadOnlyList<WayPoint> way)
    {
        var stops = 0.0;
        for (var i = 1; i < way.Count - 1 && model.StopSeconds > 0; i++)
        {
            if (way[i].Node >= 0)
                continue;
            var before = Math.Atan2(way[i].East - way[i - 1].East, way[i].North - way[i - 1].North);
            var after = Math.Atan2(way[i + 1].East - way[i].East, way[i + 1].North - way[i].North);
            stops += (1 - Math.Cos(after - before)) / 2;
        }
        return stops * model.StopSeconds;
    }

    protected double TakeOffCost(int node) => node >= 0 && TakesOffAt(node) ? model.TakeOffWh : 0;

    protected double LandingCost(int node) => LandsAt(node) ? model.LandingWh : 0;

    protected double CostAtNodes(int from, ReadOnlySpan<int> nodes)
    {
        var height = from < 0 ? 0 : HeightOf(from);
        var cost = 0.0;
        foreach (var node in nodes)
        {
            cost += Math.Max(0, HeightOf(node) - height) * model.ClimbWhPerMetre;
            cost += model.HoverCost(model.StopSeconds + HoldSecondsAt(node));
            height = HeightOf(node);
        }
        return cost;
    }

    private List<WayPoint>? Way(WayPoint from, Airspace.Access? access, int to)
    {
        if (!MayEndAt(to))
            return null;

        // A leg is entered at its other end.
        var turns = access is null ? [] : airspace!.Turns(access, AccessOf(TwinOf(to)));
        if (turns is null)
            return null;

        List<WayPoint> way = [from];
        foreach (var turn in turns)
        {
            // A way from an arbitrary point outside the fence has a turn of its own, which would only fill the cache.
            var isReusable = access!.IsAllowed || from.Node >= 0;
            way.Add(isReusable ? TurnAt(turn) : PointAt(turn));
        }
        foreach (var node in LegTo(to) ?? (ReadOnlySpan<int>)[to])
            way.Add(PointOf(node));
        return WithSpeeds(way);
    }
}
