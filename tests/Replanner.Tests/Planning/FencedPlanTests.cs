using System.Collections.Immutable;
using Replanner.Api;
using Replanner.Formats.Export;
using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.FencedMissions;
using Step = Replanner.Planning.Fleet.Step;

namespace Replanner.Tests.Planning;

/// <summary>Plans within a fence of discs and within batteries.</summary>
public class FencedPlanTests
{
    private const string Fenced = "it is outside the fence, or too near it";

    public static TheoryData<string> Kinds => ["search", "coverage", "recon", "assignment", "options"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_planner_keeps_out_of_the_zones_and_passes_the_check(string kind)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var mission = RandomMission(kind, seed);
            mission.AddRandomZones(new Random(seed));
            var plans = mission.Problem().Planners.Select(mission.Plan).ToList();
            foreach (var plan in plans)
            {
                Assert.Empty(MissionPlanner.Check(mission.Spec, plan).Violations);
                var steps = plan.Routes.SelectMany(route => route.Steps);
                Assert.DoesNotContain(steps, step => mission.IsInZone(step.NodeId));

                // An assignment's objective is a cost, and is bounded only among plans that watch as many sites.
                if (mission.Spec.Assignment is null)
                {
                    Assert.All(plans.Where(other => other.HasBound), other =>
                        Assert.True(plan.Objective <= other.Bound + 1e-9)
                    );
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_repair_leads_a_vehicle_out_of_a_zone_and_enters_no_closed_node_after_that(string kind)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var mission = RandomMission(kind, seed);
            var before = mission.Problem();
            var earlier = before.Plan(before.Planners[0], before.AtStart(0), Soon()).Routes;
            ImmutableArray<Track> tracks = [.. earlier.Select(HalfFlown)];
            var covered = tracks.MaxBy(track => track.Fixed)!;
            mission.AddZone(mission.Points[before.NodeId(covered.Node)], radius: 60 + 50 * seed);

            var problem = mission.Problem();
            var givenUp = problem.NodeCount - 1;
            var situation = new FleetSituation(tracks, [], 0) { IsFirst = false, GivenUp = [givenUp] };
            bool IsClosed(Step step) => step.Node == givenUp || mission.IsInZone(problem.NodeId(step.Node));
            foreach (var planner in problem.Planners)
            {
                var routes = problem.Plan(planner, situation, Soon()).Routes;
                foreach (var (vehicle, track) in tracks.Index())
                {
                    var route = routes[vehicle];
                    Assert.Equal(track.Past.Select(step => step.Node), route[..track.Fixed].Select(step => step.Node));
                    var ahead = route.Skip(track.Fixed);
                    Assert.DoesNotContain(kind is "search" or "coverage" ? ahead.SkipWhile(IsClosed) : ahead, IsClosed);
                    if (problem.StartOf(vehicle) is { } station && !IsClosed(new Step(station)))
                        Assert.Equal(station, route[^1].Node);
                    if (kind == "coverage")
                        Assert.True(problem.OpenEnds.Contains(route[^1].Node) && !IsClosed(route[^1]));
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void With_every_node_closed_nobody_is_sent_anywhere(string kind)
    {
        var mission = RandomMission(kind, seed: 1);
        var before = mission.Problem();
        var earlier = before.Plan(before.Planners[0], before.AtStart(0), Soon()).Routes;
        var inFlight = new FleetSituation([.. earlier.Select(HalfFlown)], [], 0) { IsFirst = false };
        mission.AddZone(new Point(0, 0), radius: 5000);

        var problem = mission.Problem();
        foreach (var planner in problem.Planners)
        {
            MissionPlanner.Check(mission.Spec, mission.Plan(planner));
            foreach (var situation in new[] { problem.AtStart(0), inFlight })
            {
                var routes = problem.Plan(planner, situation, Soon()).Routes;
                Assert.Equal(situation.Tracks.Select(track => track.Fixed), routes.Select(route => route.Length));
            }
        }
    }

    [Theory]
    [InlineData("search")]
    [InlineData("coverage")]
    [InlineData("recon")]
    [InlineData("assignment")]
    public void The_check_names_a_step_in_a_zone(string kind)
    {
        var mission = RandomMission(kind, seed: 0);
        var plan = mission.Plan("auto");
        var node = plan.Routes.MaxBy(route => route.Steps.Count)!.Steps[1].NodeId;
        mission.AddZone(mission.Points[node], radius: 20);
        Assert.Contains(MissionPlanner.Check(mission.Spec, plan).Violations, violation =>
            violation.EndsWith($"has a step at {node}, though {Fenced}", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("recon")]
    [InlineData("assignment")]
    [InlineData("options")]
    public void A_target_in_a_zone_is_left_out_for_that_reason(string kind)
    {
        var mission = RandomMission(kind, seed: 0);
        if (kind == "assignment")
            mission.Spec.Assignment.SensorRadiusM = 0;
        mission.AddZone(mission.Points["n3"], radius: 20);
        Assert.Contains(new LeftOut { NodeId = "n3", Reason = Fenced }, mission.Plan("auto").LeftOut);
    }

    [Fact]
    public void A_vehicle_beyond_a_band_comes_home_through_the_fewest_closed_cells()
    {
        var mission = GridMission("search", width: 7, height: 1, new Random(0));
        mission.AddZone(mission.Points["3,0"], radius: 20);
        var problem = mission.Problem();
        Assert.Equal([4, 3, 2, 1, 0], problem.WayHome(0, 5, problem.AtStart(0))!.Select(step => step.Node));
    }

    [Fact]
    public void Cells_that_the_fence_cuts_off_are_closed_though_they_are_neighbours()
    {
        var mission = GridMission("search", width: 4, height: 1, new Random(0));
        mission.Fence.InclusionUnion = true;
        mission.Fence.Zones.Add(new Zone { Centre = new Point(100, -50).Geo, RadiusM = 90 });
        mission.Fence.Zones.Add(new Zone { Centre = new Point(300, -50).Geo, RadiusM = 90 });
        var steps = mission.Plan("exact").Routes.SelectMany(route => route.Steps);
        Assert.Equal(["0,0", "1,0"], steps.Select(step => step.NodeId).Distinct().Order());
    }

    [Fact]
    public void A_million_cells_are_closed_by_the_zones_and_the_battery_as_each_would_be_by_itself()
    {
        const int Side = 1000;
        var spec = GridMission("search", width: 1, height: 1, new Random(0)).Spec;
        spec.Search.Width = Side;
        spec.Search.Height = Side;
        spec.Search.Ground.CellSizeM = 10;
        spec.Search.Probabilities.Clear();
        spec.Search.HotSpots = new HotSpots { Count = 1, Spread = 100 };
        spec.Search.Safety = new Safety { Reserve = 10 };
        var zone = new Point(3000, -3000);
        spec.Search.Fence.Zones.Add(
            new Zone
            {
                Exclusion = true,
                Centre = zone.Geo,
                RadiusM = 1000,
            }
        );
        foreach (var vehicle in spec.Search.Vehicles)
        {
            // 200 Wh at 12.5 Wh a km are 8 km each way.
            vehicle.Capacity = 215;
            vehicle.EnergyModel = new EnergyModel
            {
                WhPerKm = 10,
                Uncertainty = 0.25,
                TakeOffWh = 3,
                LandingWh = 2,
            };
        }

        var closed = spec.Read().Problem!.Closed;
        var station = new Point(5, -5);
        for (var cell = 0; cell < Side * Side; cell += 7)
        {
            var point = new Point(cell % Side * 10 + 5, -(cell / Side * 10 + 5));
            var fromZone = point.MetresTo(zone) - 1000 - MarginMetres;
            var spare = 8000 - WayRound(station, point, zone, 1000 + MarginMetres);
            var isTooCloseToCall = Math.Abs(fromZone) < 12 || Math.Abs(spare) < 12;
            if (!isTooCloseToCall && closed.Contains(cell) != (fromZone < 0 || spare < 0))
                Assert.Fail($"cell {cell}: {closed.ReasonFor(cell)}");
        }
    }

    [Fact]
    public void An_assignment_takes_the_time_to_fly_round_a_zone_and_the_check_requires_it()
    {
        var site = new Point(2000, 0);
        var mission = Assignment([site]);
        var straight = mission.Plan("auto");
        mission.AddZone(new Point(1000, 0), radius: 500);

        var orbit = mission.Spec.Planned().Routes[0].Steps[1].Orbit;
        var metres = WayRound(new Point(0, 0), site, new Point(1000, 0), 500 + MarginMetres);
        Assert.InRange((orbit.ArriveSeconds - orbit.DepartSeconds) * SpeedMps, metres, metres * 1.01);
        Assert.Contains(MissionPlanner.Check(mission.Spec, straight).Violations, violation =>
            violation.Contains("cannot keep its times", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_site_in_a_zone_is_watched_from_an_open_one()
    {
        var mission = Assignment([new Point(1000, 0), new Point(1100, 0)]);
        mission.AddZone(mission.Points["n1"], radius: 30);
        var step = Assert.Single(mission.Spec.Planned().Routes).Steps[1];
        Assert.Equal("n2", step.NodeId);
        Assert.Equal(["n1", "n2"], step.Orbit.Watches.Select(watch => watch.SiteId).Order());
    }

    [Fact]
    public void A_battery_limits_a_sortie_and_is_named_as_the_reason()
    {
        // 36 Wh at 360 W last 360 s, and a site takes 60 s besides the flight.
        var mission = Assignment([new Point(1400, 0), new Point(0, 1600), new Point(-1900, 0)]);
        foreach (var vehicle in mission.Spec.Assignment.Vehicles)
        {
            vehicle.Capacity = 36;
            vehicle.EnergyModel = new EnergyModel { WhPerKm = 10 };
        }

        var leftOut = mission.Spec.Planned().LeftOut;
        Assert.Equal(["n2", "n3"], leftOut.Select(site => site.NodeId));
        Assert.All(leftOut, site => Assert.Contains("battery", site.Reason, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("search", "_1_1")]
    [InlineData("recon", "x_0_3_")]
    public void The_exported_program_cannot_enter_a_closed_node(string kind, string variable)
    {
        var mission = RandomMission(kind, seed: 0);
        mission.Spec.Recon?.Vehicles.RemoveAt(1);
        var pattern = kind == "search" ? $@"x_\d+_\d+{variable}\b" : variable;
        Assert.Matches(pattern, PlanFiles.Program(mission.Spec.Read()));
        mission.AddZone(mission.Points[kind == "search" ? "1,1" : "n3"], radius: 20);
        Assert.DoesNotMatch(pattern, PlanFiles.Program(mission.Spec.Read()));
    }

    /// <summary>A deadline that passes after its clock has been read so often, on any machine.</summary>
    private static Deadline Soon()
    {
        var reads = 0;
        return new Deadline(() => reads++ / 200.0);
    }

    private static Track HalfFlown(ImmutableArray<Step> route)
    {
        var done = (route.Length + 1) / 2;
        return new Track(route, done, done);
    }

    /// <summary>The length of the shortest way between two points that keeps out of a disc.</summary>
    private static double WayRound(Point from, Point to, Point centre, double radius)
    {
        var a = from.MetresTo(centre);
        var b = to.MetresTo(centre);
        var straight = from.MetresTo(to);
        var angle = Math.Acos(Math.Clamp((a * a + b * b - straight * straight) / (2 * a * b), -1, 1));
        var arc = angle - Math.Acos(radius / a) - Math.Acos(radius / b);
        if (arc > 0)
            return Math.Sqrt(a * a - radius * radius) + radius * arc + Math.Sqrt(b * b - radius * radius);
        return straight;
    }
}
