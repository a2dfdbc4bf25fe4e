namespace Replanner.Formats.Import;

/// <summary>Opens KML and GPX.</summary>
internal static class XmlFile
{
    // The elements and attributes whose text either reader asks for. Descriptions are most of a large file.
    private static readonly HashSet<string> Wanted = new(
        ["name", "value", "coordinates", "altitudeMode", "ele", "lat", "lon"],
        StringComparer.OrdinalIgnoreCase
    );

    public static bool Recognises(SourceFile file) => file.FirstByte == '<';

    public static void Read(SourceFile file, MissionDraft draft)
    {
        var xml = XmlTree.Parse(file, Wanted);
        if (xml.Is(XmlTree.Root, "kml"))
            new KmlReader(xml, file, draft).Read();
        else if (xml.Is(XmlTree.Root, "gpx"))
            ReadGpx(xml, file, draft);
        else
            throw file.Fault($"is XML, but <{Api.Fields.Shorten(xml.NameOf(XmlTree.Root))}> is neither KML nor GPX");
    }

    private static void ReadGpx(XmlTree xml, SourceFile file, MissionDraft draft)
    {
        bool IsPoint(int element) => xml.Is(element, "wpt") || xml.Is(element, "rtept") || xml.Is(element, "trkpt");
        foreach (var point in xml.Outermost(XmlTree.Root, IsPoint))
        {
            var where = xml.At(point);
            var place = MissionDraft.Point(
                where,
                Numbers.Parse(xml.Attribute(point, "lat"), $"{where}: lat"),
                Numbers.Parse(xml.Attribute(point, "lon"), $"{where}: lon"),
                Numbers.Optional(xml.ChildText(point, "ele"), $"{where}: ele"),
                V1.AltitudeFrame.SeaLevel
            );
            draft.AddPlace(file, where, new Label(role: null, xml.ChildText(point, "name")), place);
        }
    }
}
