using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Formats.Tables;

public class QuantityTests
{
    private static readonly ImportOptions Assignment = new() { Kinds = new() { SensorRadiusM = 200 } };

    [Theory]
    [InlineData("Altitude (feet)", "150", 45.72, AltitudeFrame.Home)]
    [InlineData("ALTFT", "150", 45.72, AltitudeFrame.Home)]
    [InlineData("Height in feet", "150", 45.72, AltitudeFrame.Home)]
    [InlineData("altitude", "150 ft", 45.72, AltitudeFrame.Home)]
    [InlineData("altitude", "150'", 45.72, AltitudeFrame.Home)]
    [InlineData("altitude (ft)", "45m", 45, AltitudeFrame.Home)]
    [InlineData("altitude,unit", "150,ft", 45.72, AltitudeFrame.Home)]
    [InlineData("alt_units,altitude", "feet,150", 45.72, AltitudeFrame.Home)]
    [InlineData("alt (m),alt (ft)", ",150", 45.72, AltitudeFrame.Home)]
    [InlineData("relative_alt", "45", 45, AltitudeFrame.Home)]
    [InlineData("height_above_takeoff(feet)", "150", 45.72, AltitudeFrame.Home)]
    [InlineData("Altitude (m AMSL)", "645", 645, AltitudeFrame.SeaLevel)]
    [InlineData("alt_msl", "645", 645, AltitudeFrame.SeaLevel)]
    [InlineData("Altitude [km a.s.l.]", "0.645", 645, AltitudeFrame.SeaLevel)]
    [InlineData("altitude,altitudeMode", "645,absolute", 645, AltitudeFrame.SeaLevel)]
    [InlineData("alt_agl_ft", "150", 45.72, AltitudeFrame.Terrain)]
    [InlineData("AGL (m)", "45", 45, AltitudeFrame.Terrain)]
    [InlineData("elevation,Height above ground", "600,45", 45, AltitudeFrame.Terrain)]
    [InlineData("altitude", "150 ft AGL", 45.72, AltitudeFrame.Terrain)]
    [InlineData("altitude,altitudemode", "45,1", 45, AltitudeFrame.Terrain)]
    public void An_altitude_has_its_unit_and_frame(string heading, string cell, double metres, AltitudeFrame frame)
    {
        var point = TableFiles.OnlyTarget($"lat,lon,{heading}\n59.3,18.1,{cell}").Geo;
        Assert.Equal((metres, frame), (point.AltitudeM, point.AltitudeFrame));
    }

    [Theory]
    [InlineData("elevation", "612", "the ground's elevation")]
    [InlineData("ele", "612", "the ground's elevation")]
    [InlineData("Elevation (m AMSL)", "612", "the ground's elevation")]
    [InlineData("GPS Altitude", "612", "the ground's elevation")]
    [InlineData("masl", "612", "the ground's elevation")]
    [InlineData("Z", "612", "the ground's elevation")]
    [InlineData("Ellipsoidal height", "612", "no height to fly at")]
    [InlineData("altitude", "0", "0 is no height to fly at")]
    [InlineData("altitude,altitudeMode", "612,clampToGround", "no height to fly at")]
    public void The_ground_is_no_height_to_fly_at(string heading, string cell, string words)
    {
        var mission = Files.Load($"lat,lon,{heading}\n59.3,18.1,{cell}\n59.301,18.1,{cell}");
        Assert.All(mission.Targets(), node => Assert.False(node.Geo.HasAltitudeM));
        mission.HasNote(words);
    }

    [Theory]
    [InlineData("lat,lon,altitude(ft)\n59.3,18.1,\"1,500\"", 457.2)]
    [InlineData("lat,lon,alt\n59.3,18.1,1.500", 1.5)]
    [InlineData("lat,lon,alt\n59,18,1.500", 1.5)]
    [InlineData("lat;lon;alt\n59,301;18,101;1.500", 1500)]
    [InlineData("lat;lon;alt\n59,3;18,1;1,500", 1.5)]
    [InlineData("lat;lon;alt\n59.3;18.1;1,500\n59.3;18.2;40,5", 1.5)]
    [InlineData("lat;lon;alt\n59;18;1.500,5", 1500.5)]
    [InlineData("lat;lon;alt\n59;18;1 500 m", 1500)]
    [InlineData("lat;lon;alt\n59;18;1'500.5", 1500.5)]
    [InlineData("lat;lon;alt\n59;18;0,500", 0.5)]
    public void Thousands_are_told_from_decimals_by_the_other_numbers(string text, double metres) =>
        Assert.Equal(metres, Files.Load(text).Targets()[0].Geo.AltitudeM);

