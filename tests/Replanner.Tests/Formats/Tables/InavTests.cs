using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Formats.Tables;

public class InavTests
{
    private const string Header = "no,wp,lat,lon,alt,p1,p2,p3,flag\n";

    [Fact]
    public void Each_action_becomes_its_command() =>
        Assert.Equal(
            [
                "1: 178 1,6,-1",
                "1: 16",
                "2: 195",
                "3: 16 20",
                "4: 197",
                "4: 115 135",
                "5: 178 1,-2,-1",
                "5: 16 0,0,0,135",
                "7: 177 1,2",
                "8: 21",
            ],
            TableFiles.Commands(
                Header
                    + """
                    1,WAYPOINT,54.1,-4.5,35,6,0,0,0
                    2,SET_POI,54.102,-4.502,0,0,0,0,0
                    3,POSHOLD_TIME,54.101,-4.5,35,20,6,0,0
                    4,SET_HEAD,0,0,0,135,0,0,0
                    5,WAYPOINT,54.102,-4.5,35,0,0,0,0
                    6,SET_HEAD,0,0,0,-1,0,0,0
                    7,JUMP,0,0,0,1,2,0,0
                    8,LAND,54.1,-4.501,20,0,0,0,165
                    """
            )
        );

    [Theory]
    [InlineData("wp,lat,lon,alt,p1\n1,54.1,-4.5,35,2.5\n4,0,0,0,1")]
    [InlineData("action;lat;lon;alt;parameter1\nWAYPOINT;54,1;-4,5;35;250\nRTH;;;;1")]
    [InlineData("wp,type,lat,lon,speed (km/h)\n1,waypoint,54.1,-4.5,9\n2,rtl,,,")]
    public void Its_kin_are_read_too(string text) =>
        Assert.Equal(["1: 178 1,2.5,-1", "1: 16", "2: 20"], TableFiles.Commands(text));

    [Fact]
    public void Only_waypoints_with_a_position_are_targets()
    {
        var mission = Files.Load(
            Header
                + """
                1,WAYPOINT,54.1,-4.5,35,0,0,0,0
                2,SET_POI,54.102,-4.502,0,0,0,0,0
                3,POSHOLD_TIME,54.101,-4.5,135,20,0,1,0
                4,WAYPOINT,0,0,35,0,0,0,0
                5,RTH,0,0,0,1,0,0,165
                """
        );
        Assert.Equal(
            [("wp1", 35.0, AltitudeFrame.Home, 0.0), ("wp3", 135, AltitudeFrame.SeaLevel, 20)],
            mission.Targets().Select(node => (node.Id, node.Geo.AltitudeM, node.Geo.AltitudeFrame, node.HoldSeconds))
        );
        mission.HasNote("line 5: not carried over: a position of 0,0");
    }

    [Theory]
    [InlineData(Header + "1,WAYPOINT,54.1,-4.5,35,0,0,2,0", "a user action")]
    [InlineData(Header + "1,WAYPOINT,54.1,-4.5,35,0,0,0,165\n1,WAYPOINT,54.2,-4.5,35", "a second mission")]
    [InlineData(Header + "1,WAYPOINT,54.1,-4.5,35\n2,WAYPOINT,54.2,-4.5,35,0,0,0,72", "wherever home is")]
    [InlineData(Header + "1,WAYPOINT,54.1,-4.5,35\n2,ORBIT,54.2,-4.5,35", "the action \"ORBIT\"")]
    [InlineData("lat,lon,action\n54.1,-4.5,drop parcel", "the action \"drop parcel\"")]
    [InlineData("command,lat,lon\n16,54.1,-4.5\n21,54.2,-4.5", "the command \"21\"")]
    public void What_would_change_the_flight_is_refused_unless_accepted(string text, string words)
    {
        Assert.Contains(words, Files.Refusal(text));
        var mission = Files.Load(TableFiles.Accepting, text);
        Assert.Single(mission.Targets());
        mission.HasNote(words);
    }

    [Fact]
    public void A_speed_in_centimetres_is_not_taken_for_metres() =>
        Assert.Contains("for cm/s", Files.Refusal(Header + "1,WAYPOINT,54.1,-4.5,35,500"));

    [Theory]
    [InlineData("wp,name,lat,lon,p1\n1,a,54.1,-4.5,0\n2,b,54.101,-4.5,0")]
    [InlineData("type,name,lat,lon\nland,a,54.1,-4.5\nwater,b,54.101,-4.5")]
    [InlineData("action,name,lat,lon\nwaypoint,a,54.1,-4.5\ninspect,b,54.101,-4.5")]
    public void A_table_of_places_is_not_taken_for_a_mission(string text) =>
        Assert.Equal(["a", "b"], Files.Load(text).Targets().Select(node => node.Id));
}
