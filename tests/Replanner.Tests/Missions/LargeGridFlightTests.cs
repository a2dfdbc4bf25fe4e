using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Planning;
using Replanner.Tests.Support;

namespace Replanner.Tests.Missions;

public class LargeGridFlightTests
{
    [Fact]
    public void A_guarded_vehicle_that_is_called_home_from_a_large_grid_flies_straight_to_its_station()
    {
        var spec = LargeSpecs.Search(side: 320, vehicles: 1, horizon: 12);
        spec.Search.HotSpots.Spread = 300;
        spec.Search.Ground = new()
        {
            Origin = new() { LatitudeDeg = 47, LongitudeDeg = 8 },
            CellSizeM = 10,
        };
        spec.Search.Vehicles[0].Capacity = 100;
        spec.Search.Vehicles[0].EnergyModel = new() { WhPerKm = 1 };
        using var flight = new Rehearsal(spec);
        flight.Run(steps: 5).Apply(new MissionInput.Cancel());

        Assert.Equal(V1.Outcome.Cancelled, flight.Run().Status.Outcome);
        Assert.Equal("160,160", flight.ArrivalsOf("v1").Last());
        Assert.Equal(6, flight.ArrivalsOf("v1").Count());
    }

    [Fact]
    public void Each_arrival_hands_on_what_has_been_reached()
    {
        var state = MissionState.Of(LargeSpecs.Search(side: 3, vehicles: 1, horizon: 12).Read().Mission);
        var news = 0;
        void Apply(MissionInput input)
        {
            var turn = MissionLoop.Step(state, input);
            news += turn.Events.OfType<MissionEvent.Arrived>().Count(arrived => arrived.VisitedTarget);
            state = turn.State;
        }

        Apply(new MissionInput.Start());
        Apply(new MissionInput.Hello(0));
        Apply(state.PendingRequests.Single().Solve(Deadline.None));
        while (state.Vehicles[0].Current is { Kind: CommandKind.GoTo } command)
        {
            Apply(new MissionInput.Arrived(0, command.Id, state.Kind.NodeId(command.Node), 0));
            Assert.Equal(state.Kind.Visited.Order(), ((ItineraryMission)state.Kind).Reached.Order());
            Assert.Equal(state.Kind.Score.Visited, news);
        }
        Assert.True(news > 1);
    }
}
