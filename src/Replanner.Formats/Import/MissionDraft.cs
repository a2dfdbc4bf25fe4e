using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>The places, legs and zones gathered from one or more files, before they are made into a mission.</summary>
internal sealed class MissionDraft
{
    public const int MaxIdLength = 100;

    private const double MinAltitudeMetres = -1e5;
    private const double MaxAltitudeMetres = 1e6;

    private readonly HashSet<string> _ids = ["home"];

    public GeoPoint? Home { get; private set; }

    /// <summary>Where the first take-off or landing is; home, if no file gives one.</summary>
    public GeoPoint? Ground { get; set; }

    public List<Node> Waypoints { get; } = [];

    public List<Node> RallyPoints { get; } = [];

    public List<Node> Depots { get; } = [];

    public List<Leg> Legs { get; } = [];

    public List<Zone> Zones { get; } = [];

    public List<string> Notes { get; } = [];

    public bool HasPlaces => Waypoints.Count + RallyPoints.Count + Depots.Count > 0;

    public bool IsOnlyFence => Zones.Count > 0 && !HasPlaces;

    /// <summary>A point whose coordinates have been checked; a fault names <paramref name="where"/>.</summary>
    public static GeoPoint Point(
        string where,
        double latitude,
        double longitude,
        double? altitude = null,
        AltitudeFrame frame = default
    )
    {
        var point = new GeoPoint
        {
            LatitudeDeg = Require.Between(latitude, -90, 90, $"{where}: latitude"),
            LongitudeDeg = Require.Between(longitude, -180, 180, $"{where}: longitude"),
        };
        if (altitude is { } metres)
        {
            point.AltitudeM = Require.Between(metres, MinAltitudeMetres, MaxAltitudeMetres, $"{where}: altitude");
            point.AltitudeFrame = frame;
        }
        return point;
    }

    public void SetHome(GeoPoint point, SourceFile file)
    {
        // Ground stations write 0,0 for a home that is not known yet.
        if (point is { LatitudeDeg: 0, LongitudeDeg: 0 })
            return;
        if (Home is not null && (Home.LatitudeDeg, Home.LongitudeDeg) != (point.LatitudeDeg, point.LongitudeDeg))
            Notes.Add($"{file.Name}: its home is not used, as an earlier file has one");
        Home ??= point;
    }

    public Node AddWaypoint(string? name, GeoPoint point, double reward = 1) =>
        Add(Waypoints, name, "wp", new Node { Reward = reward, Geo = point });

    public void AddRallyPoint(GeoPoint point, string? name = null) =>
        Add(RallyPoints, name, "rally", new Node { Landing = true, Geo = point });

    /// <summary>
    /// A point of a map or table. Its role is its own word for what it is; with none, a name of "home" makes it home.
    /// </summary>
    public Node? AddPlace(
        SourceFile file,
        string where,
        string? role,
        string? name,
        GeoPoint point,
        double? reward = null
    )
    {
        switch (RoleOf(role, name))
        {
            case "home":
                SetHome(point, file);
                return null;
            case "depot":
                return Add(Depots, name, "depot", new Node { Geo = point });
            case "rally" or "landing":
                AddRallyPoint(point, name);
                return null;
            case "target" or "waypoint":
                return AddWaypoint(name, point, Require.NonNegative(reward ?? 1, $"{where}: reward"));
            default:
                throw new InvalidInputException(
                    where,
                    $"the role {Api.Fields.Quote(role!)} is not one of home, depot, landing and target"
                );
        }
    }

    /// <summary>
    /// An area of a map. It could be a fence, a no-fly zone or a field to survey, so it must say which.
    /// </summary>
    public void AddArea(string where, string? role, Zone zone)
    {
        var words = string.Concat((role ?? "").Where(char.IsLetter)).ToLowerInvariant();
        zone.Exclusion = words.Contains("exclusion") || words.Contains("nofly");
        if (!zone.Exclusion && !words.Contains("inclusion") && !words.Contains("fence"))
        {
            throw new InvalidInputException(
                where,
                "this is an area, not a route. Name it \"fence\" or \"no-fly\" to use it as one; to survey it, "
                    + "plan the survey in a ground station"
            );
        }

        if (zone.Polygon.Count > 1 && zone.Polygon[0].Equals(zone.Polygon[^1]))
            zone.Polygon.RemoveAt(zone.Polygon.Count - 1);
        Zones.Add(zone);
    }

    private static string RoleOf(string? stated, string? name)
    {
        if (!string.IsNullOrWhiteSpace(stated))
            return stated.Trim().ToLowerInvariant();
        return "home".Equals(name, StringComparison.OrdinalIgnoreCase) ? "home" : "target";
    }

    private Node Add(List<Node> nodes, string? name, string prefix, Node node)
    {
        var wanted = string.Concat((name ?? "").Where(letter => !char.IsControl(letter)).Take(MaxIdLength)).Trim();
        node.Id = Unique(wanted.Length > 0 ? wanted : $"{prefix}{nodes.Count + 1}");
        nodes.Add(node);
        return node;
    }

    private string Unique(string wanted)
    {
        var id = wanted;
        for (var copy = 2; !_ids.Add(id); copy++)
            id = $"{wanted}-{copy}";
        return id;
    }
}
