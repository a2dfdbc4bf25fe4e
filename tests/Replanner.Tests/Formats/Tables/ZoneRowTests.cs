using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Tests.Support;

namespace Replanner.Tests.Formats.Tables;

public class ZoneRowTests
{
    private const string Route = "name,lat,lon,alt\nhome,43.6,1.4,0\nspire,43.603,1.403,50";

    [Theory]
    [InlineData("name,lat,lon,radius", "no-fly hoist", "25", true)]
    [InlineData("name,lat,lon,Radius (km)", "Obstacle 4", "0.025", true)]
    [InlineData("name,lat,lon,diameter", "PROHIBITED yard", "50 m", true)]
    [InlineData("id,name,lat,lon,radius", "7,NFZ_school", "25", true)]
    [InlineData("name,role,lat,lon,radius_m", "hoist,obstacle", "25", true)]
    [InlineData("name,type,lat,lon,radius", "hoist,keep out", "25", true)]
    [InlineData("name,lat,lon,no_fly_radius", "hoist", "25", true)]
    [InlineData("name,lat,lon,radius", "Outer fence 2", "25", false)]
    [InlineData("name,role,lat,lon,radius", "field,geofence", "25", false)]
    public void A_row_with_a_radius_that_says_what_it_is_is_a_circle(
        string header,
        string label,
        string size,
        bool isExclusion
    )
    {
        var mission = Files.Load(Route, $"{header}\n{label},43.601,1.401,{size}");
        var zone = Assert.Single(mission.Spec.Patrol.Fence.Zones);
        Assert.Equal((isExclusion, 43.601, 25), (zone.Exclusion, zone.Centre.LatitudeDeg, zone.RadiusM));
        Assert.Equal("spire", Assert.Single(mission.Targets()).Id);
        mission.HasNote("a circle of radius 25 m");
    }

    [Fact]
    public void A_polygon_in_WKT_is_a_zone()
    {
        const string Table =
            "WKT,name\n\"POLYGON ((1.401 43.601,1.402 43.601,1.402 43.602,1.401 43.601))\",no-fly shed";
        var zone = Assert.Single(Files.Load(Route, Table).Spec.Patrol.Fence.Zones);
        Assert.Equal((true, 3), (zone.Exclusion, zone.Polygon.Count));
        Assert.Contains("this is an area", Files.Refusal(Route, Table.Replace("no-fly ", "")));
    }

    [Theory]
    [InlineData("name,lat,lon\nno-fly hoist,43.601,1.401")]
    [InlineData("name,lat,lon,radius\nno-fly hoist,43.601,1.401,0")]
    [InlineData("name,lat,lon,restriction\nhoist,43.601,1.401,PROHIBITED")]
    [InlineData("role,lat,lon\nobstacle,43.601,1.401")]
    public void A_zone_with_no_size_is_never_a_target(string text)
    {
        Assert.Contains("give it a radius", Files.Refusal(Route, text));
        Assert.Equal("spire", Assert.Single(Files.Load(TableFiles.Accepting, Route, text).Targets()).Id);
    }

    [Theory]
    [InlineData("name,lat,lon,radius\nhoist,43.601,1.401,25")]
    [InlineData("name,lat,lon,height,radius\npoplar,43.601,1.401,18,4")]
    [InlineData("name,lat,lon,alt,radius\nsilo,43.602,1.401,40,\nhoist,43.601,1.401,40,25")]
    [InlineData("name,lat,lon,alt,radius\nairfield,43.601,1.401,120,1500")]
    public void A_radius_that_is_not_explained_is_refused_unless_accepted(string text)
    {
        Assert.Contains("does not say what it is", Files.Refusal(Route, text));
        Files.Load(TableFiles.Accepting, Route, text).HasNote("are targets, and are flown to");
    }

    [Theory]
    [InlineData("name,lat,lon,alt,radius\nfence post,43.601,1.401,30,2\nb,43.602,1.401,30,2", "an acceptance radius")]
    [InlineData("name,lat,lon,radius\nWP1,43.601,1.401,5\nWP2,43.602,1.401,5", "an acceptance radius")]
    [InlineData("lat,lon,Acceptance radius\n43.601,1.401,90\n43.602,1.401,90", "over: Acceptance radius")]
    [InlineData("role,lat,lon,radius\ntarget,43.601,1.401,90\ntarget,43.602,1.401,", "over: radius")]
    [InlineData("name,lat,lon\nobstacle 1,43.601,1.401\nnorth fence,43.602,1.401", "line 2: read as a target")]
    public void A_target_stays_one_and_what_was_done_is_said(string text, string words)
    {
        var mission = Files.Load(text);
        Assert.Equal(2, mission.Targets().Count);
        Assert.Null(mission.Spec.Patrol.Fence);
        mission.HasNote(words);
    }

    [Fact]
    public void An_assignments_table_may_hold_circles()
    {
        var draft = new MissionDraft(new ImportOptions());
        var files = new AssignmentFiles(draft.Notes, draft);
        files.AddTable(new SourceFile("sites", "id,lat,lon,radius\nlock,43.6,1.4,\nno-fly hoist,43.601,1.401,100 ft"));
        Assert.Equal("lock", Assert.Single(files.Assemble().Sites).Id);
        Assert.Equal(1, draft.Areas.Count);
    }
}
