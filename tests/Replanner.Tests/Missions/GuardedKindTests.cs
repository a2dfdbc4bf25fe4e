using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;
using Outcome = Replanner.V1.Outcome;

namespace Replanner.Tests.Missions;

/// <summary>The guard under a search, coverage, recon and assignment. A kilometre costs 10 Wh.</summary>
public class GuardedKindTests
{
    private const double Reserve = 3;

    private static readonly Field Field = new();

    [Theory]
    [InlineData("search")]
    [InlineData("coverage")]
    public void A_grid_that_is_longer_than_one_battery_is_flown_whole_with_recharges_between(string kind)
    {
        using var unlimited = new Rehearsal(Grid(kind, capacity: 1000)).Run();
        using var limited = new Rehearsal(Grid(kind, capacity: 22)).Run();

        Assert.Equal(Outcome.Completed, limited.Status.Outcome);
        Assert.Equal(unlimited.Status.VisitedNodeIds.Order(), limited.Status.VisitedNodeIds.Order());
        Assert.Equal(0, Recharges(unlimited));
        Assert.InRange(Recharges(limited), 1, 5);
        Assert.InRange(Arrivals(limited).Min(arrival => arrival.Energy), Reserve, 22);
        Assert.Equal("0,0", Arrivals(limited).Last().NodeId);
    }

    [Theory]
    [InlineData("search")]
    [InlineData("coverage")]
    public void A_grid_vehicle_whose_model_is_too_kind_learns_that_and_is_not_lost(string kind)
    {
        var mission = Grid(kind, capacity: 30, sharedUncertainty: 0.15).Read().Mission;
        var asStated = FlightRecord.Fly(mission, new SeededWorld(1));
        var hungry = FlightRecord.Fly(mission, new SeededWorld(1), reality: new Reality { Drain = 1.4 });

        Assert.False(hungry.Lost);
        Assert.True(hungry.Recharges > asStated.Recharges, $"{hungry.Recharges} against {asStated.Recharges}");
    }

    [Fact]
    public void A_search_whose_only_station_is_covered_before_take_off_is_a_dead_end()
    {
        using var flight = new Rehearsal(Grid("search", capacity: 100));

        flight.Change($$"""{"addZone": {{Field.NoFly(-100, -120, 120, 100)}} }""");

        Assert.Contains(
            "on the ground inside a zone",
            Assert.Single(Replanner.Api.StatusWriter.Warnings(flight.State))
        );
        Assert.Equal(Outcome.DeadEnd, flight.Run().Status.Outcome);
    }

    [Fact]
    public void A_recon_leaves_out_a_node_that_its_battery_does_not_reach_and_says_so()
    {
        var spec = Specs.Parse(
            $$$"""
            {"recon": {"base": "camp",
              "vehicles": [{"id": "v1", "capacity": 30, "energyModel": {"whPerKm": 10}}],
              "nodes": [
                {"id": "camp", "transmitSuccess": 1, "geo": {{{Field.At(0, 0)}}}},
                {"id": "near", "information": 1, "geo": {{{Field.At(500, 0)}}}},
                {"id": "far", "information": 9, "geo": {{{Field.At(2000, 0)}}}}],
              "edges": [
                {"from": "camp", "to": "near", "survival": 0.99, "bothWays": true},
                {"from": "near", "to": "far", "survival": 0.99, "bothWays": true}]}}
            """
        );

        using var flight = new Rehearsal(spec).Run();

        Assert.Equal(["near", "camp"], flight.ArrivalsOf("v1"));
        var leftOut = Assert.Single(flight.Status.LeftOut);
        Assert.Equal("far", leftOut.NodeId);
        Assert.Contains("battery", leftOut.Reason);
    }

    [Theory]
    [InlineData("max-budget")]
    [InlineData("lookahead")]
    public void When_one_vehicles_planner_fails_the_others_visit_its_targets(string planner)
    {
        var spec = Field.Mission((1000, 0), (1200, 300), (-1000, 0), (-1200, 300));
        spec.Planner = planner;
        spec.Patrol.Vehicles.Add(new PatrolVehicle(spec.Patrol.Vehicles[0]) { Id = "v2" });
        using var flight = new Rehearsal(spec);

        while (flight.State.Outcome == Replanner.Missions.Outcome.None)
        {
            if (flight.State.PendingRequests.FirstOrDefault() is not { } request)
                flight.Run(steps: 1);
            else
                flight.Apply(request.Vehicle == 1 ? request.Failed("it broke") : request.Solve(Deadline.None));
        }

        Assert.Equal(4, flight.Status.VisitedNodeIds.Count);
    }

    private static MissionSpec Grid(string kind, double capacity, double sharedUncertainty = 0)
    {
        var map = kind == "search" ? """ "horizon": 30, "hotSpots": {"count": 3, "spread": 2, "seed": 1},""" : "";
        var steps = kind == "search" ? "" : """ "battery": 30,""";
        return Specs.Parse(
            FormattableString.Invariant(
                $$$"""
                {"{{{kind}}}": {"width": 6, "height": 6, {{{map}}}
                  "ground": {"origin": {{{Field.At(0, 0)}}}, "cellSizeM": 100},
                  "safety": {"reserve": {{{Reserve}}}},
                  "vehicles": [{"id": "v1", "station": "0,0", {{{steps}}} "capacity": {{{capacity}}},
                    "energyModel": {"whPerKm": 10, "uncertainty": 0.1,
                      "sharedUncertainty": {{{sharedUncertainty}}} }}]}}
                """
            )
        );
    }

    private static int Recharges(Rehearsal flight) =>
        flight.Events.Count(happened => happened.VehicleRecharged is not null);

    private static IEnumerable<VehicleArrived> Arrivals(Rehearsal flight) =>
        flight.Events.Select(happened => happened.VehicleArrived).OfType<VehicleArrived>();
}
