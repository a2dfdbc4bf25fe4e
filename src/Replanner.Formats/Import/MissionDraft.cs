using Replanner.Api;
using Replanner.Formats.Import.Zones;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// The places, legs and zones gathered from one or more files, before they are made into a mission. It refuses the
/// first item that is too many, so a reader that hands them over one by one does no more work than the limits allow.
/// </summary>
internal sealed class MissionDraft(ImportOptions options)
{
    /// <summary>Home is one more.</summary>
    public const int MostPlaces = PatrolReader.MostFreeFlightNodes - 1;

    /// <summary>Of all that files list: places, zones, corners, commands, and what is not carried over.</summary>
    public const int MostItems = 30_000 + 2 * PatrolReader.MostFreeFlightNodes;

    public const int MostNotesOnOneTopic = 20;

    private const double MinAltitudeMetres = -1e5;
    private const double MaxAltitudeMetres = 1e6;

    private readonly HashSet<string> _ids = ["home"];

    // For each name that came twice, the last number that was put after it.
    private readonly Dictionary<string, int> _lastCopies = [];
    private readonly Dictionary<string, int> _notesByTopic = [];
    private int _itemCount;

    public GeoPoint? Home { get; private set; }

    /// <summary>Where the first take-off or landing is; home, if no file gives one.</summary>
    public GeoPoint? Ground { get; set; }

    /// <summary>Where the files land after their last waypoint; null if they return to launch, or do not say.</summary>
    public GeoPoint? Landing { get; set; }

    public ImportOptions Options => options;

    /// <summary>What the files say of the aircraft, and of how it flies between its work.</summary>
    public DraftFlight Flight { get; } = new();

    public List<Node> Waypoints { get; } = [];

    public List<Node> RallyPoints { get; } = [];

    public List<Node> Depots { get; } = [];

    public List<Leg> Legs { get; } = [];

    /// <summary>A ground station's zones in the file being read. They then join the <see cref="Areas"/>.</summary>
    public List<Zone> Zones { get; } = [];

    /// <summary>The zones of all files. Those that matter are chosen once the vehicles are known.</summary>
    public AreaList Areas { get; init; } = new();

    /// <summary>What a flag says that the file being read is; null if none does.</summary>
    public AreaReading? Stated { get; init; }

    public List<string> Notes { get; } = [];

    public bool HasPlaces => PlaceCount > 0;

    public bool IsOnlyFence => (Zones.Count > 0 || Areas.HasAny) && !HasPlaces;

