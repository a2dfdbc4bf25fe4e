using System.Text;
using System.Text.RegularExpressions;
using Replanner.Formats.Import;
using Replanner.Formats.Json;
using Replanner.Planning;

namespace Replanner.Formats;

/// <summary>Formats that we know and do not read, each with what to do instead.</summary>
internal static class UnreadFormats
{
    private const string Convert = "convert it with: ogr2ogr -t_srs EPSG:4326 converted.geojson FILE";
    private const string ConvertDrawing =
        "convert it with: ogr2ogr -s_srs EPSG:CODE -t_srs EPSG:4326 converted.geojson FILE";
    private const string SaveAsCsv = "save the sheet as CSV";
    private const string Unpack = "unpack it, and name the files";
    private const string SaveMission = "save the mission from the ground station; `replanner bridge` reads .tlog files";
    private const string ExportRoute = "export the route as GPX, KML or CSV";
    private const string GetZones = "get the zones as ED-269, ED-318, GeoJSON, KML or OpenAir";
    private const string NameShp = "name the .shp that belongs to it";

    private const int SignatureBytes = 512;

    // Each sign is a pattern for the first bytes, read as Latin-1.
    private static readonly Format[] BySignature =
    [
        new("^SQLite format 3\0", "a GeoPackage or another SQLite database", Convert),
        new("^fgb\x03", "FlatGeobuf", Convert),
        new("^PAR1.*\0", "Parquet", Convert),
        new(@"^\xD0\xCF\x11\xE0", "an Excel 97 workbook or another Office file", SaveAsCsv),
        new(@"^AC10\d\d\0", "an AutoCAD drawing (DWG)", "save it as DXF, and " + ConvertDrawing),
        new(@"^(AutoCAD Binary DXF|\s*(999\s+[^\n]*\s+)?0\s+SECTION\s)", "a DXF drawing", ConvertDrawing),
        new("^ULog\x01", "a PX4 log (ULog)", SaveMission),
        new(@"^(\xA3\x95\x80|FMT, ?128,)", "an ArduPilot log (DataFlash)", SaveMission),
        new(@"^\0[\x04-\x07].{6}[\xFD\xFE]", "a telemetry log (.tlog)", "give it to `replanner bridge replay`"),
        new("^lchm", "a Litchi mission in its binary form", "export it as CSV from Litchi's Mission Hub"),
        new(@"^.{8}\.FIT", "a Garmin FIT file", ExportRoute),
        new("^MsRc", "a Garmin database (GDB)", ExportRoute),
        new(
            @"^(II[*+]\0|MM\0[*+])",
            "a TIFF image",
            "convert a probability map with: gdal_translate -of AAIGrid FILE map.asc"
        ),
        new("^LASF", "a point cloud (LAS)", "export the places to visit as CSV or GeoJSON"),
        new(@"^(%PDF-|\x89PNG|\xFF\xD8\xFF)", "a document or a picture", "export the data as KML, GeoJSON or CSV"),
        new(@"^(\x1F\x8B|7z\xBC\xAF|Rar!\x1A|BZh\d1AY|\xFD7zXZ)", "a compressed file other than a zip", Unpack),
    ];

    // A file of one of these has the signature of a shapefile, or none that is known.
    private static readonly Format[] ByEnding =
    [
        new(".shx", "the index of a shapefile", NameShp),
        new(".dbf", "the table of a shapefile", NameShp),
    ];

    // Each sign is a pattern for the beginning of the text.
    private static readonly Format[] ByText =
    [
        new(@"^\s*(PROJ|GEOG)C(R)?S\[", "the coordinate system of a shapefile", NameShp),
        new(
            @"^\s*(SRID=\d+;)?(MULTI)?(POINT|LINESTRING|POLYGON) ?Z? ?\(",
            "well-known text (WKT)",
            "save it as GeoJSON"
        ),
        new(@"^(?i)version \d+\s+charset", "a MapInfo file", Convert),
        new(@"^[IA]\s+(3|1100) (?i)version", "an X-Plane flight plan", ExportRoute),
        new(@"^A\w{3}.*\nHFDTE", "a glider's flight log (IGC)", ExportRoute),
        new(@"^\$G[PN](GGA|RMC|GSA|GSV),", "an NMEA log", ExportRoute),
        new("^OziExplorer ", "an OziExplorer file", ExportRoute),
        new(@"(?m)^TITLE=.*\n(.*\n)*?(POINT|CIRCLE)[= ]", "airspace in Tim Newport-Peace's format", GetZones),
    ];

