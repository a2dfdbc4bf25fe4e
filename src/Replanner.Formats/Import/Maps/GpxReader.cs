using NetTopologySuite.Geometries;
using Replanner.Formats.Import.Zones;

namespace Replanner.Formats.Import.Maps;

/// <summary>GPX: waypoints, routes and tracks. Its elevations are taken for the ground's.</summary>
internal sealed class GpxReader(XmlTree xml, MissionDraft draft)
{
    private readonly MapImport _map = new(xml.File, draft);
    private readonly PositionReader _positions = new(CoordinateSystem.Wgs84);
    private readonly HashSet<(double, double, string?)> _waypoints = [];

    /// <summary>The elements and attributes whose text is needed.</summary>
    public static string[] Wanted { get; } = ["name", "ele", "lat", "lon", "type", "sym", "desc", "cmt", "extensions"];

    public static bool Recognises(XmlTree xml) => xml.Is(XmlTree.Root, "gpx");

    public static void Read(XmlTree xml, MissionDraft draft) => new GpxReader(xml, draft).Read();

    private void Read()
    {
        var title = xml.ChildText(xml.Child(XmlTree.Root, "metadata") ?? XmlTree.Root, "name");
        var group = ZoneClue.OfGroup("document", title) ?? default;
        bool IsItem(int element) => IsPoint(element) || xml.Is(element, "rte") || xml.Is(element, "trk");
        foreach (var item in xml.Outermost(XmlTree.Root, IsItem))
        {
            if (IsPoint(item))
                ReadPoint(item, group);
            else
                ReadLine(item, group);
        }
        _map.Finish();
    }

    private bool IsPoint(int element) => xml.Is(element, "wpt") || xml.Is(element, "rtept") || xml.Is(element, "trkpt");

    /// <summary>A line that is no zone is read point by point, as each may have a name.</summary>
    private void ReadLine(int line, ZoneClue group)
    {
        var where = xml.At(line);
        var properties = PropertiesOf(line);
        var points = xml.Outermost(line, IsPoint).ToList();
        var label = new Label(properties.Role, properties.Name) { ByProperty = properties.Clue, ByGroup = group };
        if (draft.ReadingOf(label, Outline.Line) is null)
        {
            foreach (var point in points)
                ReadPoint(point, group);
            return;
        }

        var shape = MapShape.Line(where, [.. points.Select(PositionOf)]) with { Heights = HeightMode.Ground };
        _map.Add(new MapFeature(where, properties, [shape]) { Group = group, NamesVertices = false });
    }

    private void ReadPoint(int point, ZoneClue group)
    {
        var where = xml.At(point);
        var position = PositionOf(point);
        var properties = PropertiesOf(point);

        // A route repeats the waypoints that it goes through.
        var key = (position.X, position.Y, properties.Name);
        if (xml.Is(point, "wpt"))
            _waypoints.Add(key);
        else if (_waypoints.Contains(key))
            return;

        var shape = MapShape.Point(where, position) with { Heights = HeightMode.Ground };
        _map.Add(new MapFeature(where, properties, [shape]) { Group = group });
    }

    private Coordinate PositionOf(int point)
    {
        var where = xml.At(point);
        var latitude = Numbers.Parse(xml.Attribute(point, "lat"), $"{where}: lat");
        var longitude = Numbers.Parse(xml.Attribute(point, "lon"), $"{where}: lon");
        var elevation = Numbers.Optional(xml.ChildText(point, "ele"), $"{where}: ele");
        return _positions.Read(longitude, latitude, elevation ?? double.NaN, () => where);
    }

    private MapProperties PropertiesOf(int item)
    {
        var properties = new MapProperties(xml.At(item), _map.Unused);
        foreach (var child in xml.Children(item))
        {
            if (xml.Is(child, "extensions"))
            {
                foreach (var leaf in xml.Outermost(child, element => !xml.Children(element).Any()))
                    properties.Add(xml.NameOf(leaf), xml.Text(leaf));
            }
            else if (!IsPoint(child) && !xml.Is(child, "ele") && !xml.Is(child, "trkseg"))
            {
                if (xml.Text(child) is { Length: > 0 } text)
                    properties.Add(xml.NameOf(child), text);
                else
                    _map.Unused.Add(xml.NameOf(child));
            }
        }
        return properties;
    }
}
