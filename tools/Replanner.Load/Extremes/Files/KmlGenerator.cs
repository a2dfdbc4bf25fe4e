namespace Replanner.Load.Extremes.Files;

internal sealed class KmlGenerator : FileGenerator
{
    public override string Name => "file-kml";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases =>
        [Placemarks, Nested, Line, Fence, Attributes, Unused, LongText, DataAndShapes];

    public static string Placemark(Random random, string inside = "") =>
        $"<Placemark><name>tree</name>{inside}<Point><coordinates>{Tuple(random)}</coordinates></Point></Placemark>";

    public static string Document(Random random, string inside) =>
        $"<kml xmlns=\"http://www.opengis.net/kml/2.2\">{Placemark(random)}{inside}</kml>";

    private static string Tuple(Random random) => $"{Longitude(random)},{Latitude(random)},30";

    private static ExtremeInput Kml(Random random, string description, string inside) =>
        Input(description, Document(random, inside));

    private static ExtremeInput Placemarks(Random random)
    {
        var count = PlaceCount(random) - 1;
        return Kml(random, $"{count} placemarks", Join(count, "\n", _ => Placemark(random)));
    }

    private static ExtremeInput Nested(Random random)
    {
        var depth = random.Size(1000, 990_000);
        var tag = random.Pick("Folder", "Placemark", "MultiGeometry", "Model");
        var inside = Repeat($"<{tag}>", depth) + Placemark(random) + Repeat($"</{tag}>", depth);
        return Kml(random, $"{tag} nested {depth} deep", inside);
    }

    private static ExtremeInput Line(Random random)
    {
        var count = PlaceCount(random) - 1;
        var coordinates = $"<coordinates>{Join(count, " ", _ => Tuple(random))}</coordinates>";
        return Kml(
            random,
            $"a line of {count} points",
            $"<Placemark><LineString>{coordinates}</LineString></Placemark>"
        );
    }

    private static ExtremeInput Fence(Random random)
    {
        var count = random.Size(100, VeryMany);
        var corners = Enumerable.Range(0, count + 1).Select(i => Corner(i, count));
        var tuples = string.Join(' ', corners.Select(corner => $"{corner.Longitude},{corner.Latitude}"));
        var ring = $"<LinearRing><coordinates>{tuples}</coordinates></LinearRing>";
        return Kml(random, $"a fence of {count} corners", $"<Placemark><name>fence</name>{ring}</Placemark>");
    }

    private static ExtremeInput Attributes(Random random)
    {
        var count = random.Pick(1000, random.Size(10, VeryMany));
        var prefix = random.Pick("a", "xmlns:a");
        var element = $"<Folder {Join(count, " ", i => $"{prefix}{i}=\"x{i}\"")}/>";
        var copies = Math.Max(1, random.Size(1000, 1_900_000) / count);
        return Kml(random, $"{copies} elements with {count} attributes like {prefix}0", Repeat(element, copies));
    }

    private static ExtremeInput Unused(Random random)
    {
        var count = random.Size(1000, 1_990_000);
        var tag = random.Pick("Model", "Placemark", "a", "numbered");
        var elements = Join(count, "\n", i => tag == "numbered" ? $"<a{i}/>" : $"<{tag}/>");
        return Kml(random, $"{count} empty elements: {tag}", elements);
    }

    private static ExtremeInput LongText(Random random)
    {
        var length = random.Size(1000, LongestText);
        var text = new string('x', length);
        var (what, inside) = random.Pick(
            ("description", $"<description><![CDATA[{text}]]></description>"),
            ("comment", $"<!--{text}-->"),
            ("tag", $"<{text}/>"),
            ("attribute", $"<a b=\"{text}\"/>"),
            ("space in a tag", $"<a{new string(' ', length)}/>"),
            ("run of entities", $"<a>{Repeat("&amp;", length / 32)}</a>")
        );
        return Kml(random, $"a {what} of {length} characters", Placemark(random, inside));
    }

    private static ExtremeInput DataAndShapes(Random random)
    {
        var count = random.Size(1000, 350_000);
        var data = Repeat("<Data name=\"other\"><value>1</value></Data>", count);
        var points = Join(2000, "", _ => $"<Point><coordinates>{Tuple(random)}</coordinates></Point>");
        return Kml(random, $"2000 points that share {count} data", Placemark(random, data + points));
    }
}
