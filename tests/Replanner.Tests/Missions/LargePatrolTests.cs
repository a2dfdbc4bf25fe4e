using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Tests.Support;

namespace Replanner.Tests.Missions;

/// <summary>Patrols that are too large for one search. Their times are in the benchmarks.</summary>
public class LargePatrolTests
{
    private static readonly Deadline Passed = new(() => 1);

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_plan_in_several_windows_visits_every_allowed_target_and_passes_the_checker(int vehicles)
    {
        var field = new ScatteredField(1, targets: 3200).WithSites(depots: 2).WithZones(6, mostMetres: 100);
        var definition = MissionDefinition.Read(field.WithVehicles(vehicles).Spec);

        var plan = PlanWriter.Write(PatrolPlan.For(definition.Patrol, Deadline.None), definition);

        Assert.Empty(definition.Check(plan).Violations);
        Assert.All(plan.LeftOut, target => Assert.Equal(LeftOut.OutsideFence, target.Reason));
        Assert.Equal(3198, plan.Objective + plan.LeftOut.Count);

        // A tour of n random points is about 0.71 times the root of n times the area: 80 km, or 800 Wh.
        Assert.InRange(plan.Routes.Sum(route => route.EnergyFlown), 700, 1700);
    }

    [Fact]
    public void What_a_small_battery_cannot_reach_of_its_share_is_planned_for_a_larger_one()
    {
        var field = new ScatteredField(8, targets: 3100).WithVehicles(2);
        field.Patrol.Vehicles[1].Capacity = 20;

        var plan = PatrolPlan.For(MissionDefinition.Read(field.Spec).Patrol, Deadline.None);

        Assert.Equal(3100, plan.Reward);
    }

    [Fact]
    public void A_fleet_on_both_sides_of_a_long_wall_is_given_the_targets_of_its_own_side()
    {
        var field = new ScatteredField(9, targets: 60).WithVehicles(4);
        var beyond = new V1.Node
        {
            Id = "beyond",
            Geo = new Field().At(1050, 1000),
            Recharge = new() { Mean = 100 },
        };
        field.Patrol.Nodes.Add(beyond);
        field.Patrol.Vehicles[3].Start = beyond.Id;
        field.Patrol.Fence.Zones.Add(new Field().NoFly(999, -6000, 1001, 8000));

        var flight = FlightRecord.Fly(MissionDefinition.Read(field.Spec).Patrol, new SeededWorld(1));

        Assert.Equal(60, flight.Reward);
    }

    [Fact]
    public void The_authors_order_is_kept_from_one_window_to_the_next()
    {
        var field = new ScatteredField(2, targets: 2300);
        field.Patrol.KeepOrder = true;

        var plan = PatrolPlan.For(MissionDefinition.Read(field.Spec).Patrol, Deadline.None);

        Assert.Equal(Enumerable.Range(1, 2300), plan.Routes[0].Select(step => step.Node).Where(node => node > 0));
    }

    [Theory]
    [InlineData(1500)]
    [InlineData(5000)]
    public void With_no_time_at_all_there_is_still_a_safe_route_and_it_does_not_claim_to_be_all(int targets)
    {
        var definition = MissionDefinition.Read(new ScatteredField(3, targets).WithZones(6, mostMetres: 100).Spec);

        var plan = PlanWriter.Write(PatrolPlan.For(definition.Patrol, Passed), definition);

        Assert.Empty(definition.Check(plan).Violations);
        Assert.Equal(V1.PlanQuality.OutOfTime, plan.Quality);
        Assert.InRange(plan.Objective, 100, 300);
        Assert.Contains(plan.LeftOut, target => target.Reason == PatrolPlan.TimeLimitPassed);
    }

    [Fact]
    public void A_flight_goes_on_from_window_to_window_until_every_target_is_visited()
    {
        var mission = MissionDefinition.Read(new ScatteredField(4, targets: 2100).Spec).Patrol;

        var flight = FlightRecord.Fly(mission, new SeededWorld(1));

        Assert.False(flight.Lost);
        Assert.Equal(2100, flight.Reward);
    }

    [Fact]
    public void No_step_of_a_learning_flight_allocates_more_than_a_little_for_each_node()
    {
        const int Nodes = 20_000;
        var field = new ScatteredField(5, Nodes).WithZones(40, mostMetres: 60);
        field.Patrol.Vehicles[0].EnergyModel.SharedUncertainty = 0.3;
        var mission = MissionDefinition.Read(field.Spec).Patrol;
        var battery = new SimulatedBattery(mission.Vehicles[0].Graph, new SeededWorld(1), new Reality { Drain = 1.25 });

        // What a search allocates, and the mission's start, are not under way in a step of the flight.
        var before = 0L;
        MissionInput.Planned Solve(PlanRequest request)
        {
            var plan = request.Solve(Passed);
            before = GC.GetAllocatedBytesForCurrentThread();
            return plan;
        }
        var most = 0L;
        var hasLearned = false;
        foreach (var turn in Flight.Turns(mission, battery, Solve).Skip(1).Take(300))
        {
            most = Math.Max(most, GC.GetAllocatedBytesForCurrentThread() - before);
            hasLearned |= ((PatrolMission)turn.State.Kind).Vehicles[0].Graph.Correction.Factor > 1.1;
            before = GC.GetAllocatedBytesForCurrentThread();
        }

        Assert.True(hasLearned);
        Assert.InRange(most, 1, 100 * Nodes);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(100)]
    public void With_no_time_to_share_out_each_vehicle_still_gets_its_part(int vehicles)
    {
        var mission = MissionDefinition.Read(new ScatteredField(6, targets: 600).WithVehicles(vehicles).Spec).Patrol;
        var request = Assert.Single(MissionLoop.Step(MissionState.Of(mission), new MissionInput.Start()).PlanRequests);

        var shares = ((SharesPlanned)request.Solve(Passed)).Shares.Values;

        Assert.Equal(Enumerable.Range(1, 600), shares.SelectMany(share => share).Order());
        Assert.All(shares, share => Assert.Equal(600 / vehicles, share.Length));
    }

    [Fact]
    public void An_ant_colony_of_any_size_stops_at_the_deadline()
    {
        var problem = new ScatteredField(7, targets: 40).Problem with { Tuning = new Tuning(10_000, 1_000_000) };
        var looks = 0;

        var route = PatrolPlanners.Named("ant-colony").Plan(problem.AtStart(), new Deadline(() => ++looks));

        Assert.NotNull(route);
        Assert.InRange(looks, 2, 3);
    }
}
