using Replanner.Api;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Api;

public class FenceLimitTests
{
    private readonly Field _field = new();

    [Fact]
    public void Too_many_circles_are_refused_by_their_count_and_a_few_too_many_by_their_corners()
    {
        Assert.Contains("at most 5000 are possible", RefusalOf(Circles(1000)));
        Assert.Contains("has 1280 corners to fly around; at most 1000", RefusalOf(Circles(40)));
    }

    [Fact]
    public void Crossings_count_like_corners()
    {
        IEnumerable<Zone> Lattice(int bars) =>
            Enumerable
                .Range(1, bars)
                .SelectMany(i =>
                    new[] { _field.NoFly(50 * i, 20, 50 * i + 9, 9000), _field.NoFly(20, 50 * i, 9000, 50 * i + 9) }
                );

        // Each pair of bars crosses four times, and each bar has four corners.
        MissionDefinition.Read(MissionWith(Lattice(34)));
        Assert.Contains("corners and crossings", RefusalOf(Lattice(35)));
    }

    [Fact]
    public void Zones_far_outside_the_area_to_stay_in_do_not_count()
    {
        var area = _field.Polygon(exclusion: false, (-50, -50), (250, -50), (250, 250), (-50, 250));

        var graph = MissionDefinition.Read(MissionWith(Circles(1000).Append(area))).Patrol.Vehicles[0].Graph;

        Assert.Equal(4 * 32, graph.Paths!.Airspace!.CornerCount);
    }

    [Fact]
    public void In_flight_there_is_more_room_and_a_stored_mission_is_never_refused()
    {
        var spec = MissionWith([]);
        Change[] Adding(int circles) => [.. Circles(circles).Select(zone => new Change { AddZone = zone })];

        Assert.Equal(400, new SpecEditor(spec, Adding(400)).Spec.Patrol.Fence.Zones.Count);
        Assert.Contains(
            "at most 15000",
            Assert.Throws<InvalidInputException>(() => new SpecEditor(spec, Adding(500))).Message
        );
        Assert.Equal(
            500 * 32,
            MissionDefinition.Reread(MissionWith(Circles(500))).Patrol.Vehicles[0].Graph.Paths!.Airspace!.CornerCount
        );
    }

    private IEnumerable<Zone> Circles(int count) =>
        Enumerable
            .Range(0, count)
            .Select(i => new Zone
            {
                Exclusion = true,
                Centre = _field.At(100 + 100 * (i % 30), 100 + 100 * (i / 30)),
                RadiusM = 20,
            });

    private MissionSpec MissionWith(IEnumerable<Zone> zones)
    {
        var spec = _field.Mission((10, 10));
        spec.Patrol.Fence.Zones.Add(zones);
        return spec;
    }

    private string RefusalOf(IEnumerable<Zone> zones) =>
        Assert.Throws<InvalidInputException>(() => MissionDefinition.Read(MissionWith(zones))).Message;
}
