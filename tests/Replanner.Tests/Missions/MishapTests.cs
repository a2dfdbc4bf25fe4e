using Replanner.Missions;
using Replanner.Tests.Support;
using Replanner.V1;
using Outcome = Replanner.V1.Outcome;

namespace Replanner.Tests.Missions;

/// <summary>What one vehicle's trouble means for a mission, of each kind.</summary>
public class MishapTests
{
    private static MissionSpec Sites(string windows = "", string more = "") =>
        Specs.Parse(
            $$$"""
            {"assignment": {"sensorRadiusM": 10,
             "bases": [{"id": "home", "geo": {"latitudeDeg": 47, "longitudeDeg": 8}}],
             "sites": [{"id": "a", "geo": {"latitudeDeg": 47.005, "longitudeDeg": 8},
                        "dwellSeconds": 30, "windows": [{{{windows}}}]}{{{more}}}],
             "vehicles": [{"id": "v1", "base": "home", "rangeKm": 4, "speedMps": 10,
                           "fixedCost": 5, "costPerKm": 1}]}}
            """
        );

    private static MissionSpec Ridge(double atBase = 1) =>
        Specs.Parse(
            $$$"""
            {"recon": {"base": "camp", "vehicles": [{"id": "v1"}],
             "nodes": [{"id": "camp", "transmitSuccess": {{{atBase}}}},
                       {"id": "ridge", "information": 5, "transmitSuccess": 0.5}],
             "edges": [{"from": "camp", "to": "ridge", "survival": 0.99, "bothWays": true}]}}
            """
        );

    private static void Block(Rehearsal flight, int vehicle = 0) =>
        flight.Apply(new MissionInput.Blocked(vehicle, flight.State.Vehicles[vehicle].Current.Id));

    [Fact]
    public void A_plan_that_was_made_before_another_vehicle_found_its_hop_shut_is_made_again()
    {
        var spec = new MissionSpec(Patrols.Spec("s-a:10 a-t:10 a-u:10 s-b:20 b-t:20 b-u:20 t* u*"))
        {
            Planner = "max-budget",
        };
        spec.Patrol.Vehicles.Add(new PatrolVehicle(spec.Patrol.Vehicles[0]) { Id = "v2" });
        using var flight = new Rehearsal(spec);
        var plans = flight
            .State.PendingRequests.Select(request => request.Solve(Replanner.Planning.Deadline.None))
            .ToList();
        flight.Apply(plans[0]);
        Block(flight);
        flight.Apply(plans[1]);
        Assert.Equal(2, flight.Run().Status.VisitedNodeIds.Count);
    }

    [Theory]
    [InlineData("max-budget")]
    [InlineData("min-hops")]
    [InlineData("lookahead")]
    public void A_target_that_a_small_battery_cannot_reach_is_left_to_a_large_one_and_given_up_only_when_that_is_lost(
        string planner
    )
    {
        var spec = new MissionSpec(new Field().Mission((3000, 0))) { Planner = planner };
        spec.Patrol.Vehicles.Insert(0, new PatrolVehicle(spec.Patrol.Vehicles[0]) { Id = "small", Capacity = 40 });
        Assert.Equal(1, spec.Planned(planner).Objective);
        for (var seed = 0; seed < 4; seed++)
        {
            using var flight = new Rehearsal(spec, seed);
            Assert.Equal(Outcome.Completed, flight.Run().Status.Outcome);
            Assert.Single(flight.Status.VisitedNodeIds);

            using var bereft = new Rehearsal(spec, seed);
            bereft.Run(seed).Apply(new MissionInput.Lost(1));
            Assert.NotEqual(Outcome.Unspecified, bereft.Run().Status.Outcome);
        }
    }

    [Fact]
    public void An_orbit_that_was_taken_back_and_flown_all_the_same_watches_nothing_and_leads_straight_home()
    {
        using var flight = new Rehearsal(Sites("""{"openSeconds": 1000, "closeSeconds": 1100}""")).Run(1);
        var old = flight.State.Vehicles[0].Current.Id;
        flight.Change("""{"setWindows": {"siteId": "a", "windows": [{"openSeconds": 5000, "closeSeconds": 5100}]}}""");
        flight.Run(1).Now = 1060;
        flight.Apply(new MissionInput.Arrived(0, old, "a", 0));
        Assert.Equal(1060, flight.Run(1).Status.Vehicles[0].Route[^1].Orbit.DepartSeconds);
        Assert.Equal(Outcome.DeadEnd, flight.Run().Status.Outcome);
        Assert.Empty(flight.Status.VisitedNodeIds);
    }