    [Fact]
    public void A_reading_as_thousands_is_noted() =>
        Files.Load("lat,lon,alt\n59.3,18.1,\"1,500\"\n59.3,18.2,\"1,600\"").HasNote("\"1,500\" was read as 1500");

    [Theory]
    [InlineData("lat;lon;alt\n59;18;1,500", "could be 1500 or 1.5")]
    [InlineData("lat;lon;alt\n59.3;18,1;1.500", "could be 1500 or 1.5")]
    [InlineData("lat;lon;alt\n59;18;1.50.0", "is not a number")]
    [InlineData("lat,lon,Altitude (cubits)\n59,18,40", "\"cubits\" is not a known unit of length")]
    [InlineData("lat,lon,alt\n59,18,40 floors", "\"floors\" is not a known unit of length")]
    [InlineData("lat,lon,hold\n59,18,5 m", "\"m\" is not a known unit of time")]
    [InlineData("lat,lon,hold\n59,18,1:30", "could be hours or minutes")]
    [InlineData("lat,lon,hold\n59,18,-4", "must not be negative")]
    [InlineData("lat,lon,alt,altitude mode\n59,18,40,QFE", "write AMSL, AGL or relative")]
    [InlineData("lat,lon,alt AGL,altitude mode\n59,18,40,AMSL", "is not the frame that alt AGL says")]
    public void Nothing_is_guessed(string text, string words) => Assert.Contains(words, Files.Refusal(text));

    [Theory]
    [InlineData("hold", "90")]
    [InlineData("Dwell (min)", "1.5")]
    [InlineData("hover_time_ms", "90000")]
    [InlineData("holdSeconds", "90")]
    [InlineData("wait", "0.025 h")]
    [InlineData("Loiter time", "0:01:30")]
    public void A_hold_becomes_seconds(string heading, string cell) =>
        Assert.Equal(90, TableFiles.OnlyTarget($"lat,lon,{heading}\n59.3,18.1,{cell}").HoldSeconds);

    [Fact]
    public void The_speeds_of_places_are_named_with_their_values() =>
        Files.Load("lat,lon,Speed (km/h)\n59.3,18.1,18\n59.3,18.2,36").HasNote("Speed (km/h), which is 5 to 10 m/s");

    [Theory]
    [InlineData("dwell (min),windows (min),range_km,speed (km/h)", "4,10-20", "18.52,72")]
    [InlineData("Dwell time,windows,Range (NM),speed", "4 min,10-20 min", "10,20 m/s")]
    [InlineData("dwell_s,window,range,speed_mps", "240,600 s - 0:20:00", "\"18,520 m\",20.0")]
    public void An_assignment_has_units(string headings, string site, string vehicle)
    {
        var assignment = Files
            .Load(
                Assignment,
                $"id,lat,lon,base,{headings}\nlock,59.31,18.1,,{site}\ndock,59.3,18.1\ntern,,,dock,,,{vehicle}"
            )
            .Spec.Assignment;
        Assert.Equal(240, assignment.Sites[0].DwellSeconds);
        Assert.Equal([new Window { OpenSeconds = 600, CloseSeconds = 1200 }], assignment.Sites[0].Windows);
        Assert.Equal((18.52, 20), (assignment.Vehicles[0].RangeKm, assignment.Vehicles[0].SpeedMps));
    }

    [Theory]
    [InlineData("kt", 10.289)]
    [InlineData("mph", 8.941)]
    [InlineData("ft/s", 6.096)]
    public void A_vehicle_has_its_speed(string unit, double metresPerSecond)
    {
        var text = $"id,X,Y,base,range_km,speed [{unit}]\nlock,18.1,59.31\ndock,18.1,59.3\ntern,,,dock,9,20";
        Assert.Equal(metresPerSecond, Files.Load(Assignment, text).Spec.Assignment.Vehicles[0].SpeedMps, 1e-3);
    }

    [Theory]
    [InlineData("id,base,range\ntern,dock,9", "range: needs a unit")]
    [InlineData("id,base,range_km,speed (mach)\ntern,dock,9,1", "\"mach\" is not a known unit of speed")]
    [InlineData("id;base;range_km\ntern;dock;1,200", "could be 1200 or 1.2")]
    public void A_vehicles_figures_are_not_guessed(string text, string words) =>
        Assert.Contains(words, TableFiles.Refusal(Assignment, text));
}
