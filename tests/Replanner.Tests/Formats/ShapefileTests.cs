using System.Text;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using Replanner.Formats;
using Replanner.Planning;
using Replanner.Tests.Support;
using static Replanner.Tests.Support.Maps;

namespace Replanner.Tests.Formats;

public sealed class ShapefileTests : IDisposable
{
    private const string Wgs84 = """GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.25]]]""";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Points_come_with_their_rows_from_the_disk_an_archive_or_an_upload()
    {
        var path = Write(
            "wells",
            Wgs84,
            Row(new Point(At(0, 0)), ("NAME", "home"), ("Alt_ft", 0.0), ("DEPTH", 3)),
            Row(new Point(At(4, 4)), ("NAME", "Puits à eau"), ("Alt_ft", 100.0), ("DEPTH", 9))
        );
        var paths = Directory.GetFiles(_folder.Path).Order().ToList();
        var parts = paths.ConvertAll(part => (Name: Path.GetFileName(part), Bytes: File.ReadAllBytes(part)));
        LoadedMission[] missions =
        [
            MissionFiles.Load([path], new()),
            MissionFiles.Load(paths, new()),
            MissionFiles.Load(parts.ConvertAll(part => (part.Name, (ReadOnlyMemory<byte>)part.Bytes)), new()),
            Files.Load(Zip(parts.Select(part => ($"layers/{part.Name.ToUpperInvariant()}", part.Bytes)))),
        ];
        Assert.All(missions, mission =>
        {
            var target = Assert.Single(mission.Targets);
            Assert.Equal(
                ("Puits à eau", Latitude(4), 30.48),
                (target.Id, target.Geo.LatitudeDeg, target.Geo.AltitudeM)
            );
            Assert.Contains("properties not carried over: DEPTH", mission.AllNotes);
        });
    }

    [Fact]
    public void An_upload_never_looks_on_the_disk()
    {
        var path = Write("wells", Wgs84, Row(new Point(At(4, 4)), ("name", "secret")));
        var mission = MissionFiles.Load([(path, File.ReadAllBytes(path))], new());
        Assert.Equal(["wp1"], mission.TargetIds);
        Assert.All(["no .dbf", "no .prj"], words => Assert.Contains(words, mission.AllNotes));
    }

    [Fact]
    public void A_line_gives_its_vertices()
    {
        var line = new LineString([new CoordinateZ(22.25, -31.5, 1250), new CoordinateZ(22.251, -31.5, 1260)]);
        var mission = MissionFiles.Load([Write("way", Wgs84, Row(line, ("name", "leg")))], new());
        Assert.Equal(
            [("leg", 1250), ("leg-2", 1260)],
            mission.Targets.Select(node => (node.Id, (int)node.Geo.AltitudeM))
        );
    }

    [Theory]
    [InlineData("areas", "Prohibited")]
    [InlineData("no_fly_zones", "Dam")]
    public void Polygons_are_zones_by_a_column_or_by_the_layer(string layer, string type)
    {
        var shape = new MultiPolygon([new Polygon(RingOf(6, 12), [RingOf(8, 10)]), new Polygon(RingOf(1, 3))]);
        var path = Write(layer, Wgs84, Row(shape, ("TYPE", type)));
        var mission = MissionFiles.Load([_folder.Write("route", Route), path], new());
        Assert.Equal(
            [false, true, false, true],
            [mission.Allows(2, 2), mission.Allows(4, 4), mission.Allows(7, 7), mission.Allows(9, 9)]
        );
    }

    [Fact]
    public void A_ring_that_is_not_closed_is_kept()
    {
        var path = Write("no-fly", Wgs84, Row(new Polygon(RingOf(1, 3)), ("name", "a")));
        var bytes = File.ReadAllBytes(path);
        BitConverter.GetBytes(Latitude(1.1)).CopyTo(bytes, bytes.Length - sizeof(double));
        File.WriteAllBytes(path, bytes);
        Assert.False(MissionFiles.Load([_folder.Write("route", Route), path], new()).Allows(2, 2));
    }

    [Fact]
    public void Utm_is_converted_and_another_projection_is_named()
    {
        var row = Row(new Point(500_000, 10_000_000), ("name", "a"));
        var utm = Write("utm", $"""PROJCS["WGS_1984_UTM_Zone_34S",{Wgs84},UNIT["Meter",1]]""", row);
        Assert.Equal(21, MissionFiles.Load([utm], new()).Targets[0].Geo.LongitudeDeg, 7);

        var lambert = Write("lambert", $"""PROJCS["Africa_Lambert",{Wgs84}]""", row);
        Assert.Matches("Africa_Lambert is neither.*ogr2ogr -t_srs EPSG:4326", Refusal(lambert));
        Assert.Contains("GCS_Cape is neither", Refusal(Write("cape", """GEOGCS["GCS_Cape",DATUM["D_Cape"]]""", row)));
    }

    [Fact]
    public void The_code_page_is_that_of_the_cpg()
    {
        var path = Write("wells", Wgs84, Row(new Point(At(4, 4)), ("name", "xxxxx")));
        var table = File.ReadAllBytes(_folder["wells.dbf"]);
        TextEncodings.Named("1251")!.GetBytes("Вышка").CopyTo(table.AsSpan(table.AsSpan().IndexOf("xxxxx"u8)));
        _folder.Write("wells.dbf", table);
        _folder.Write("wells.cpg", Encoding.ASCII.GetBytes("ANSI 1251\r\n"));
        Assert.Equal(["Вышка"], MissionFiles.Load([path], new()).TargetIds);
        Assert.Contains("name the .shp", Refusal(_folder["wells.dbf"]));
    }

    [Theory]
    [InlineData("no-fly.shp")]
    [InlineData("no-fly.dbf")]
    public void A_damaged_part_is_read_or_refused_and_never_crashes(string part)
    {
        var path = Write("no-fly", Wgs84, Row(new Polygon(RingOf(6, 12), [RingOf(8, 10)]), ("name", "a"), ("n", 2.5)));
        var route = _folder.Write("route", Route);
        var sound = File.ReadAllBytes(_folder[part]);
        for (var at = 0; at < sound.Length; at++)
        {
            byte[][] damaged =
            [
                sound[..at],
                [.. sound[..at], 0x7F, .. sound[(at + 1)..]],
                [.. sound[..at], 0xFF, .. sound[(at + 1)..]],
            ];
            foreach (var bytes in damaged)
            {
                _folder.Write(part, bytes);
                var fault = Record.Exception(() => MissionFiles.Load([route, path], new()));
                Assert.True(fault is null or InvalidInputException, $"at {at}: {fault}");
            }
        }
    }

    private static Coordinate At(double east, double north) => new(Longitude(east), Latitude(north));

    private static LinearRing RingOf(double from, double to) =>
        new([.. Square(from, to).Select(corner => At(corner.East, corner.North))]);

    private static Feature Row(Geometry shape, params (string Name, object Value)[] cells) =>
        new(shape, new AttributesTable(cells.ToDictionary()));

    private static string Refusal(string path) =>
        Assert.Throws<InvalidInputException>(() => MissionFiles.Load([path], new())).Message;

    private string Write(string layer, string system, params Feature[] rows)
    {
        var path = _folder[$"{layer}.shp"];
        Shapefile.WriteAllFeatures(rows, path);
        _folder.Write($"{layer}.prj", system);
        return path;
    }
}
