using Replanner.Api;
using Replanner.Missions.Simulation;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Planning;

public class FreeFlightTests
{
    private static readonly Field Field = new();

    public static TheoryData<string> Planners => Missions.FlightTests.Planners;

    [Theory]
    [InlineData(8)]
    [InlineData(179.999)]
    public void Every_hop_keeps_its_margin_from_a_no_fly_zone_and_pays_for_the_detour(double longitude)
    {
        var field = new Field(47, longitude);
        var spec = field.Mission((2000, 0), (1000, 0));
        spec.Patrol.Fence = new()
        {
            MarginM = 50,
            Zones =
            {
                new Zone
                {
                    Exclusion = true,
                    Centre = field.At(1000, 0),
                    RadiusM = 450,
                },
            },
        };
        var plan = PlanOf(spec);
        Assert.Equal(
            ("t2", "it is outside the fence, or too near it"),
            plan.LeftOut.Select(target => (target.NodeId, target.Reason)).Single()
        );

        // Two tangents and an arc round a circle of 500 m, there and back.
        Assert.InRange(plan.Routes[0].EnergyFlown, 45.1, 45.3);
        var track = plan.Routes[0]
            .Steps.SelectMany(step =>
                step.Via.Select(point => point.Geo).Append(spec.Patrol.Nodes.Single(node => node.Id == step.NodeId).Geo)
            )
            .Select(field.Offset)
            .ToList();
        foreach (var (from, to) in track.Zip(track.Skip(1)))
        {
            for (var percent = 0; percent <= 100; percent++)
            {
                var east = double.Lerp(from.East, to.East, percent / 100.0);
                var north = double.Lerp(from.North, to.North, percent / 100.0);
                Assert.True(double.Hypot(east - 1000, north) >= 499.9);
            }
        }
    }

    [Fact]
    public void The_reserve_pays_for_the_detour_to_the_charger()
    {
        var spec = Field.Mission((3500, 0));
        Assert.Empty(PlanOf(spec).LeftOut);
        spec.Patrol.Fence.Zones.Add(Field.Polygon(true, (1700, -2000), (1800, -2000), (1800, 2000), (1700, 2000)));
        Assert.Contains("a sortie to it needs 11", Assert.Single(PlanOf(spec).LeftOut).Reason);
    }

    [Fact]
    public void Inclusion_zones_intersect_unless_their_union_is_asked_for()
    {
        var spec = Field.Mission((900, 0));
        spec.Patrol.Fence.Zones.Add([
            Field.Polygon(false, (-100, -100), (500, -100), (500, 100), (-100, 100)),
            new Zone { Centre = Field.At(400, 0), RadiusM = 600 },
        ]);
        Assert.Single(PlanOf(spec).LeftOut);
        spec.Patrol.Fence.InclusionUnion = true;
        Assert.Empty(PlanOf(spec).LeftOut);
    }

    [Fact]
    public void A_vehicle_just_outside_a_concave_fence_has_a_way_back()
    {
        var spec = Field.Mission((900, 900));
        spec.Patrol.Fence.Zones.Add(
            Field.Polygon(false, (-100, -100), (1000, -100), (1000, 1000), (800, 1000), (800, 100), (-100, 100))
        );
        var way = spec.AtStart().Graph.Paths!.From(PatrolReader.ReadPosition(Field.At(790, 900)), 0)!;
        Assert.Equal(
            [(790, 900), (805, 900), (805, 95), (0, 0)],
            way.Select(point => ((int)Math.Round(point.East), (int)Math.Round(point.North)))
        );
    }

    [Fact]
    public void The_energy_model_counts_power_wind_climb_hover_take_off_and_landing()
    {
        var spec = Field.Mission((1000, 0));
        spec.Patrol.Wind = new() { SpeedMps = 5, FromDeg = 90 };
        spec.Patrol.Nodes[1].HoldSeconds = 60;
        spec.Patrol.Nodes[1].Geo.AltitudeM = 130;
        spec.Patrol.Vehicles[0].EnergyModel = new()
        {
            CruisePowerW = 360,
            CruiseSpeedMps = 10,
            ClimbWhPerM = 0.02,
            HoverPowerW = 420,
            TakeOffWh = 3,
            LandingWh = 1,
        };
        var route = PlanOf(spec).Routes[0];
        Assert.Equal(100 - (3 + 20 + 2 + 7), route.Steps[1].ExpectedEnergy, tolerance: 0.01);
        Assert.Equal(68 - (10 / 1.5 + 1), route.Steps[2].ExpectedEnergy, tolerance: 0.01);
        Assert.Equal(200 + 60 + 1000 / 15.0, route.DurationSeconds, tolerance: 0.1);
    }

    [Theory]
    [MemberData(nameof(Planners))]
    public void Each_line_is_flown_whole_with_the_camera_on_only_along_it(string planner)
    {
        var spec = Field.Mission((0, 100), (1500, 100), (0, 200), (1500, 200), (0, 300), (1500, 300));
        spec.Planner = planner;
        spec.Patrol.Tuning = new() { Generations = 5 };
        const uint SetCameraTriggerDistance = 206;
        var on = new NodeAction { Command = SetCameraTriggerDistance, Parameters = { [1] = 20 } };
        var off = new NodeAction { Command = SetCameraTriggerDistance };
        spec.Patrol.Legs.Add(
            Enumerable
                .Range(0, 3)
                .Select(i => new Leg
                {
                    NodeIds = { $"t{2 * i + 1}", $"t{2 * i + 2}" },
                    StartActions = { on },
                    EndActions = { off },
                })
        );
        var plan = PlanOf(spec);
        Assert.Equal(6, plan.Objective);
        foreach (var step in plan.Routes[0].Steps.Where(step => step.NodeId != "home"))
        {
            var entry = Assert.Single(step.Via);
            Assert.Contains(spec.Patrol.Legs, leg =>
                leg.NodeIds.Order().SequenceEqual(new[] { entry.NodeId, step.NodeId }.Order())
            );
        }

        // A line that a planner flies again is flown with the camera off.
        Assert.Equal(
            [on, on, on],
            plan.Routes[0].Steps.SelectMany(step => step.Via).SelectMany(entry => entry.Actions)
        );

        // Back and forth, though all three were drawn eastwards.
        Assert.True(planner != "lookahead" || plan.Routes[0].EnergyFlown < 64, $"{plan.Routes[0].EnergyFlown}");
        Assert.False(FlightRecord.Fly(MissionDefinition.Read(spec).Patrol, new SeededWorld(1)).Lost);
    }

    [Theory]
    [InlineData("lookahead")]
    [InlineData("max-budget")]
    public void Keeping_the_order_only_puts_in_recharge_stops(string planner)
    {
        var spec = Field.Mission((2000, 100), (-2000, 300), (2100, 500), (-2100, 800), (2200, 1200));
        spec.Planner = planner;
        spec.Patrol.KeepOrder = true;
        var steps = PlanOf(spec).Routes[0].Steps;
        Assert.Equal(["t1", "t2", "t3", "t4", "t5"], steps.Select(step => step.NodeId).Where(id => id != "home"));
        Assert.Contains(steps, step => step.HasRechargedEnergy);
    }

    private static Plan PlanOf(MissionSpec spec) => MissionDefinition.Read(spec.Clone()).PlanAhead();
}
