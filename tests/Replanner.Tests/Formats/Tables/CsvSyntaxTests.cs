using Replanner.Formats;
using Replanner.Tests.Support;

namespace Replanner.Tests.Formats.Tables;

public class CsvSyntaxTests
{
    private static readonly ImportOptions Search = new() { Kinds = new() { Horizon = 5 } };

    [Theory]
    [InlineData("#7 pylon", "#7 pylon")]
    [InlineData("#DIV/0!", "#DIV/0!")]
    [InlineData("#N/A", "#N/A")]
    [InlineData("\"#north\"", "#north")]
    [InlineData("8\" valve", "8\" valve")]
    [InlineData("\"8\"\" valve, old\"", "8\" valve, old")]
    [InlineData("\"8\" valve\"", "8\" valve")]
    [InlineData("\"Old\" oak", "\"Old\" oak")]
    [InlineData(" \t\"a, b\" ", "a, b")]
    [InlineData("\"two\r\nlines\"", "two lines")]
    public void A_name_keeps_its_row_and_its_columns(string cell, string name)
    {
        var targets = Files
            .Load($"name,lat,lon,alt,note\n{cell},51.5,-2.5,35,\"x\"\nsilo,51.6,-2.5,45,4\" bolt")
            .Targets();
        Assert.Equal([(name, 35.0), ("silo", 45.0)], targets.Select(node => (node.Id, node.Geo.AltitudeM)));
    }

    [Fact]
    public void Comments_and_titles_are_passed_over_and_a_row_that_is_switched_off_is_noted()
    {
        var mission = Files.Load(
            "\"Site, location\n# it's \"open\nname,lat,lon\n#2 is gone\n# a,\"b\n#old,51.4,-2.5\n,,\nsilo,51.6,-2.5"
        );
        Assert.Equal("silo", Assert.Single(mission.Targets()).Id);
        mission.HasNote("line 6: looks like a row");
    }

    [Fact]
    public void A_hash_before_a_latitude_switches_the_row_off() =>
        Assert.Equal(51.6, TableFiles.OnlyTarget("lat,lon\n#51.4,-2.5\n51.6,-2.5").Geo.LatitudeDeg);

    [Theory]
    [InlineData("#,lat,lon\n1,51.6,-2.5")]
    [InlineData("#;lat;lon\n1;51,6;-2,5")]
    [InlineData("# made by a script\n# lat,lon\n51.6,-2.5")]
    [InlineData("sep=|\nlat|lon\n||\n51.6|-2.5")]
    [InlineData("Coordinates\nlat\tlon\r51.6\t-2.5\r")]
    [InlineData("\"Latitude\n(deg)\",\"Longitude\n(deg)\"\n51.6,-2.5")]
    public void The_header_is_found(string text) => Assert.Equal(-2.5, TableFiles.OnlyTarget(text).Geo.LongitudeDeg);

