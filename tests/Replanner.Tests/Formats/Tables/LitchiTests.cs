using Replanner.Formats.Import;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Formats.Tables;

public class LitchiTests
{
    private const string Mission =
        "latitude,longitude,altitude(ft),heading(deg),curvesize(ft),gimbalmode,gimbalpitchangle,"
        + "actiontype1,actionparam1,actiontype2,actionparam2,actiontype3,actionparam3,"
        + """
            altitudemode,speed(m/s),photo_distinterval
            -27.5,153.0,120,45,0,2,-80,5,-30,1,0,0,2500,0,4,25
            -27.5,153.001,200,-90,0,2,-80,0,4000,4,-170,1,0,1,4,25
            -27.5,153.002,200,10,0,2,-80,2,0,-1,0,-1,0,0,0,-1
            -27.5,153.003,200,10,0,0,0,2,0,3,0,-1,0,0,6,40
            """;

    [Fact]
    public void Each_row_becomes_what_the_aircraft_does_there_in_its_order() =>
        Assert.Equal(
            [
                "1: 16 0,0,0,45",
                "1: 205 -80",
                "1: 205 -30",
                "1: 2000 0,0,1",
                "1: 93 2.5,-1,-1,-1",
                "1: 178 1,4,-1",
                "1: 206 25",
                "2: 16 4,0,0,270",
                "2: 205 -80",
                "2: 115 190",
                "2: 2000 0,0,1",
                "3: 16 0,0,0,10",
                "3: 206",
                "3: 2500",
                "3: 178 1,-2,-1",
                "4: 16 0,0,0,10",
                "4: 2501",
            ],
            TableFiles.Commands(Mission)
        );

    [Fact]
    public void The_gimbal_is_told_angles() =>
        Assert.All(TableFiles.Items(Mission).Where(item => item.Command == MavCommand.MountControl), item =>
            Assert.Equal(2, item.Parameters[6])
        );

    [Fact]
    public void Places_have_their_feet_frames_and_holds()
    {
        var mission = Files.Load(Mission);
        var first = mission.Spec.Patrol.Nodes.Single(node => node.Id == "wp1");
        var second = mission.Spec.Patrol.Nodes.Single(node => node.Id == "wp2");
        Assert.Equal((36.576, AltitudeFrame.Home), (first.Geo.AltitudeM, first.Geo.AltitudeFrame));
        Assert.Equal((60.96, AltitudeFrame.Terrain), (second.Geo.AltitudeM, second.Geo.AltitudeFrame));
        Assert.Equal(4, second.HoldSeconds);
        mission.HasNote("columns not carried over: curvesize(ft)");
        mission.HasNote("photo_distinterval was read as metres");
    }

    [Fact]
    public void A_point_of_interest_and_timed_photos_last_while_the_rows_repeat_them()
    {
        const string Text = """
            lat,lon,altitude(m),poi_latitude,poi_longitude,poi_altitude(ft),poi_altitudemode,photo_timeinterval
            -27.5,153.0,30,-27.501,153.001,50,1,2
            -27.5,153.001,30,-27.501,153.001,50,1,2
            -27.5,153.002,30,0,0,0,0,3
            -27.5,153.003,30,0,0,0,0,3
            """;
        Assert.Equal(
            ["1: 16", "1: 195", "1: 2000 0,2", "2: 16", "3: 16", "3: 197", "3: 2000 0,3", "4: 16", "4: 2001"],
            TableFiles.Commands(Text)
        );
        var region = TableFiles.Items(Text)[1];
        Assert.Equal((MavFrame.GlobalTerrainAlt, -27.501, 15.24), (region.Frame, region.Latitude, region.Altitude));
    }

    [Fact]
    public void Rows_for_home_and_zones_are_not_waypoints()
    {
        var patrol = Files
            .Load(
                "name,lat,lon,radius,actiontype1\nhome,-27.5,153,,\nno-fly,-27.501,153,9,\na,-27.502,153,,1\nb,0,0,,1"
            )
            .Spec.Patrol;
        Assert.Equal([-27.5, -27.502], patrol.Nodes.Select(node => node.Geo.LatitudeDeg));
        Assert.Single(patrol.Fence.Zones);
    }

    [Fact]
    public void Too_many_actions_are_refused()
    {
        var columns = string.Join(',', Enumerable.Range(1, 40).Select(number => $"actiontype{number}"));
        Assert.Contains("at most 30", Files.Refusal($"lat,lon,{columns}\n1,2"));
    }
}
