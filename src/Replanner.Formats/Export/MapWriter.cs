using System.Text.Json.Nodes;
using System.Xml.Linq;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>A mission's places and zones, with a line for each sortie, as GeoJSON or KML.</summary>
internal static class MapWriter
{
    /// <summary>Marks the lines, which are a picture of the plan and not more places to import.</summary>
    public const string RouteRole = "route";

    private static readonly XNamespace Kml = "http://www.opengis.net/kml/2.2";

    public static string AsGeoJson(Patrol patrol, List<Sortie> sorties) =>
        JsonText.Of(
            new JsonObject
            {
                ["type"] = "FeatureCollection",
                ["features"] = JsonText.List(
                    Features(patrol, sorties)
                        .Select(feature =>
                        {
                            var points = JsonText.List(
                                feature.Points.Select(point => JsonText.Numbers(Coordinates(point)))
                            );
                            return new JsonObject
                            {
                                ["type"] = "Feature",
                                ["properties"] = new JsonObject(
                                    feature
                                        .Data.Append(("name", feature.Name))
                                        .Select(pair =>
                                            KeyValuePair.Create<string, JsonNode?>(
                                                pair.Item1,
                                                pair.Item2 is double number ? number : (string)pair.Item2
                                            )
                                        )
                                ),
                                ["geometry"] = new JsonObject
                                {
                                    ["type"] = feature.Shape,
                                    ["coordinates"] = feature.Shape switch
                                    {
                                        "Point" => points[0]!.DeepClone(),
                                        "Polygon" => JsonText.List([points]),
                                        _ => points,
                                    },
                                },
                            };
                        })
                ),
            }
        );

    public static string AsKml(Patrol patrol, List<Sortie> sorties) =>
        new XElement(
            Kml + "kml",
            new XElement(
                Kml + "Document",
                Features(patrol, sorties)
                    .Select(feature =>
                    {
                        var coordinates = new XElement(
                            Kml + "coordinates",
                            string.Join(
                                ' ',
                                feature.Points.Select(point =>
                                    string.Join(',', Coordinates(point).Select(value => Invariant($"{value}")))
                                )
                            )
                        );
                        var mode = feature.Points[0].AltitudeFrame switch
                        {
                            AltitudeFrame.Unspecified => "clampToGround",
                            AltitudeFrame.SeaLevel => "absolute",
                            _ => "relativeToGround",
                        };
                        return new XElement(
                            Kml + "Placemark",
                            new XElement(Kml + "name", feature.Name),
                            new XElement(
                                Kml + "ExtendedData",
                                feature.Data.Select(pair => new XElement(
                                    Kml + "Data",
                                    new XAttribute("name", pair.Item1),
                                    new XElement(Kml + "value", pair.Item2)
                                ))
                            ),
                            new XElement(
                                Kml + feature.Shape,
                                feature.Shape == "Polygon"
                                    ?
                                    [
                                        new XElement(
                                            Kml + "outerBoundaryIs",
                                            new XElement(Kml + "LinearRing", coordinates)
                                        ),
                                    ]
                                    : new[] { new XElement(Kml + "altitudeMode", mode), coordinates }
                            )
                        );
                    })
            )
        ) + "\n";

    public static string RoleOf(Node node, Patrol patrol) =>
        node.Id == patrol.Vehicles[0].Start ? "home"
        : node.Recharge is not null ? "depot"
        : node.Landing || patrol.Vehicles.Any(vehicle => vehicle.Start == node.Id) ? "landing"
        : "target";

    private static double[] Coordinates(GeoPoint point) =>
        point.HasAltitudeM
            ? [point.LongitudeDeg, point.LatitudeDeg, point.AltitudeM]
            : [point.LongitudeDeg, point.LatitudeDeg];

    private static IEnumerable<(string Shape, string Name, GeoPoint[] Points, (string, object)[] Data)> Features(
        Patrol patrol,
        List<Sortie> sorties
    )
    {
        foreach (var node in patrol.Nodes)
        {
            yield return (
                "Point",
                node.Id,
                [node.Geo],
                [
                    ("role", RoleOf(node, patrol)),
                    ("reward", node.Reward),
                    ("altitudeFrame", $"{node.Geo.AltitudeFrame}"),
                ]
            );
        }

        foreach (var zone in patrol.Fence?.Zones ?? [])
        {
            var role = zone.Exclusion ? "exclusion" : "inclusion";
            yield return zone.Centre is null
                ? ("Polygon", role, [.. zone.Polygon, zone.Polygon[0]], [("role", role)])
                : ("Point", role, [zone.Centre], [("role", role), ("radius", zone.RadiusM)]);
        }

        // One line cannot mix altitude frames, so it is drawn on the ground.
        foreach (var (i, sortie) in sorties.Index())
        {
            yield return (
                "LineString",
                $"sortie {i + 1}",
                [
                    .. sortie.Track.Select(point => new GeoPoint
                    {
                        LatitudeDeg = point.LatitudeDeg,
                        LongitudeDeg = point.LongitudeDeg,
                    }),
                ],
                [("role", RouteRole), ("vehicle", sortie.VehicleId)]
            );
        }
    }
}
