using Replanner.Missions;
using Replanner.Tests.Support;
using Replanner.V1;
using MissionPhase = Replanner.Missions.MissionPhase;
using Outcome = Replanner.V1.Outcome;

namespace Replanner.Tests.Missions;

public class GridFlightTests
{
    private const int SearchSide = 8;

    private static MissionSpec Search(bool strict = false)
    {
        var spec = Specs.Parse(
            $$$"""
            {"search": {"width": {{{SearchSide}}}, "height": {{{SearchSide}}}, "horizon": 14,
             "hotSpots": {"count": 2, "spread": 2, "seed": 3},
             "vehicles": [{"id": "a", "station": "3,3"}, {"id": "b", "station": "3,3"}, {"id": "c", "station": "0,0"}]}}
            """
        );
        spec.Search.Strict = strict;
        return spec;
    }

    private static MissionSpec Coverage =>
        Specs.Parse(
            """
            {"coverage": {"width": 7, "height": 7, "sensors": [{"x": 1, "y": 1, "radius": 1}],
             "vehicles": [{"id": "a", "battery": 12}, {"id": "b", "battery": 12}]}}
            """
        );

    private static string SearchCellId(int cell) => $"{cell % SearchSide},{cell / SearchSide}";

    [Theory]
    [InlineData("auto")]
    [InlineData("dijkstra")]
    public void A_search_is_flown_as_planned_and_no_two_vehicles_are_ever_sent_to_one_cell(string planner)
    {
        var spec = Search();
        spec.Planner = planner;
        spec.Search.Width = 12;
        spec.Search.Height = 2;
        spec.Search.Vehicles[0].Station = "0,0";
        spec.Search.Vehicles[1].Station = "0,0";
        for (var seed = 0; seed < 4; seed++)
        {
            using var flight = new Rehearsal(spec, seed);
            flight.Run(each: () =>
            {
                const int Station = 0;
                var goals = flight.State.Vehicles.Select(vehicle => vehicle.Current.Node);
                Assert.Distinct(goals.Where(cell => cell != Station));
            });
            Assert.Equal(Outcome.Completed, flight.Status.Outcome);
            Assert.Equal(flight.Status.Objective, flight.Status.Reward, 1e-9);
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("vns")]
    [InlineData("dijkstra")]
    public void A_new_map_keeps_the_searched_cells_and_draws_the_vehicles_to_its_hot_spot(string planner)
    {
        using var flight = new Rehearsal(new MissionSpec(Search(strict: true)) { Planner = planner }).Run(7);
        var before = flight.Status.VisitedNodeIds;
        int[] nearStation = [28, 29, 30, 34, 35, 36, 37, 38];
        var hotSpot = nearStation.First(cell => !before.Contains(SearchCellId(cell)));
        var map = new int[SearchSide * SearchSide];
        map[hotSpot] = 1;
        flight.Change($$$"""{"setMap": {"probabilities": [{{{string.Join(',', map)}}}]}}""");
        flight.Run();

        Assert.Empty(flight.Violations());
        Assert.Subset(flight.Status.VisitedNodeIds.ToHashSet(), before.ToHashSet());
        Assert.Equal(1, flight.Status.Reward);
    }

    [Fact]
    public void When_one_is_lost_the_others_take_its_best_cells()
    {
        using var replanned = new Rehearsal(Search()).Run(1);
        using var undisturbed = new Rehearsal(Search()).Run();
        var map = ((Replanner.Planning.Search.SearchProblem)replanned.Definition.Problem!).Probabilities;
        var cellsOfOthers = undisturbed.ArrivalsOf("b").Union(undisturbed.ArrivalsOf("c")).Except(["3,3", "0,0"]);
        var rewardWithoutReplan = cellsOfOthers.Sum(id => map[replanned.Definition.FindNode(id)]);
        replanned.Apply(new MissionInput.Lost(0));

        Assert.True(replanned.Run().Status.Reward > rewardWithoutReplan);
        Assert.Contains(replanned.Events, e => e.RouteUpdated?.Reason == Replanner.V1.ReplanReason.VehicleLost);
        Assert.Equal(Outcome.Completed, replanned.Status.Outcome);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(1)]
    public void A_shorter_endurance_brings_everyone_home_in_time_or_by_the_shortest_way(int horizon)
    {
        using var flight = new Rehearsal(Search()).Run(7);
        flight.Change($$$"""{"setHorizon": {"horizon": {{{horizon}}}}}""");
        Assert.Equal(["3,3", "3,3", "0,0"], flight.Run().Status.Vehicles.Select(vehicle => vehicle.NodeId));
        Assert.All(flight.Status.Vehicles, vehicle => Assert.InRange(vehicle.Hops, 0u, 8u));
    }

    [Theory]
    [InlineData(false, Outcome.Found)]
    [InlineData(true, Outcome.Completed)]
    public void A_find_calls_everyone_home_unless_the_search_is_to_go_on(bool goesOn, Outcome outcome)
    {
        var spec = Search();
        spec.Search.ContinueAfterFind = goesOn;
        using var flight = new Rehearsal(spec).Run(6);
        flight.Apply(new MissionInput.Found(1, "4,4"));
        flight.Change("""{"found": "4,4"}""");

        Assert.Equal(outcome, flight.Run().Status.Outcome);
        Assert.Equal("b", Assert.Single(flight.Events, e => e.TargetFound is not null).TargetFound.VehicleId);
        Assert.Equal(["3,3", "3,3", "0,0"], flight.Status.Vehicles.Select(vehicle => vehicle.NodeId));
        Assert.Equal(goesOn, flight.Status.VisitedNodeIds.Count > 25);
    }

    [Fact]
    public void A_blocked_hop_is_never_ordered_again()
    {
        foreach (var spec in (MissionSpec[])[Search(), Coverage])
        {
            using var flight = new Rehearsal(spec).Run(12);
            flight.Silent.Add(0);
            var hop = flight.Run(6).State.Vehicles[0].Current;
            flight.Apply(new MissionInput.Blocked(0, hop.Id));
            flight.Silent.Clear();

            flight.Run(each: () =>
                Assert.DoesNotContain(flight.State.Vehicles, vehicle =>
                    vehicle.IsBusy && (vehicle.Current.From, vehicle.Current.Node) == (hop.From, hop.Node)
                )
            );
            Assert.Equal(Outcome.Completed, flight.Status.Outcome);
        }
    }

    [Fact]
    public void A_new_sensor_turns_the_rest_of_a_coverage_away()
    {
        using var warned = new Rehearsal(Coverage).Run(3);
        using var undisturbed = new Rehearsal(Coverage).Run();
        var ahead = undisturbed.ArrivalsOf("a").ElementAt(6);
        var cell = ahead.Split(',');
        var centre = $"\"x\": {cell[0]}.5, \"y\": {cell[1]}.5";
        warned.Change($$$"""{"addSensor": { {{{centre}}}, "radius": 0.5}}""");
        warned.Change($$$"""{"addSensor": { {{{centre}}}, "radius": 0.71}}""");

        Assert.DoesNotContain(ahead, warned.Run().Status.VisitedNodeIds);
        Assert.Empty(warned.Violations());
        Assert.Equal(warned.Status.Objective, warned.Status.Reward, 1e-9);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("local-beam")]
    public void After_a_loss_or_a_cancel_a_coverage_still_ends_on_the_border(string planner)
    {
        foreach (var input in (MissionInput[])[new MissionInput.Lost(1), new MissionInput.Cancel()])
        {
            using var flight = new Rehearsal(new MissionSpec(Coverage) { Planner = planner }).Run(9);
            flight.Apply(input);
            Assert.Equal(MissionPhase.Finished, flight.Run().State.Phase);
            Assert.DoesNotContain(flight.Violations(), violation => violation.StartsWith('a'));
        }
    }

    [Fact]
    public void A_vehicle_that_never_comes_is_waited_for_until_it_is_dropped()
    {
        using var flight = new Rehearsal(Search(), absent: 2).Run();
        Assert.Equal(MissionPhase.Running, flight.State.Phase);
        flight.Change("""{"dropVehicle": "c"}""");
        Assert.Equal(MissionPhase.Finished, flight.Run().State.Phase);
    }
}
