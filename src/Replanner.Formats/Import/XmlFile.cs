using System.Xml;
using System.Xml.Linq;
using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>Opens KML and GPX. A document type is refused, so no entity is ever expanded or fetched.</summary>
internal static class XmlFile
{
    public static bool Recognises(SourceFile file) => file.Text.AsSpan().TrimStart().StartsWith('<');

    public static void Read(SourceFile file, MissionDraft draft)
    {
        var root = Parse(file);
        if (root.Is("kml"))
            KmlReader.Read(root, file, draft);
        else if (root.Is("gpx"))
            ReadGpx(root, file, draft);
        else
            throw file.Fault($"is XML, but <{root.Name.LocalName}> is neither KML nor GPX");
    }

    public static bool Is(this XElement element, string name) =>
        element.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);

    public static IEnumerable<XElement> All(this XElement element, string name) =>
        element.Descendants().Where(inner => inner.Is(name));

    public static string? Child(this XElement element, string name) =>
        element.Elements().FirstOrDefault(child => child.Is(name))?.Value.Trim();

    public static string At(this SourceFile file, XElement element) => file.At(((IXmlLineInfo)element).LineNumber);

    private static XElement Parse(SourceFile file)
    {
        if (file.Text.Contains("<!DOCTYPE", StringComparison.OrdinalIgnoreCase))
            throw file.Fault("has a document type, which could define entities; KML and GPX need none");
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(file.Text.TrimStart()),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null }
            );
            return XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException fault)
        {
            throw new InvalidInputException(file.At(fault.LineNumber), $"not valid XML: {fault.Message}");
        }
    }

    private static void ReadGpx(XElement root, SourceFile file, MissionDraft draft)
    {
        var points = root.Descendants()
            .Where(element => element.Is("wpt") || element.Is("rtept") || element.Is("trkpt"));
        foreach (var point in points)
        {
            var where = file.At(point);
            var place = MissionDraft.Point(
                where,
                Numbers.Parse(point.Attribute("lat")?.Value, $"{where}: lat"),
                Numbers.Parse(point.Attribute("lon")?.Value, $"{where}: lon"),
                Numbers.Optional(point.Child("ele"), $"{where}: ele"),
                V1.AltitudeFrame.SeaLevel
            );
            draft.AddPlace(file, where, role: null, point.Child("name"), place);
        }
    }
}
