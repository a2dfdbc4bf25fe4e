using Replanner.Api;

namespace Replanner.Load.Extremes.Files;

/// <summary>Sites as a table or as GeoJSON, beside a table with a base and a vehicle.</summary>
internal sealed class AssignmentFileGenerator : FileGenerator
{
    private const string Fleet = "id,lat,lon,base,range_km\nshed,47.405,8.555,,\nv1,,,shed,50";

    public override string Name => "file-assignment";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases => [Sites, Windows, Features];

    private static ExtremeInput WithFleet(string description, string sites) =>
        new(description, [new("sites", sites), new("fleet", Fleet)], "--kind", "assignment");

    private static string Table(Random random, int count, string windows) =>
        "id,lat,lon,windows\n" + Join(count, "\n", i => $"s{i},{Latitude(random)},{Longitude(random)},{windows}");

    private static ExtremeInput Sites(Random random)
    {
        var count = random.Size(100, random.Pick(AssignmentReader.MostPlacedSites, VeryMany));
        return WithFleet($"{count} sites", Table(random, count, ""));
    }

    private static ExtremeInput Windows(Random random)
    {
        var sites = random.Size(10, AssignmentReader.MostPlacedSites);
        var count = random.Size(10, random.Pick(AssignmentReader.MostWindows, 1000));
        var windows = Join(count, " ", hour => $"{hour}:00:00-{hour}:30:00");
        return WithFleet($"{sites} sites with {count} windows", Table(random, sites, windows));
    }

    private static ExtremeInput Features(Random random)
    {
        var sites = random.Size(10, AssignmentReader.MostPlacedSites);
        var count = random.Size(1000, 1_600_000) / sites + 1;
        var properties = Join(count, ",", i => $"\"p{i}\":1");
        string Site(int i) =>
            GeoJsonGenerator.Feature(
                $"\"id\":\"s{i}\",{properties}",
                GeoJsonGenerator.Geometry("Point", GeoJsonGenerator.Position(random))
            );
        return WithFleet(
            $"{sites} features with {count} properties",
            GeoJsonGenerator.Collection(Join(sites, ",", Site))
        );
    }
}