    [Fact]
    public void A_cell_may_hold_line_breaks_and_blank_lines_and_a_hash()
    {
        var mission = Files.Load("name,lat,lon,remark\nsilo,51.6,-2.5,\"rust\n\n# 2, north side\"\nvane,51.5,-2.5,");
        Assert.Equal(["silo", "vane"], mission.Targets().Select(node => node.Id));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void A_fault_has_its_line_after_cells_of_several_lines(string ending)
    {
        var rows = string.Concat(Enumerable.Repeat("51.6,-2.5,\"a\n\nb\"\n# c\n", 3000));
        var text = $"Title\n\nlat,lon,remark\n{rows}x,-2.5,".ReplaceLineEndings(ending);
        Assert.Contains("line 12004: lat: \"x\" is not a number", Files.Refusal(text));
    }

    [Fact]
    public void A_row_that_ditto_marks_swallow_is_noted() =>
        Files.Load("lat,lon,remark\n51.5,-2.5,\"\n51.6,-2.5,\"").HasNote("line 2: a quoted cell runs on");

    [Theory]
    [InlineData("name,lat,lon\n\"silo,51.6,-2.5\n\"vane\",51.5,-2.5", "line 2: has a quote that is not closed")]
    [InlineData("lat,lon\n#REF!,-2.5", "line 2: lat: \"#REF!\" is not a number")]
    [InlineData("lat,Latitude,lon\n1,2,3", "two columns are the latitude")]
    public void What_cannot_be_read_is_named(string text, string words) => Assert.Contains(words, Files.Refusal(text));

    [Fact]
    public void Each_unused_column_is_named_once_as_it_was_spelled()
    {
        var mission = Files.Load(
            "ID,Label,lat,lon,X,Y,Heading (°),Last Seen,,Last Seen,Alt. error\n4,silo,51.6,-2.5,9,9,90,May,z,,3"
        );
        Assert.Contains(mission.Notes, note =>
            note.EndsWith(
                "columns not carried over: Label, X, Y, Heading (°), Last Seen, column 9, Alt. error",
                StringComparison.Ordinal
            )
        );
    }

    [Theory]
    [InlineData("0.1,0.2\n0.3,0.4")]
    [InlineData("Map\n# c\n\"0,1\";\"0,2\"\n;\n30%;40%")]
    [InlineData(" 0.1   0.2 \n0.3 0.4")]
    [InlineData("0.1\t0.2\t\n0.3\t0.4\t")]
    public void A_map_is_read_with_any_separator(string text) =>
        Assert.Equal([0.1, 0.2, 0.3, 0.4], Files.Load(Search, text).Spec.Search.Probabilities);

    [Fact]
    public void A_long_row_of_a_map_is_read_whole()
    {
        var row = string.Join(',', Enumerable.Repeat("\"0,25\"", 30_000));
        var search = Files.Load(Search, $"{row}\n{row}").Spec.Search;
        Assert.Equal((30_000u, 2u), (search.Width, search.Height));
        Assert.All(search.Probabilities, value => Assert.Equal(0.25, value));
    }

    [Fact]
    public void An_empty_last_column_of_a_map_is_noted() =>
        Files.Load(Search, "0.1,0.2,\n0.3,0.4,").HasNote("every row ends in an empty cell");

    [Theory]
    [InlineData("a,b,c\n0.1,0.2,\n0.3,0.4,", "column 3 has a heading and no numbers")]
    [InlineData("0.1,0.2,0\n0.3,0.4,", "line 2: has 2 numbers, and the first row 3")]
    [InlineData("0.1,0.2\n#DIV/0!,0.4", "line 2, column 1: \"#DIV/0!\" is not a number")]
    [InlineData("#N/A,0.2\n0.3,0.4", "line 1, column 1")]
    public void A_map_does_not_lose_a_row_or_a_column(string text, string words) =>
        Assert.Contains(words, TableFiles.Refusal(Search, text));

    [Theory]
    [InlineData(
        "name,lat,lon,Alt (ft AGL),hold,radius\n\"a\nb\",51°30'00\"N,2 30.5 W,\"1,200\",2 min,\nno-fly,51.6,-2.5,,,9"
    )]
    [InlineData("id;zone;easting;northing\n#1;30U;534 700,5;5.705.500\nb;30 north;534800;5705600")]
    [InlineData("WKT,name\n\"POLYGON ((1 5,2 5,2 6,1 5))\",fence\nPOINT Z (1.9 5.2 3),a\n\"5.3, 1.8\",b")]
    [InlineData("no,wp,lat,lon,alt,p1,p2,p3\n1,WAYPOINT,5,1,9,4,0,1\n2,SET_POI,5,2,0,0,0,0\n3,JUMP,0,0,0,1,2,0")]
    public void A_damaged_table_is_read_or_refused_and_never_crashes(string sample)
    {
        const string Marks = "\"\",,;\n\r #.-09°'eS()";
        var random = new Random(1);
        for (var i = 0; i < 1000; i++)
        {
            var text = sample;
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length);
                text = text.Remove(at, random.Next(2)).Insert(at, $"{Marks[random.Next(Marks.Length)]}");
            }
            var bytes = System.Text.Encoding.UTF8.GetBytes(text);
            var fault = Record.Exception(() => MissionFiles.Load([("table", bytes)], new ImportOptions()));
            Assert.True(fault is null or Replanner.Planning.InvalidInputException, $"{text}\n{fault}");
        }
    }
}
