using System.IO.Compression;
using System.Text;
using Replanner.Api;
using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Tests.Formats;

public class ExtremeFileTests
{
    private const string Point = "<Point><coordinates>8.55,47.4</coordinates></Point>";
    private const string Placemark = $"<Placemark>{Point}</Placemark>";

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    [Fact]
    public void Renaming_takes_memory_in_proportion_to_the_rows()
    {
        static long Allocated(int rows)
        {
            var text = "lat,lon,name\n" + Repeat("47.4,8.55,tree\n", rows);
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal($"tree-{rows}", Files.Load(text).Spec.Patrol.Nodes[^1].Id);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var few = Allocated(400);
        Assert.InRange(Allocated(4000), few, 15 * few);
    }

    [Fact]
    public void A_number_that_a_name_has_already_is_passed_over() =>
        Assert.Equal(
            ["home", "a", "a-2", "a-3", "a-2-2", "a-4"],
            Files.Load("lat,lon,name\n1,1,a\n1,1,a-2\n1,1,a\n1,1,a-2\n1,1,a").Spec.Patrol.Nodes.Select(node => node.Id)
        );

    [Fact]
    public void The_first_place_too_many_is_refused_before_the_rest_is_read()
    {
        var rows = "lat,lon\n" + Repeat("47.4,8.55\n", MissionDraft.MostPlaces);
        Assert.Equal(PatrolReader.MostFreeFlightNodes, Files.Load(rows).Spec.Patrol.Nodes.Count);
        Assert.Contains(
            $"line {MissionDraft.MostPlaces + 2}: too many places",
            Files.Refusal(rows + "47.4,8.55\nnorth,east")
        );
    }

    [Fact]
    public void Xml_may_be_nested_to_any_depth()
    {
        const int Depth = 100_000;
        var kml = $"<kml>{Repeat("<Folder>", Depth)}{Placemark}{Repeat("</Folder>", Depth)}</kml>";
        Assert.Equal(47.4, Files.Load(kml).Spec.Patrol.Nodes[1].Geo.LatitudeDeg);
    }

    [Fact]
    public void Xml_text_may_come_in_pieces()
    {
        const string Coordinates = "<![CDATA[8.55 , 47.4]]> <![CDATA[8.56,]]><!-- why -->47.5";
        var kml = $"""
            <kml><Placemark><name>a <b>b</b></name>{Point}</Placemark>
            <Placemark><LineString><coordinates>{Coordinates}</coordinates></LineString></Placemark></kml>
            """;
        Assert.Equal(
            [("a b", 47.4), ("wp2", 47.4), ("wp3", 47.5)],
            Files.Load(kml).Spec.Patrol.Nodes.Skip(1).Select(node => (node.Id, node.Geo.LatitudeDeg))
        );
    }

    [Fact]
    public void A_description_may_quote_a_document_type() =>
        Assert.Equal(
            2,
            Files
                .Load($"<kml><description><![CDATA[<!DOCTYPE html>]]></description>{Placemark}</kml>")
                .Spec.Patrol.Nodes.Count
        );

    [Fact]
    public void Notes_on_one_topic_are_few_and_crowd_out_no_other()
    {
        var notes = Files.Load($"<kml>{Repeat("<Model/>", 1000)}<NetworkLink/>{Placemark}</kml>").Notes;
        Assert.Equal(MissionDraft.MostNotesOnOneTopic + 1, notes.Count(note => note.Contains("Model")));
        Assert.All(["left out", "NetworkLink", "assumed"], word => Assert.Contains(notes, note => note.Contains(word)));
    }

    [Theory]
    [InlineData("<kml>", "<a/>", 2_000_000, "tags, attributes and entities; at most 2000000")]
    [InlineData("<kml><a ", "b='>' ", XmlTree.MostAttributes + 1, "more than 1000 attributes")]
    [InlineData("""{"features": [""", "1,", 4_000_000, "commas and opening brackets; at most 4000000")]
    [InlineData("""{"features": """, "[", 100, "depth of 64")]
    [InlineData("""{"patrol": """, "{", 3_000_000, "opening braces; at most 3000000")]
    [InlineData("lat,lon\n1,2", " ", SourceLine.MaxLength, "line 2: is longer than 100000 characters")]
    [InlineData("lat,lon,name\n", "1,2,home\n", MissionDraft.MostItems + 1, "places, zones, corners and commands")]
    [InlineData("QGC WPL 110", "\n", 200_001, "lines; at most 200000")]
    public void A_limit_is_named(string beginning, string repeated, int count, string message) =>
        Assert.Contains(message, Files.Refusal(beginning + Repeat(repeated, count)));

    [Theory]
    [InlineData("ncols 2000\nnrows 2000\n0", "", "at most 1000000")]
    [InlineData("ncols 1\nnrows 1\n", "0 ", "more than 1000000 values")]
    [InlineData("", "0,", "more than 1000000 numbers")]
    public void A_map_is_read_no_further_than_its_limit(string header, string cell, string message)
    {
        var options = new ImportOptions { Kinds = new() { Horizon = 5 } };
        var text = header + Repeat(cell, GridReader.MostCells + 1);
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Files.Load(options, text)).Message);
    }

    [Fact]
    public void Zones_have_limits_of_their_own()
    {
        const string Airspace = "AC R\nV X=47:24 N 8:33 E\n";
        Assert.Contains("more than 200000 zones", Files.Refusal(Airspace + Repeat("DC 1\n", 200_001)));
        Assert.Contains("more than 2000000 corners", Files.Refusal(Airspace + Repeat("DA 50,0,0\n", 3000)));
    }

    [Fact]
    public void Limits_hold_for_all_files_together()
    {
        var half = $"<kml><!--{Repeat("=", Syntax.Xml.MostMarks / 2)}-->{Placemark}</kml>";
        Assert.Contains("f1: with the files before it", Files.Refusal(half, half));
    }

    [Fact]
    public async Task Only_plan_refuses_a_file_that_would_use_up_the_time_limit()
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write("big.kml", $"<kml><!--{Repeat("=", 1_000_000)}-->{Placemark}</kml>");
        var (code, _, error) = await Terminal.RunAsync("plan", file, "--time-limit", "0.01");
        Assert.Equal(2, code);
        Assert.Matches("--time-limit: 0.01 is too short to read .*give at least 1", error);
        await Terminal.OutputAsync("plan", file, "--time-limit", "1");
        await Terminal.OutputAsync("import", file, "--time-limit", "0.01");
    }

    [Fact]
    public void An_archive_of_too_many_files_is_not_opened()
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            for (var i = 0; i <= Archive.MaxEntries; i++)
                zip.CreateEntry($"{i}");
        }
        var fault = Assert.Throws<InvalidInputException>(() => Files.Load(bytes.ToArray()));
        Assert.Contains("more than 65535 files", fault.Message);
    }

    [Fact]
    public void A_name_is_never_cut_within_a_character_and_half_of_one_is_refused()
    {
        var spec = Files.Load($"lat,lon,name\n1,2,a{Repeat("\U0001F681", 60)}").Spec;
        Assert.Equal($"a{Repeat("\U0001F681", 49)}", spec.Patrol.Nodes[1].Id);
        Assert.Contains(
            "properties.name: holds half of a surrogate pair",
            Files.Refusal(
                """{"properties": {"name": "\ud800"}, "geometry": {"type": "Point", "coordinates": [1, 2]}}"""
            )
        );
    }

    [Fact]
    public void A_unicode_line_separator_in_a_name_does_not_end_its_row() =>
        Assert.Equal(
            ["home", "a\u2028b", "c"],
            Files.Load("lat,lon,name\n1,2,a\u2028b\n1,3,c").Spec.Patrol.Nodes.Select(node => node.Id)
        );

    [Fact]
    public void A_quote_that_is_not_closed_is_named() =>
        Assert.Contains("line 2: has a quote that is not closed", Files.Refusal("name,lat,lon\n\"a,1,2\nb,1,2"));

    [Fact]
    public void A_mark_of_inches_in_a_short_row_is_no_open_quote() =>
        Assert.Equal(
            3,
            Files.Load("lat,lon,name,note\n47.4,8.5,gate\n47.402,8.5,12\" culvert").Spec.Patrol.Nodes.Count
        );

    [Fact]
    public void An_assignment_with_no_rows_is_named()
    {
        var options = new ImportOptions { Kinds = new() { Kind = "assignment" } };
        var fault = Assert.Throws<InvalidInputException>(() => Files.Load(options, "id,lat,lon"));
        Assert.StartsWith("there is no row", fault.Cause);
    }

    [Fact]
    public void A_message_quotes_little_of_a_huge_token()
    {
        var token = new string('x', 50_000);
        string[] texts =
        [
            $$"""{"{{token}}": 1}""",
            $$"""{"id": t{{token}}}""",
            $"<{token}/>",
            $"<kml><{token}></kml>",
            $"lat,lon,role\n1,2,{token}",
        ];
        Assert.All(texts, text => Assert.InRange(Files.Refusal(text).Length, 1, 600));
    }

    [Fact]
    public void The_nearest_place_is_that_of_brute_force()
    {
        var random = new Random(1);
        GeoPosition Any() => new(47 + random.Next(50) / 100.0, 8 + random.Next(50) / 100.0);
        foreach (var count in new[] { 1, 2, 3, 300 })
        {
            var places = Enumerable.Range(0, count).Select(_ => Any()).ToList();
            var nearest = new NearestPlaces(places);
            foreach (var from in Enumerable.Range(0, 100).Select(_ => Any()))
                Assert.Equal(places.Min(place => place.MetresTo(from)), nearest.MetresFrom(from), tolerance: 1e-6);
        }
    }

    [Fact]
    public void A_log_of_false_starts_is_given_up()
    {
        var bytes = Encoding.Latin1.GetBytes(Repeat("\u00FD", 2 * TelemetryLog.MostFalseStarts));
        var fault = Assert.Throws<InvalidInputException>(() => TelemetryLog.Parse("log", bytes));
        Assert.Contains("damaged frames", fault.Message);
    }
}
