namespace Replanner.Load.Extremes.Files;

internal sealed class GpxGenerator : FileGenerator
{
    public override string Name => "file-gpx";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases => [Track, Extensions, LongName];

    private static string Point(Random random, string inside) =>
        $"<trkpt lat=\"{Latitude(random)}\" lon=\"{Longitude(random)}\">{inside}</trkpt>";

    private static ExtremeInput Gpx(string description, string points) =>
        Input(description, $"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>");

    private static ExtremeInput Track(Random random)
    {
        var count = PlaceCount(random);
        const string Inside = "<ele>430</ele><time>2025-06-01T08:00:00Z</time>";
        return Gpx($"a track of {count} points", Join(count, "\n", _ => Point(random, Inside)));
    }

    private static ExtremeInput Extensions(Random random)
    {
        const int Points = 10;
        var depth = random.Size(100, 99_000);
        var nested = Repeat("<name>x", depth) + Repeat("</name>", depth);
        return Gpx($"names nested {depth} deep", Join(Points, "", _ => Point(random, nested)));
    }

    private static ExtremeInput LongName(Random random)
    {
        var length = random.Size(100, LongestText / 4);

        // The letter in front makes an id's last place fall within a surrogate pair.
        var name = "a" + Repeat("\U0001F681", length);
        return Gpx($"a name of {length} emoji", Point(random, $"<name>{name}</name>"));
    }
}
