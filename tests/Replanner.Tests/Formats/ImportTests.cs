using System.Text;
using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Formats;

public class ImportTests
{
    public const string Wpl = """
        QGC WPL 110
        0	1	0	16	0	0	0	0	47.4	8.55	430.5	1
        1	0	3	22	0	0	0	0	0	0	30	1
        2	0	3	16	0	0	0	0	47.401	8.551	30	1
        3	0	3	206	21.5	0	0	0	0	0	0	1
        4	0	10	16	0	0	0	0	47.402	8.552	25	1
        """;

    private static string Plan => File.ReadAllText(Repository.PathOf("examples/orchard.plan"));

    [Fact]
    public void Waypoints_become_targets_and_home_a_depot_that_refills()
    {
        var (spec, notes) = Files.Load(new ImportOptions(CapacityWh: 80), Wpl);
        Assert.Equal(
            [("home", 0, AltitudeFrame.SeaLevel), ("wp2", 1, AltitudeFrame.Home), ("wp4", 1, AltitudeFrame.Terrain)],
            spec.Patrol.Nodes.Select(node => (node.Id, (int)node.Reward, node.Geo.AltitudeFrame))
        );
        Assert.Equal(
            (80, "v1", 16),
            (spec.Patrol.Nodes[0].Recharge.Mean, spec.Patrol.Vehicles[0].Id, spec.Patrol.Safety.Reserve)
        );
        Assert.All(["on the way home", "--wh-per-km 20"], text => Assert.Contains(notes, note => note.Contains(text)));
    }

    [Fact]
    public void Rally_points_become_landing_sites_and_files_combine()
    {
        var nodes = Files.Load(Plan, Wpl).Spec.Patrol.Nodes;
        Assert.Equal(10, nodes.Count(node => node.Reward > 0));
        Assert.Equal(nodes.Count, nodes.DistinctBy(node => node.Id).Count());
        Assert.Equal(
            ("rally1", 47.4045),
            nodes.Where(node => node.Landing).Select(node => (node.Id, node.Geo.LatitudeDeg)).Single()
        );
    }

    [Fact]
    public void However_it_was_saved_a_file_gives_the_same_mission()
    {
        string[] texts =
        [
            Wpl.Replace('.', ','),
            Wpl.Replace('.', ',').Replace('\t', ';'),
            Wpl.Replace('\t', ','),
            Wpl.Replace("\n", "\r\n\r\n# note\r\n"),
            "My flight\n" + Wpl.ToLowerInvariant(),
        ];
        Assert.All(texts, text => Assert.Equal(Files.Load(Wpl).Spec, Files.Load(text).Spec));
        Assert.All([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode], encoding =>
            Assert.Equal(Files.Load(Wpl).Spec, Files.Load([.. encoding.Preamble, .. encoding.GetBytes(Wpl)]).Spec)
        );
    }

    [Theory]
    [InlineData("47.401", "north", "f0, line 4: \"north\" is not a number")]
    [InlineData("47.401", "147.401", "f0, line 4: latitude: 147.401 is above 90")]
    [InlineData("47.401\t", "", "f0, line 4: an item has 12 numbers")]
    [InlineData("0\t10\t16", "0\t1\t16", "line 6: frame 1")]
    [InlineData("3\t206", "3\t5001", "line 5: this polygon should have 21.5 corners")]
    public void A_bad_line_is_named(string good, string bad, string message) =>
        Assert.Contains(message, Files.Refusal(Wpl.Replace(good, bad)));

    [Fact]
    public void A_structure_scan_is_refused_by_name() =>
        Assert.Contains(
            "items[0]: a StructureScan",
            Files.Refusal(Plan.Replace("\"SimpleItem\"", "\"ComplexItem\", \"complexItemType\": \"StructureScan\""))
        );

    [Fact]
    public void A_camera_command_is_kept_under_any_locale()
    {
        var german = (System.Globalization.CultureInfo)System.Globalization.CultureInfo.InvariantCulture.Clone();
        german.NumberFormat.NumberDecimalSeparator = ",";
        german.NumberFormat.NumberGroupSeparator = ".";
        System.Globalization.CultureInfo.CurrentCulture = german;
        var action = Assert.Single(Files.Load(Wpl).Spec.Patrol.Legs[0].StartActions);
        Assert.Equal((206u, 21.5), (action.Command, action.Parameters[1]));
    }
}
