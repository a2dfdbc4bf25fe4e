using System.IO.Compression;
using System.Text;
using Replanner.Api;
using Replanner.Formats;
using Replanner.Planning;
using Replanner.Tests.Support;

namespace Replanner.Tests.Formats;

public class FormatTests
{
    private const string Kml = """
        <kml><Placemark><LineString>
          <coordinates>8.551,47.401 8.552,47.402</coordinates>
        </LineString></Placemark></kml>
        """;

    private const string Survey = """
        {"fileType": "Plan", "mission": {"plannedHomePosition": [47.4, 8.55, 400], "items": [
          {"type": "ComplexItem", "complexItemType": "survey",
           "TransectStyleComplexItem": {"VisualTransectPoints": [[], []], "Items": [
             {"command": 16, "frame": 3, "params": [0, 0, 0, 0, 47.401, 8.551, 30]},
             {"command": 206, "frame": 2, "params": [25, 0, 1, 0, 0, 0, 0]},
             {"command": 16, "frame": 3, "params": [0, 0, 0, 0, 47.402, 8.552, 30]}]}}]}}
        """;

    private const string Gpx = """
        <gpx><rte>
          <rtept lat="47.401" lon="8.551"><ele>5</ele></rtept>
          <rtept lat="47.402" lon="8.552"/>
        </rte></gpx>
        """;

    private const string GeoJson = """
        {"features": [{"properties": {"name": "a"},
          "geometry": {"type": "MultiPoint", "coordinates": [[8.551, 47.401], [8.552, 47.402]]}}]}
        """;

    private const string OldQgcMission = """
        {"groundStation": "x", "items": [
          {"command": 16, "frame": 3, "param1": 0, "coordinate": [47.401, 8.551, 9]},
          {"command": 16, "frame": 3, "coordinate": [47.402, 8.552, 9]}]}
        """;

    // The files of each sample. Those that hold no waypoints come with one that does.
    private static readonly Dictionary<string, string[]> Samples = new()
    {
        ["wpl"] = [ImportTests.Wpl],
        ["kml"] = [Kml],
        ["survey"] = [Survey],
        ["gpx"] = [Gpx],
        ["geojson"] = [GeoJson],
        ["csv"] = ["My points\n\nName;LON;Lat\n\"a;b\";8,551;47,401\n;;\n;8,552;47,402"],
        ["litchi"] =
        [
            "latitude,longitude,altitude(ft),actiontype1,actionparam1\n47.401,8.551,100,0,1500\n47.402,8.552,100,1,0",
        ],
        ["mission"] = [OldQgcMission],
        ["fence"] = ["My fence\n\"4.74e1\" 8,55\n47.3 8.5\n47.5 8.5\n47.5 8.6\n47.3 8.6\n47.3 8.5", Kml],
        ["rally"] = ["RALLY 47.4 8.553 60 40 0 0", Kml],
    };

