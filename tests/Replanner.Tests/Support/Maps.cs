using System.IO.Compression;
using Replanner.Api;
using Replanner.Formats;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;
using static System.FormattableString;

namespace Replanner.Tests.Support;

/// <summary>
/// Writes small maps. Places are given in thousandths of a degree east and north of home: about 100 m.
/// </summary>
internal static class Maps
{
    public const double HomeLatitude = -31.5;
    public const double HomeLongitude = 22.25;

    /// <summary>Home, and one target at 4, 4.</summary>
    public const string Route = "name,lat,lon,altitude\nhome,-31.5,22.25,0\npump,-31.496,22.254,45";

    public static double Latitude(double north) => Math.Round(HomeLatitude + north / 1000, 7);

    public static double Longitude(double east) => Math.Round(HomeLongitude + east / 1000, 7);

    /// <summary>As KML writes it.</summary>
    public static string Tuple(double east, double north, double? height = null) =>
        Invariant($"{Longitude(east)},{Latitude(north)}{(height is null ? "" : ",")}{height}");

    /// <summary>From the south-west corner anticlockwise, and back to it.</summary>
    public static (double East, double North)[] Square(double from, double to) =>
        [(from, from), (to, from), (to, to), (from, to), (from, from)];

    public static string Ring(double from, double to) =>
        $"[{string.Join(',', Square(from, to).Select(corner => $"[{Tuple(corner.East, corner.North)}]"))}]";

    public static string Geometry(string type, string coordinates, string more = "") =>
        $$"""{"type": "{{type}}", "coordinates": {{coordinates}}{{more}}}""";

    public static string Point(double east, double north, double? height = null) =>
        Geometry("Point", $"[{Tuple(east, north, height)}]");

    public static string Polygon(params string[] rings) => Geometry("Polygon", $"[{string.Join(',', rings)}]");

    /// <summary>The properties may be written with single quotes.</summary>
    public static string Feature(string properties, string geometry) =>
        $$"""{"type": "Feature", "properties": { {{properties.Replace('\'', '"')}} }, "geometry": {{geometry}} }""";

    public static string Collection(params IEnumerable<string> features) =>
        $$"""{"type": "FeatureCollection", "features": [{{string.Join(",\n", features)}}]}""";

    public static string Kml(params string[] parts) =>
        $"<kml xmlns:gx='http://www.google.com/kml/ext/2.2'><Document>{string.Join('\n', parts)}</Document></kml>";

    public static string Folder(string name, params string[] parts) =>
        $"<Folder><name>{name}</name>{string.Concat(parts)}</Folder>";

    public static string Placemark(string name, string inside) => $"<Placemark><name>{name}</name>{inside}</Placemark>";

    public static string KmlShape(string kind, string mode, params string[] tuples) =>
        $"<{kind}><altitudeMode>{mode}</altitudeMode><coordinates>{string.Join(' ', tuples)}</coordinates></{kind}>";

    public static string KmlPoint(double east, double north) => KmlShape("Point", "clampToGround", Tuple(east, north));

    public static string KmlRing(double from, double to) =>
        KmlShape(
            "LinearRing",
            "clampToGround",
            [.. Square(from, to).Select(corner => Tuple(corner.East, corner.North))]
        );

    public static string KmlPolygon(double from, double to, string more = "") =>
        $"<Polygon><outerBoundaryIs>{KmlRing(from, to)}</outerBoundaryIs>{more}</Polygon>";

    public static byte[] Zip(params IEnumerable<(string Path, byte[] Bytes)> entries)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, content) in entries)
            {
                using var entry = zip.CreateEntry(path).Open();
                entry.Write(content);
            }
        }
        return bytes.ToArray();
    }

    /// <summary>The route, with files that flags explain.</summary>
    public static LoadedMission LoadFlagged(string? noFly = null, string? fence = null, string route = Route)
    {
        using var folder = new TemporaryFolder();
        var options = new ImportOptions
        {
            NoFlyFiles = noFly is null ? [] : [folder.Write("first", noFly)],
            FenceFiles = fence is null ? [] : [folder.Write("second", fence)],
        };
        return Files.Load(options, route);
    }

    extension(LoadedMission mission)
    {
        public List<V1.Node> Targets => [.. mission.Spec.Patrol.Nodes.Where(node => node.Reward > 0)];

        public List<string> TargetIds => mission.Targets.ConvertAll(node => node.Id);

        public List<V1.Zone> Zones => [.. new FlightFields(mission.Spec).Fence?.Zones ?? []];

        public string AllNotes => string.Join('\n', mission.Notes);

        /// <summary>As the planner and the guard see it.</summary>
        public bool Allows(double east, double north)
        {
            var home = new GeoPosition(HomeLatitude, HomeLongitude);
            var fence = FreeFlightReader.ReadFence(new FlightFields(mission.Spec).Fence, home);
            var offset = home.OffsetOf(new GeoPosition(Latitude(north), Longitude(east)));
            return Airspace.Of(fence, home)?.IsAllowed(new(offset.East, offset.North)) ?? true;
        }

        public void AssertAllIsVisited() => Assert.Empty(MissionDefinition.Read(mission.Spec).PlanAhead().LeftOut);
    }
}
