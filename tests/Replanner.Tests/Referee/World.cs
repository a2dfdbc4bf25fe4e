using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>What is true of one mission, whatever the daemon believes. Mishaps change it.</summary>
internal sealed class World(Projection projection)
{
    public Projection Projection => projection;

    /// <summary>The mission as it was created.</summary>
    public MissionSpec Spec { get; } = new() { Id = "refereed" };

    public Dictionary<string, Point> Places { get; } = [];

    /// <summary>What must be visited or left out with a reason. A grid has none.</summary>
    public List<string> Targets { get; } = [];

    /// <summary>The landing sites that stay so even if their depot is closed.</summary>
    public List<string> Pads { get; } = [];

    /// <summary>The depots in service, each with the Wh that it gives.</summary>
    public Dictionary<string, Distribution> Depots { get; } = [];

    public HashSet<(string From, string To)> ClosedHops { get; } = [];

    public List<VehicleProfile> Vehicles { get; } = [];

    public Airspace Airspace { get; } = new();

    /// <summary>The air's velocity, in metres a second.</summary>
    public Point Wind { get; set; }

    public double ReserveWh { get; set; }

    /// <summary>Whether ranges and windows are so wide that every target can be visited.</summary>
    public bool IsAmple { get; init; }

    /// <summary>Whether the daemon is told where the places are.</summary>
    public bool HasPositions { get; set; } = true;

    public bool IsAlongEdges => Spec.Patrol is { Edges.Count: > 0 };

    public IEnumerable<string> LandingSites => Pads.Union(Depots.Keys);

    public string? LandingSiteAt(Point point) => LandingSites.FirstOrDefault(site => Places[site].IsAt(point));

    public string? PlaceAt(Point point) => Places.FirstOrDefault(place => place.Value.IsAt(point)).Key;

    /// <summary>Whether the mission has a hop between two places, and it has not been closed.</summary>
    public bool IsOpenHop(string from, string to)
    {
        if (from == to || !Places.ContainsKey(to) || ClosedHops.Contains((from, to)))
            return false;
        return !IsAlongEdges
            || Spec.Patrol.Edges.Any(edge => (edge.From, edge.To) == (from, to) || (edge.To, edge.From) == (from, to));
    }

    public GeoPoint? GeoOf(string place) => HasPositions ? Projection.ToGeo(Places[place]) : null;

    public Point Locate(Waypoint waypoint) => Locate(waypoint.Geo, waypoint.NodeId);

    /// <summary>The points that a command has the vehicle fly to, in order.</summary>
    public List<Point> PointsOf(GoTo goTo) => [.. goTo.Via.Select(Locate), Locate(goTo.Geo, goTo.NodeId)];

    /// <summary>The time that a straight line takes, heading into the wind as far as it needs.</summary>
    public double SecondsToFly(Point from, Point to, double airspeedMps)
    {
        var length = from.DistanceTo(to);
        if (length == 0)
            return 0;
        var course = (to - from) * (1 / length);
        var crosswind = Wind.Cross(course);
        return length / (Math.Sqrt(airspeedMps * airspeedMps - crosswind * crosswind) + Wind.Dot(course));
    }

    private Point Locate(GeoPoint? geo, string nodeId) => geo is null ? Places[nodeId] : Projection.ToPoint(geo);
}