    public static TheoryData<string> Names => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_format_gives_its_waypoints(string name) =>
        Assert.Equal(
            [(47.401, 8.551), (47.402, 8.552)],
            Files
                .Load(Samples[name])
                .Spec.Patrol.Nodes.Where(node => node.Reward > 0)
                .Select(node => (node.Geo.LatitudeDeg, node.Geo.LongitudeDeg))
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void A_damaged_file_is_read_or_refused_and_never_crashes(string name)
    {
        const int Trials = 300;
        var random = new Random(1);
        var refused = 0;
        for (var i = 0; i < Trials; i++)
        {
            var text = Damage(Samples[name][0], random);
            var fault = Record.Exception(() => MissionDefinition.Read(Files.Load([text, .. Samples[name][1..]]).Spec));
            Assert.True(fault is null or InvalidInputException, $"{text}\n{fault}");
            if (fault is not null)
                refused++;
        }
        Assert.InRange(refused, 1, Trials - 1);
    }

    [Fact]
    public void Entities_and_archives_that_explode_are_refused()
    {
        static byte[] Zip(string text)
        {
            using var bytes = new MemoryStream();
            using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
            using (var entry = zip.CreateEntry("doc.kml").Open())
                entry.Write(Encoding.UTF8.GetBytes(text));
            return bytes.ToArray();
        }
        Assert.Equal(Files.Load(Kml).Spec, Files.Load(Zip(Kml)).Spec);
        Assert.Contains(
            "unpacks to more",
            Assert.Throws<InvalidInputException>(() => Files.Load(Zip(Kml + new string(' ', 40 << 20)))).Message
        );
        Assert.Contains("entities", Files.Refusal("""<!DOCTYPE kml [<!ENTITY a "b">]>""" + Kml));
    }

    [Fact]
    public void What_is_ambiguous_is_refused_with_its_line() =>
        Assert.Contains("f0, line 2: has 4 cells, and the header 2", Files.Refusal("lat,lon\n47,401,8,551"));

    [Fact]
    public void A_line_too_long_for_a_charge_is_cut_into_parts_that_meet_and_all_are_flown()
    {
        var zigzag = Enumerable
            .Range(0, 9)
            .Select(i =>
                $$"""{"command": 16, "frame": 3, "params": [0, 0, 0, 0, 47.40{{i % 2 * 5}}, 8.550{{i}}, 30]},"""
            );
        var spec = Files.Load(Survey.Replace("\"Items\": [", "\"Items\": [" + string.Concat(zigzag))).Spec;
        var legs = spec.Patrol.Legs;
        var places = spec.Patrol.Nodes.ToDictionary(node => node.Id, node => node.Geo);
        Assert.True(legs.Count > 1);
        Assert.All(legs.Zip(legs.Skip(1)), pair =>
            Assert.Equal(places[pair.First.NodeIds[^1]], places[pair.Second.NodeIds[0]])
        );
        Assert.Contains(spec.Patrol.Nodes, node => node.State.Any(action => action.Parameters[1] == 25));
        Assert.Empty(MissionDefinition.Read(spec).PlanAhead().LeftOut);
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("wpl")]
    [InlineData("geojson")]
    [InlineData("kml")]
    public async Task What_is_exported_reads_back_the_same(string format)
    {
        using var folder = new TemporaryFolder();
        string[] sources = [Repository.PathOf("examples/orchard.plan"), folder.Write("more", ImportTests.Wpl)];
        string[] export = ["export", .. sources, "--format", format, "--out", folder.Path];
        var output = await Terminal.OutputAsync([.. export, "--capacity-wh", "70"]);
        var written = output.TrimEnd().Split('\n');
        Assert.Equal(format is "plan" or "wpl", written.Length > 1);

        IEnumerable<string> Targets(string[] files) =>
            MissionFiles
                .Load(files, new())
                .Spec.Patrol.Nodes.Where(node => node.Reward > 0)
                .Select(node => $"{node.Geo} {(written.Length > 1 ? node.Actions : node.Id)}")
                .Order();

        // A sortie climbs to the height of transit above the one waypoint that is lower.
        var climbs = Targets(written).Except(Targets(sources)).ToList();
        Assert.All(climbs, climb => Assert.Contains("47.402, \"longitudeDeg\": 8.552, \"altitudeM\": 30", climb));
        Assert.Equal(Targets(sources), Targets(written).Where(target => !climbs.Contains(target)));

        // The files exist now, so a second export is refused.
        Assert.Equal(2, (await Terminal.RunAsync(export)).Code);
    }

    [Fact]
    public void Every_real_file_imports_with_its_waypoints_or_is_refused_for_what_it_is()
    {
        foreach (var line in File.ReadLines(Repository.SharedData("missions/index.tsv")).Skip(1))
        {
            var cells = line.Split('\t');
            AssertImportedOrRefused(name: cells[0], expectedWaypoints: cells[1]);
        }
    }

    private static void AssertImportedOrRefused(string name, string expectedWaypoints)
    {
        LoadedMission? mission = null;
        var fault = Record.Exception(() =>
        {
            mission = MissionFiles.Load([Repository.SharedData($"missions/{name}")], new(CapacityWh: 1e5));
            MissionDefinition.Read(mission.Spec);
        });
        if (fault is not null)
        {
            Assert.Matches(
                "only a fence|only rally points|no waypoints in the file|an area, not a route"
                    + "|should have 5 corners, but has 4",
                fault.Message
            );
            Assert.True(expectedWaypoints == "0" || fault.Message.Contains("survey"), fault.Message);
            return;
        }

        // A loiter at 0,0 means "here", and an approach is no target. Where two legs meet there are two nodes.
        var notTargets = new Dictionary<string, int> { ["cuav_obc_comments.txt"] = 4, ["qgc_mp_dojump.txt"] = 2 };
        var imported = mission!.Spec.Patrol.Nodes.Count(node =>
            node is { Recharge: null, Landing: false } && !node.Id.EndsWith('+')
        );
        Assert.Equal((name, expectedWaypoints), (name, $"{imported + notTargets.GetValueOrDefault(name)}"));
    }

    /// <summary>Replaces up to three characters, at a random place, by something that a parser may trip over.</summary>
    private static string Damage(string text, Random random)
    {
        string[] pieces = ["", "0", "-", "1e999", "NaN", "\"", ",", "\n", "[]", "{}", "null", "<", "9"];
        var start = random.Next(text.Length);
        var piece = pieces[random.Next(pieces.Length)];
        var end = Math.Min(text.Length, start + random.Next(4));
        return text[..start] + piece + text[end..];
    }
}