    // Each sign is a path's ending.
    private static readonly Format[] ByEntry =
    [
        new("xl/workbook.xml", "an Excel workbook", SaveAsCsv),
        new("META-INF/manifest.xml", "an OpenDocument file", SaveAsCsv),
        new(".gdbtable", "an ESRI file geodatabase", Convert),
        new(".qgs", "a QGIS project", "export its layer as GeoJSON"),
    ];

    // Each sign is the root element's name.
    private static readonly Format[] ByRoot =
    [
        new("AIXMBasicMessage", "AIXM", GetZones),
        new("AIXM-Snapshot", "AIXM", GetZones),
        new("OFMX-Snapshot", "OFMX", GetZones),
        new("OPENAIP", "openAIP's XML", GetZones),
        new("FeatureCollection", "GML", Convert),
        new("osm", "OpenStreetMap data", Convert),
        new("LandXML", "LandXML", ConvertDrawing),
        new("qgis", "a QGIS project", "export its layer as GeoJSON"),
        new("Workbook", "an Excel workbook", SaveAsCsv),
        new("flight-plan", "a Garmin flight plan", ExportRoute),
        new("TrainingCenterDatabase", "a Garmin course (TCX)", ExportRoute),
        new("PropertyList", "a FlightGear route", ExportRoute),
        new("SimBase.Document", "a Flight Simulator plan", ExportRoute),
        new("flight_plan", "a Paparazzi flight plan", ExportRoute),
        new("mission", "an INAV mission in XML", "list its items as CSV, under the names of their attributes"),
        new("html", "a web page", "download the file that it offers"),
    ];

    // Each sign lists members of the root, which must all be there.
    private static readonly Format[] ByMembers =
    [
        new("arcs objects", "TopoJSON", Convert),
        new("features geometryType", "ESRI JSON", Convert),
        new("features spatialReference", "ESRI JSON", Convert),
        new("elements osm3s", "OpenStreetMap data", "export it as GeoJSON"),
        new("route version", "a UgCS route", "export it from UgCS as KML"),
        new("plan uuid", "a Parrot flight plan", "export it as a MAVLink file (QGC WPL)"),
    ];

    public static void RefuseBinary(string name, ReadOnlySpan<byte> bytes)
    {
        var beginning = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, SignatureBytes)]);
        Refuse(name, BySignature, sign => Regex.IsMatch(beginning, sign, RegexOptions.Singleline));
        Refuse(name, ByEnding, sign => name.EndsWith(sign, StringComparison.OrdinalIgnoreCase));
    }

    public static void RefuseText(SourceFile file)
    {
        var beginning = Encoding.UTF8.GetString(file.Utf8.Span[..Math.Min(file.Utf8.Length, SignatureBytes)]);
        Refuse(file.Name, ByText, sign => Regex.IsMatch(beginning, sign));
    }

    public static void RefuseArchive(Archive archive) =>
        Refuse(archive.Name, ByEntry, sign => archive.PathsEnding(sign).Count > 0);

    public static void RefuseXml(XmlTree xml) => Refuse(xml.File.Name, ByRoot, sign => xml.Is(XmlTree.Root, sign));

    public static void RefuseJson(JsonValue root)
    {
        // ArcGIS leaves members of its own in GeoJSON too.
        if (root["type"].Text != "FeatureCollection")
            Refuse(root.File.Name, ByMembers, sign => sign.Split(' ').All(root.Has));
    }

    private static void Refuse(string file, Format[] formats, Func<string, bool> matches)
    {
        if (Array.Find(formats, format => matches(format.Sign)) is { } known)
        {
            throw new InvalidInputException(
                file,
                $"is {known.Name}, which is not read; {known.Advice.Replace("FILE", file)}"
            );
        }
    }

    private sealed record Format(string Sign, string Name, string Advice);
}
