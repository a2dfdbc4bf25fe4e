using System.Text.RegularExpressions;
using System.Xml.Linq;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

internal static partial class KmlReader
{
    public static void Read(XElement root, SourceFile file, Drawing drawing)
    {
        foreach (var other in root.All("NetworkLink").Concat(root.All("Track")).Concat(root.All("Model")))
            drawing.Notes.Add($"{file.At(other)}: not carried over: a {other.Name.LocalName}");
        foreach (var mark in root.All("Placemark"))
        {
            string? Data(string key) =>
                mark.All("Data").FirstOrDefault(data => data.Attribute("name")?.Value == key)?.Child("value");
            var (where, role, name) = (file.At(mark), Data("role"), mark.Child("name"));
            if (mark.All("innerBoundaryIs").Any())
            {
                throw new InvalidInputException(
                    where,
                    "a polygon must be one ring; draw a hole as a no-fly zone of its own"
                );
            }

            foreach (
                var shape in mark.Descendants()
                    .Where(element => role != Export.MapWriter.RouteRole && element.Child("coordinates") is not null)
            )
            {
                var points = ReadPoints(shape, file.At(shape), Data("altitudeFrame"));
                if (shape.Is("LinearRing"))
                    drawing.AddArea(where, role ?? name, new Zone { Polygon = { points } });
                else if (Numbers.Optional(Data("radius"), where) is { } radius)
                {
                    drawing.AddArea(
                        where,
                        role ?? name,
                        new Zone { Centre = points.FirstOrDefault(), RadiusM = radius }
                    );
                }
                else
                {
                    points.ForEach(point =>
                        drawing.AddPlace(
                            file,
                            where,
                            role,
                            shape.Is("Point") ? name : null,
                            point,
                            Numbers.Optional(Data("reward"), where)
                        )
                    );
                }
            }
        }
    }

    /// <summary>KML ignores the altitudes of what is clamped to the ground, as it is by default; so do we.</summary>
    private static List<GeoPoint> ReadPoints(XElement shape, string where, string? statedFrame)
    {
        var frame =
            statedFrame == nameof(AltitudeFrame.Home)
                ? AltitudeFrame.Home
                : shape.Child("altitudeMode") switch
                {
                    "absolute" => AltitudeFrame.SeaLevel,
                    "relativeToGround" => AltitudeFrame.Terrain,
                    _ => AltitudeFrame.Unspecified,
                };
        return
        [
            .. SpacedComma()
                .Replace(shape.Child("coordinates")!, ",")
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(tuple =>
                    tuple.Split(',') is { Length: 2 or 3 } parts
                        ? Drawing.Point(
                            where,
                            Numbers.Parse(parts[1], where),
                            Numbers.Parse(parts[0], where),
                            frame == default ? null : Numbers.Optional(parts.ElementAtOrDefault(2), where),
                            frame
                        )
                        : throw new InvalidInputException(
                            where,
                            $"{Api.Fields.Quote(tuple)} is not longitude,latitude or longitude,latitude,altitude"
                        )
                ),
        ];
    }

    [GeneratedRegex(@"\s*,\s*", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedComma();
}