    private int PlaceCount => Waypoints.Count + RallyPoints.Count + Depots.Count;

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
            LatitudeDeg = Between(latitude, -90, 90, where, "latitude"),
            LongitudeDeg = Between(longitude, -180, 180, where, "longitude"),
        };
        if (altitude is { } metres)
        {
            point.AltitudeM = Between(metres, MinAltitudeMetres, MaxAltitudeMetres, where, "altitude");
            point.AltitudeFrame = frame;
        }
        return point;
    }

    /// <summary>Counts an item of a file towards <see cref="MostItems"/>.</summary>
    public void Count(string where)
    {
        _itemCount++;
        if (_itemCount > MostItems)
        {
            throw new InvalidInputException(
                where,
                $"there are more than {MostItems} places, zones, corners and commands, which is the limit for an import"
            );
        }
    }

    /// <summary>A note that every item of a file could cause. Only the first few on a topic are kept.</summary>
    public void NoteOneOfMany(string topic, string note)
    {
        var count = _notesByTopic.GetValueOrDefault(topic) + 1;
        _notesByTopic[topic] = count;
        if (count <= MostNotesOnOneTopic)
            Notes.Add(note);
        else if (count == MostNotesOnOneTopic + 1)
            Notes.Add($"{note}; further notes like this one are left out");
    }

    /// <summary>For what is not carried over and would change where the aircraft flies, or what it drops.</summary>
    /// <param name="where">Its place in the file.</param>
    /// <param name="what">It, in words.</param>
    /// <param name="advice">What the author can do instead.</param>
    public void RefuseUnlessAccepted(string where, string what, string advice)
    {
        if (!options.AcceptsChanges)
        {
            throw new InvalidInputException(
                where,
                $"{what} cannot be carried over, and the flight would differ without it; {advice}, "
                    + $"or give {ImportOptions.AcceptChangesFlag} to leave it out"
            );
        }
        NoteOneOfMany("accepted", $"{where}: left out, as accepted: {what}");
    }

    public void SetHome(GeoPoint point, SourceFile file)
    {
        // Ground stations write 0,0 for a home that is not known yet.
        if (point is { LatitudeDeg: 0, LongitudeDeg: 0 })
            return;
        if (Home is not null && (Home.LatitudeDeg, Home.LongitudeDeg) != (point.LatitudeDeg, point.LongitudeDeg))
            NoteOneOfMany("homes", $"{file.Name}: its home is not used, as an earlier file has one");
        Home ??= point;
    }

    /// <summary>For a reader that counts its items itself, as is the next.</summary>
    public Node AddWaypoint(string where, string id, GeoPoint point, double reward = 1) =>
        Add(where, Waypoints, id, "wp", new Node { Reward = reward, Geo = point });

    public void AddRallyPoint(string where, GeoPoint point, string id = "") =>
        Add(where, RallyPoints, id, "rally", new Node { Landing = true, Geo = point });

    /// <summary>Makes a landing site of <see cref="Landing"/>, and returns its id.</summary>
    public string AddLanding(string where) =>
        Add(where, RallyPoints, "landing", "landing", new Node { Landing = true, Geo = Landing }).Id;

    /// <summary>A point of a map or table. Returns its node, if that is one that can have actions.</summary>
    public Node? AddPlace(SourceFile file, string where, Label label, GeoPoint point, double? reward = null)
    {
        Count(where);
        if ((Stated ?? label.AsForbiddenPlace()) is { } reading)
        {
            Areas.AddMark(new AreaMark(where, label.Id, reading, [Rings.CoordinateOf(point)]));
            return null;
        }

        switch (label.PointRole)
        {
            case "home":
                SetHome(point, file);
                return null;
            case "depot":
                return Add(where, Depots, label.Id, "depot", new Node { Geo = point });
            case "rally" or "landing":
                AddRallyPoint(where, point, label.Id);
                return null;
            case "target" or "waypoint":
                if (label.DoubtAsTarget is { } doubt)
                    NoteOneOfMany("doubts", $"{where}: {doubt}");
                var worth = reward is { } given ? Require.NonNegative(given, $"{where}: reward") : 1;
                return AddWaypoint(where, label.Id, point, worth);
            default:
                throw new InvalidInputException(
                    where,
                    $"the role \"{label.PointRole}\" is not one of home, depot, landing and target"
                );
        }
    }

    /// <summary>What a label, and any flag for its file, make of a shape; null if neither says.</summary>
    public AreaReading? ReadingOf(Label label, Outline outline) =>
        (label.AsArea(outline), Stated) switch
        {
            // No flag opens what a file forbids, or closes what it calls free.
            ({ Role: AreaRole.NoFly or AreaRole.Unrestricted } own, _) => own,
            var (own, stated) => stated ?? own,
        };

    /// <summary>A circle of a table, which its label or a flag for its file must explain.</summary>
    public void AddCircle(string where, Label label, GeoPoint centre, double radiusMetres)
    {
        var reading = ReadingOf(label, Outline.Circle) ?? throw Label.UnexplainedArea(where);
        Areas.Add(
            new Area(where, label.Id, reading, [AreaPart.Circle(where, Rings.CoordinateOf(centre), radiusMetres)])
        );
    }

    /// <summary>The same for a polygon, whose ring may end where it began.</summary>
    public void AddArea(string where, Label label, IEnumerable<GeoPoint> ring)
    {
        var reading = ReadingOf(label, Outline.Polygon) ?? throw Label.UnexplainedArea(where);
        var part = AreaPart.Polygon(where, ring.Select(Rings.CoordinateOf).ToArray());
        Areas.Add(new Area(where, label.Id, reading, [part]));
    }

    public Zone AddPolygon(string where, bool isExclusion, IEnumerable<GeoPoint> corners)
    {
        Count(where);
        var zone = new Zone { Exclusion = isExclusion };
        foreach (var corner in corners)
        {
            Count(where);
            zone.Polygon.Add(corner);
        }
        Zones.Add(zone);
        return zone;
    }

    public void AddCircle(string where, bool isExclusion, GeoPoint? centre, double radiusMetres)
    {
        Count(where);
        Zones.Add(
            new Zone
            {
                Exclusion = isExclusion,
                Centre = centre,
                RadiusM = radiusMetres,
            }
        );
    }

    /// <summary>The field's name is put together only for a value that is refused.</summary>
    private static double Between(double value, double least, double most, string where, string what) =>
        value >= least && value <= most ? value : Require.Between(value, least, most, $"{where}: {what}");

    private Node Add(string where, List<Node> nodes, string id, string prefix, Node node)
    {
        if (PlaceCount == MostPlaces)
        {
            throw new InvalidInputException(
                where,
                $"too many places; free flight takes at most {PatrolReader.MostFreeFlightNodes}, with home"
            );
        }

        node.Id = Unique(id.Length > 0 ? id : $"{prefix}{nodes.Count + 1}");
        nodes.Add(node);
        return node;
    }

    private string Unique(string wanted)
    {
        var id = wanted;
        while (!_ids.Add(id))
        {
            var copy = _lastCopies.GetValueOrDefault(wanted, 1) + 1;
            _lastCopies[wanted] = copy;
            id = $"{wanted}-{copy}";
        }
        return id;
    }
}
