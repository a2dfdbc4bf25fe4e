namespace Replanner.Load.Extremes.Files;

internal sealed class GeoJsonGenerator : FileGenerator
{
    public override string Name => "file-geojson";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases =>
        [Points, SharedProperties, Nested, NoGeometry, LongToken, Fence, EmptyLines];

    public static string Position(Random random) => $"[{Longitude(random)},{Latitude(random)}]";

    public static string Geometry(string type, string coordinates) =>
        $$"""{"type":"{{type}}","coordinates":{{coordinates}}}""";

    public static string Feature(string properties, string geometry) =>
        $$"""{"type":"Feature","properties":{{{properties}}},"geometry":{{geometry}}}""";

    public static string Collection(string features) => $$"""{"type":"FeatureCollection","features":[{{features}}]}""";

    private static string Point(Random random, string properties = "\"name\":\"tree\"") =>
        Feature(properties, Geometry("Point", Position(random)));

    /// <summary>The features after one point, so that there is something to visit.</summary>
    private static ExtremeInput Map(Random random, string description, string features) =>
        Input(description, Collection($"{Point(random)},{features}"));

    private static ExtremeInput Points(Random random)
    {
        var count = PlaceCount(random) - 1;
        return Map(random, $"{count} points with one name", Join(count, ",\n", _ => Point(random)));
    }

    private static ExtremeInput SharedProperties(Random random)
    {
        var count = random.Size(1000, 1_600_000);
        var properties = "\"reward\":2," + Join(count, ",", i => $"\"p{i}\":1");
        var parts = Join(2000, ",", _ => Geometry("Point", Position(random)));
        var geometry = $$"""{"type":"GeometryCollection","geometries":[{{parts}}]}""";
        return Map(random, $"2000 points that share {count} properties", Feature(properties, geometry));
    }

    private static ExtremeInput Nested(Random random)
    {
        var depth = random.Size(10, 100_000);
        var opening = Repeat("""{"type":"GeometryCollection","geometries":[""", depth);
        var geometry = opening + Geometry("Point", Position(random)) + Repeat("]}", depth);
        return Map(random, $"collections nested {depth} deep", Feature("", geometry));
    }

    private static ExtremeInput NoGeometry(Random random)
    {
        var count = random.Size(1000, 990_000);
        return Map(random, $"{count} features with no geometry", Join(count, ",", _ => "{}"));
    }

    private static ExtremeInput LongToken(Random random)
    {
        var length = random.Size(1000, LongestText);
        var (what, properties) = random.Pick(
            ("name", $"\"name\":\"{new string('x', length)}\""),
            ("name in escapes", $"\"name\":\"{Repeat(@"\u0001", length / 6)}\""),
            ("key", $"\"{new string('x', length)}\":1"),
            ("number", $"\"reward\":1.{new string('3', length)}")
        );
        return Map(random, $"a {what} of {length} characters", Point(random, properties));
    }

    private static ExtremeInput Fence(Random random)
    {
        var count = random.Size(100, 600_000);
        var corners = Enumerable.Range(0, count + 1).Select(i => Corner(i, count));
        var ring = string.Join(',', corners.Select(corner => $"[{corner.Longitude},{corner.Latitude}]"));
        return Map(
            random,
            $"a fence of {count} corners",
            Feature("\"role\":\"fence\"", Geometry("Polygon", $"[[{ring}]]"))
        );
    }

    private static ExtremeInput EmptyLines(Random random)
    {
        var count = random.Size(1000, 990_000);
        var geometry = Geometry("MultiLineString", $"[{Join(count, ",", _ => "[]")}]");
        return Map(random, $"{count} lines with no points", Feature("", geometry));
    }
}
