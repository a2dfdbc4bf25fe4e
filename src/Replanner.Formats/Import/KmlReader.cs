using Replanner.Formats.Import.Maps;
using Replanner.Formats.Import.Zones;

namespace Replanner.Formats.Import;

/// <summary>KML's placemarks, each with its data and with what the folders around it are called.</summary>
internal sealed class KmlReader
{
    private readonly XmlTree _xml;
    private readonly MissionDraft _draft;
    private readonly KmlShapes _shapes;
    private readonly MapImport _map;

    private KmlReader(XmlTree xml, MissionDraft draft)
    {
        _xml = xml;
        _draft = draft;
        _shapes = new KmlShapes(xml);
        _map = new MapImport(xml.File, draft) { IsPlanPicture = IsFromQGroundControl(xml) };
    }

    /// <summary>The elements and attributes whose text is needed.</summary>
    public static string[] Wanted { get; } =
    ["name", "description", "ExtendedData", "value", "SimpleData", "coordinates", "coord", "altitudeMode"];

    public static bool Recognises(XmlTree xml) => xml.Is(XmlTree.Root, "kml");

    public static void Read(XmlTree xml, MissionDraft draft) => new KmlReader(xml, draft).Read();

    private static bool IsFromQGroundControl(XmlTree xml)
    {
        bool Has(string element, string name) =>
            xml.Outermost(XmlTree.Root, element)
                .Any(found => ZoneWords.KeyOf(xml.ChildText(found, "name") ?? "") == name);
        return Has("Folder", "items") && Has("Placemark", "flightpath");
    }

    private void Read()
    {
        foreach (var other in _xml.Outermost(XmlTree.Root, IsUnused))
            _draft.NoteOneOfMany(_xml.NameOf(other), $"{_xml.At(other)}: not carried over: a {_xml.NameOf(other)}");

        // The folders that are open and whose names say something, innermost on top.
        var groups = new Stack<(int Element, ZoneClue Clue)>();
        int? placemark = null;
        for (var element = XmlTree.Root; element < _xml.Count; element++)
        {
            if (placemark is { } open && _xml.Holds(open, element))
                continue;
            while (groups.TryPeek(out var group) && !_xml.Holds(group.Element, element))
                groups.Pop();

            if (_xml.Is(element, "Placemark"))
            {
                placemark = element;
                ReadPlacemark(element, groups.TryPeek(out var group) ? group.Clue : default);
            }
            else if (ClueOfGroup(element) is { } clue)
            {
                groups.Push((element, clue));
            }
        }
        _map.Finish();
    }

    private bool IsUnused(int element) =>
        _xml.Is(element, "NetworkLink") || _xml.Is(element, "Model") || _xml.Is(element, "GroundOverlay");

    private ZoneClue? ClueOfGroup(int element)
    {
        if (!_xml.Is(element, "Folder") && !_xml.Is(element, "Document"))
            return null;

        // A name that holds more elements may hold all the folders within, each of which would be read again.
        if (_xml.Child(element, "name") is not { } name || _xml.Outermost(name, "name").Any())
            return null;
        return ZoneClue.OfGroup(_xml.NameOf(element).ToLowerInvariant(), _xml.Text(name));
    }

    private void ReadPlacemark(int placemark, ZoneClue group)
    {
        var where = _xml.At(placemark);
        var shapes = _shapes.Of(placemark);
        if (shapes.Count == 0)
        {
            _draft.Count(where);
            return;
        }

        var properties = new MapProperties(where, _map.Unused);
        properties.Add("name", _xml.ChildText(placemark, "name"));
        properties.Add("description", _xml.ChildText(placemark, "description"));
        foreach (
            var datum in _xml.Outermost(placemark, element =>
                _xml.Is(element, "Data") || _xml.Is(element, "SimpleData")
            )
        )
        {
            var value = _xml.Is(datum, "Data") ? _xml.ChildText(datum, "value") : _xml.Text(datum);
            properties.Add(_xml.Attribute(datum, "name") ?? _xml.NameOf(datum), value);
        }

        // A program may put elements of its own there.
        var extended = _xml.Child(placemark, "ExtendedData") is { } data ? _xml.Children(data) : [];
        foreach (var own in extended.Where(element => !_xml.Is(element, "Data") && !_xml.Is(element, "SchemaData")))
            properties.Add(_xml.NameOf(own), _xml.Text(own));

        // A line's name is not that of its vertices.
        _map.Add(new MapFeature(where, properties, shapes) { Group = group, NamesVertices = false });
    }
}