    [Theory]
    [InlineData(300, Outcome.Completed, 1)]
    [InlineData(2000, Outcome.DeadEnd, 0)]
    public void A_late_orbit_counts_only_if_it_is_still_in_the_window(double arrival, Outcome outcome, int watched)
    {
        using var flight = new Rehearsal(Sites("""{"closeSeconds": 400}""")).Run(1);
        flight.Now = arrival;
        Assert.Equal(outcome, flight.Run().Status.Outcome);
        Assert.Equal(watched, flight.Status.VisitedNodeIds.Count);
    }

    [Fact]
    public void A_sortie_whose_way_home_is_blocked_returns_over_another_site()
    {
        using var flight = new Rehearsal(
            Sites(more: """, {"id": "b", "geo": {"latitudeDeg": 47.005, "longitudeDeg": 8.005}}""")
        ).Run(3);
        Block(flight);
        Assert.Equal(Outcome.Completed, flight.Run().Status.Outcome);
        Assert.Equal("home", flight.ArrivalsOf("v1").Last());
        Assert.Equal(4, flight.ArrivalsOf("v1").Count());
    }

    [Fact]
    public void A_stranded_vehicle_decides_the_outcome_though_a_spare_finishes_after_it()
    {
        var spec = Sites();
        spec.Assignment.Vehicles.Add(
            new AssignmentVehicle(spec.Assignment.Vehicles[0]) { Id = "spare", FixedCost = 50 }
        );
        using var flight = new Rehearsal(spec).Run(2);
        Block(flight);
        Assert.Equal(Outcome.Stranded, flight.Run().Status.Outcome);
    }

    [Fact]
    public void An_option_passes_over_only_the_site_that_is_shut()
    {
        var spec = Specs.Parse(
            """
            {"assignment": {"sites": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
             "options": [{"id": "all", "cost": 1, "siteIds": ["a", "b", "c"]}]}}
            """
        );
        using var flight = new Rehearsal(spec).Run(2);
        Block(flight);
        Assert.Equal(["a", "c"], flight.Run().ArrivalsOf("all"));
    }

    [Fact]
    public void A_coverage_vehicle_that_is_done_early_takes_over_from_one_that_is_lost()
    {
        static bool TakesOver(int seed)
        {
            var spec = Specs.Parse(
                $$$"""
                {"seed": {{{seed}}}, "coverage": {"width": 6, "height": 6,
                 "vehicles": [{"id": "v1", "battery": 36}, {"id": "v2", "battery": 36}]}}
                """
            );
            using var flight = new Rehearsal(spec);
            flight.Silent.Add(1);
            var alone = flight.Run().Status.VisitedNodeIds.Count;
            flight.Apply(new MissionInput.Lost(1));
            return flight.Run().Status.VisitedNodeIds.Count > alone;
        }

        // With some seeds its own track is in the way.
        Assert.Contains(Enumerable.Range(0, 8), TakesOver);
    }

    [Fact]
    public void A_scout_that_is_cut_off_by_a_change_sends_what_it_carries()
    {
        using var flight = new Rehearsal(Ridge()).Run(1);
        flight.Change("""{"setSurvival": {"from": "ridge", "to": "camp", "survival": 0}}""");
        Assert.Equal(Outcome.Stranded, flight.Run().Status.Outcome);
        Assert.Equal(5, flight.Status.Reward);
    }

    [Fact]
    public void A_scout_that_is_called_back_does_not_send_where_that_is_sure_to_fail()
    {
        using var flight = new Rehearsal(Ridge(atBase: 0)).Run(1);
        flight.Apply(new MissionInput.Cancel());
        Assert.Equal(Outcome.Cancelled, flight.Run().Status.Outcome);
        Assert.DoesNotContain(flight.Events, e => e.VehicleTransmitted is not null);
    }
}
