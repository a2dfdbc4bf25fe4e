using System.Text.Json.Nodes;
using System.Xml.Linq;
using Replanner.Api;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>A mission's places and zones, with a line for each sortie, as GeoJSON or KML.</summary>
internal static class MapWriter
{
    /// <summary>Marks the lines, which are a picture of the plan and not more places to import.</summary>
    public const string RouteRole = "route";

    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    /// <summary>GeoJSON and KML have the same names for these.</summary>
    private enum Shape
    {
        Point,
        LineString,
        Polygon,
    }

    public static string AsGeoJson(Patrol patrol, List<ExportedFlight> flights)
    {
        var features = JsonText.List(Features(patrol, flights).Select(GeoJsonFeature));
        return JsonText.Of(new JsonObject { ["type"] = "FeatureCollection", ["features"] = features });
    }

    public static string AsKml(Patrol patrol, List<ExportedFlight> flights)
    {
        var document = new XElement(Kml + "Document", Features(patrol, flights).Select(KmlPlacemark));
        return new XElement(Kml + "kml", document) + "\n";
    }

    public static string RoleOf(Node node, Patrol patrol)
    {
        if (node.Id == patrol.Vehicles[0].Start)
            return "home";
        if (node.Recharge is not null)
            return "depot";
        if (node.Landing || patrol.Vehicles.Any(vehicle => vehicle.Start == node.Id || vehicle.End == node.Id))
            return "landing";
        return "target";
    }

    private static JsonObject GeoJsonFeature(Feature feature)
    {
        var properties = new JsonObject();
        foreach (var (key, value) in feature.Properties)
            properties[key] = value is double number ? (JsonNode)number : (string)value;
        properties["name"] = feature.Name;

        var positions = feature.Points.Select(point => JsonText.Numbers(Coordinates(point)));
        var coordinates = feature.Shape switch
        {
            Shape.Point => positions.First(),
            Shape.Polygon => JsonText.List([JsonText.List(positions)]),
            _ => JsonText.List(positions),
        };
        return new JsonObject
        {
            ["type"] = "Feature",
            ["properties"] = properties,
            ["geometry"] = new JsonObject { ["type"] = $"{feature.Shape}", ["coordinates"] = coordinates },
        };
    }

    private static XElement KmlPlacemark(Feature feature)
    {
        var data = new XElement(Kml + "ExtendedData");
        foreach (var (key, value) in feature.Properties)
            data.Add(new XElement(Kml + "Data", new XAttribute("name", key), KmlValue("value", value)));
        return new XElement(Kml + "Placemark", KmlValue("name", feature.Name), data, KmlGeometry(feature));
    }

    private static XElement KmlValue(string name, object value) =>
        new(Kml + name, value is string text ? UserText.ForXml(text) : value);

    private static XElement KmlGeometry(Feature feature)
    {
        static string Tuple(GeoPoint point) =>
            string.Join(',', Coordinates(point).Select(value => Invariant($"{value}")));
        var coordinates = new XElement(Kml + "coordinates", string.Join(' ', feature.Points.Select(Tuple)));
        if (feature.Shape == Shape.Polygon)
        {
            var ring = new XElement(Kml + "LinearRing", coordinates);
            return new XElement(Kml + "Polygon", new XElement(Kml + "outerBoundaryIs", ring));
        }

        var mode = feature.Points[0].AltitudeFrame switch
        {
            AltitudeFrame.Unspecified => "clampToGround",
            AltitudeFrame.SeaLevel => "absolute",
            _ => "relativeToGround",
        };
        return new XElement(Kml + $"{feature.Shape}", new XElement(Kml + "altitudeMode", mode), coordinates);
    }

    private static double[] Coordinates(GeoPoint point) =>
        point.HasAltitudeM
            ? [point.LongitudeDeg, point.LatitudeDeg, point.AltitudeM]
            : [point.LongitudeDeg, point.LatitudeDeg];

    private static IEnumerable<Feature> Features(Patrol patrol, List<ExportedFlight> flights)
    {
        foreach (var node in patrol.Nodes)
        {
            var role = RoleOf(node, patrol);
            var frame = $"{node.Geo.AltitudeFrame}";
            yield return new(
                Shape.Point,
                node.Id,
                [node.Geo],
                [("role", role), ("reward", node.Reward), ("altitudeFrame", frame)]
            );
        }

        foreach (var zone in patrol.Fence?.Zones ?? [])
        {
            var role = zone.Exclusion ? "exclusion" : "inclusion";
            if (zone.Centre is null)
                yield return new(Shape.Polygon, role, [.. zone.Polygon, zone.Polygon[0]], [("role", role)]);
            else
                yield return new(Shape.Point, role, [zone.Centre], [("role", role), ("radius", zone.RadiusM)]);
        }

        // One line cannot mix altitude frames, so it is drawn on the ground.
        foreach (var (i, flight) in flights.Index())
        {
            GeoPoint[] track = [.. flight.Track.Select(WithoutAltitude)];
            yield return new(
                Shape.LineString,
                $"sortie {i + 1}",
                track,
                [("role", RouteRole), ("vehicle", flight.VehicleId)]
            );
        }
    }

    private static GeoPoint WithoutAltitude(GeoPoint point) =>
        new() { LatitudeDeg = point.LatitudeDeg, LongitudeDeg = point.LongitudeDeg };

    /// <summary>Something on the map. Each property's value is a string or a double.</summary>
    private sealed record Feature(Shape Shape, string Name, GeoPoint[] Points, (string Key, object Value)[] Properties);
}
