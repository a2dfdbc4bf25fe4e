using System.IO.Compression;
using System.Xml.Linq;
using Replanner.Formats.Export;
using Replanner.Planning;
using Replanner.Tests.Support;
using static Replanner.Tests.Payload.Item;

namespace Replanner.Tests.Payload;

/// <summary>Sorties for DJI's apps, read back with none of the product's code.</summary>
public class DjiExportTests
{
    private static readonly XNamespace Dji = "http://www.dji.com/wpmz/1.0.2";

    private static readonly Item[] Survey =
    [
        Do(205, -90, 0, 0, 0, 0, 0, 2),
        TakeOff(),
        Waypoint(60, 60),
        Do(178, 1, 7, -1),
        Do(206, 12),
        Waypoint(60, 360),
        Waypoint(90, 360, up: 50),
        Waypoint(90, 60, up: 50),
        Do(206, 0),
        Waypoint(-200, 40, hold: 4),
        Do(2000, 0, 0, 1),
        Do(2500),
        Waypoint(-260, 90),
        Do(2501),
        Return,
    ];

    [Fact]
    public void The_routes_do_the_work_of_the_source_on_several_batteries()
    {
        var files = Sorties.Of(Wpl(Survey), capacityWh: 50, "dji-pilot").Files;
        var flown = new Interpreter(usualSpeed: 10);
        foreach (var file in files)
            ItemsOf(Entry(file, "wpmz/waylines.wpml")).ForEach(flown.Do);
        flown.AssertSameWorkAs(Interpreter.OfSource([.. Survey], usualSpeed: 10), metres: 0);
        Assert.True(files.Count > 1);
    }

    [Fact]
    public void A_route_that_is_imported_again_does_the_same_work()
    {
        var file = Assert.Single(Sorties.Of(Wpl(Survey), format: "dji-pilot").Files);
        var again = DjiImportTests.Load(file.Bytes).Spec;
        var flown = new Interpreter(usualSpeed: 10);
        Sorties.Of(again, "plan", new ExportOptions([])).Items.ForEach(items => items.ForEach(flown.Do));
        flown.AssertSameWorkAs(Interpreter.OfSource([.. Survey], usualSpeed: 10), metres: 0);
    }

    [Fact]
    public void The_aircraft_of_an_imported_route_is_kept()
    {
        var aircraft = Wpml.Tag("droneInfo", Wpml.Tag("droneEnumValue", 67) + Wpml.Tag("droneSubEnumValue", 1));
        var spec = Files.Load(Wpml.Document(aircraft, Wpml.Placemark(0, 0, 90, Wpml.Height(30)))).Spec;
        var template = Entry(Sorties.Of(spec, "dji-pilot", new ExportOptions([])).Files[0], "wpmz/template.kml");
        Assert.Equal((67, 1), (Number(template, "droneEnumValue"), Number(template, "droneSubEnumValue")));
        Assert.Equal(2, template.Descendants(Dji + "index").Count());
    }

    [Theory]
    [InlineData("dji-fly", 206, "DJI Fly takes no photos at an interval")]
    [InlineData("dji-pilot", 216, "cannot hold a sprayer")]
    public void Work_that_a_route_cannot_hold_is_refused_unless_accepted(string format, int command, string cause)
    {
        var spec = Files.Load(Wpl(Waypoint(0, 90), Do(command, 1), Waypoint(90, 90), Do(command, 0))).Spec;
        var fault = Assert.Throws<InvalidInputException>(() => Sorties.Of(spec, format, new ExportOptions([])));
        Assert.Contains(cause, fault.Message);
        var accepted = Sorties.Of(spec, format, new ExportOptions([]) { AcceptsChanges = true });
        Assert.Contains(accepted.Notes, note => note.Contains(cause));
    }

    private static XElement Entry(ExportedFile file, string path)
    {
        using var archive = new ZipArchive(new MemoryStream(file.Bytes));
        return XElement.Load(archive.GetEntry(path)!.Open());
    }

    private static double Number(XElement within, string name) => (double)within.Descendants(Dji + name).First();

    /// <summary>What an aircraft would do with a route, in the interpreter's terms.</summary>
    private static List<Item> ItemsOf(XElement route)
    {
        List<Item> items = [];
        var lastWithPhotos = -1.0;
        foreach (var point in route.Descendants().Where(element => element.Name.LocalName == "Placemark"))
        {
            var degrees = point.Elements().First().Value.Split(',').Select(double.Parse).ToArray();
            items.Add(At(16, Spot.At(degrees[1], degrees[0], Number(point, "executeHeight"))));
            if (Number(point, "index") == lastWithPhotos)
                items.Add(Do(206, 0));
            foreach (var group in point.Elements(Dji + "actionGroup"))
            {
                if (group.Descendants(Dji + "actionTriggerType").Single().Value == "reachPoint")
                {
                    items.AddRange(group.Elements(Dji + "action").Select(ItemOf));
                    continue;
                }
                items.Add(Do(206, Number(group, "actionTriggerParam")));
                lastWithPhotos = Number(group, "actionGroupEndIndex");
            }
            items.Add(Do(178, 1, Number(point, "waypointSpeed")));
        }
        return [.. items, Do(21)];
    }

    private static Item ItemOf(XElement action) =>
        action.Element(Dji + "actionActuatorFunc")!.Value switch
        {
            "takePhoto" => Do(2000),
            "startRecord" => Do(2500),
            "stopRecord" => Do(2501),
            "hover" => Do(93, Number(action, "hoverTime")),
            "gimbalRotate" => Do(205, Number(action, "gimbalPitchRotateAngle")),
            var other => throw new InvalidOperationException(other),
        };
}
