using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Missions.Telemetry;
using Replanner.Tests.Support;
using Replanner.V1;
using Wind = Replanner.Planning.Patrol.FreeFlight.Wind;

namespace Replanner.Tests.Missions;

/// <summary>A vehicle that sends samples may begin a hop that is only decided on the way.</summary>
public class TurningTests
{
    private static readonly Field Field = new();
    private static readonly Reality Silent = new() { SendsSamples = false };

    [Fact]
    public void A_far_target_is_reached_with_samples_and_not_set_out_for_without()
    {
        var spec = Field.Uncertain(Field.Mission((3200, 0)));
        Assert.Equal(1, SimulatedFlight.Of(spec).End.Kind.Score.Visited);
        Assert.Empty(SimulatedFlight.Of(spec, Silent).Arrivals);
    }

    [Fact]
    public void A_fleet_does_not_give_up_before_it_has_heard_that_samples_will_come()
    {
        var spec = Field.Uncertain(Field.Mission((3200, 0), (-3200, 0)));
        spec.Patrol.Vehicles.Add(new PatrolVehicle(spec.Patrol.Vehicles[0]) { Id = "v2" });
        Assert.Equal(2, SimulatedFlight.Of(spec).End.Kind.Score.Visited);
        Assert.Empty(SimulatedFlight.Of(spec, Silent).Arrivals);
    }

    [Fact]
    public void A_hop_is_not_begun_if_losing_the_link_on_it_might_well_empty_the_battery()
    {
        var spec = Field.Uncertain(Field.Mission((3900, 0)));
        spec.Patrol.Vehicles[0].EnergyModel.SharedUncertainty = 0.3;
        Assert.DoesNotContain(SimulatedFlight.Of(spec).Events, happened =>
            happened.CommandIssued?.Command.GoTo is not null
        );
    }

    [Fact]
    public void A_planner_that_heeds_no_risk_is_turned_in_time_whatever_the_day()
    {
        var spec = Field.Uncertain(Field.Mission((1500, 0), (2500, 600), (2300, -1200), (500, 2600), (-1800, 1800)));
        spec.Planner = "max-budget";
        spec.Patrol.Safety.Reserve = 40;
        var flights = Enumerable
            .Range(0, 100)
            .Select(run => SimulatedFlight.Of(spec, new Reality { Seed = (ulong)run }, (ulong)run))
            .ToList();

        Assert.DoesNotContain(flights, flight => flight.IsLost);
        Assert.True(flights.Count(flight => flight.Events.Any(happened => happened.GuardIntervened is not null)) > 50);
        Assert.True(flights.Average(flight => flight.End.Kind.Score.Visited) > 2);
    }

    [Fact]
    public void The_planner_proposes_no_hop_that_the_guard_refuses_and_repeats_no_route()
    {
        var spec = Field.Uncertain(
            Field.Mission((1000, 0), (2000, 900), (3600, 0), (3300, -1500), (1200, 3400), (0, 2000))
        );
        for (ulong seed = 0; seed < 10; seed++)
        {
            var events = SimulatedFlight
                .Of(spec, new Reality { Seed = seed, SendsSamples = seed % 2 == 0 }, seed)
                .Events;
            var isFlying = false;
            List<string> announced = [];
            foreach (var happened in events)
            {
                Assert.False(
                    happened.GuardIntervened is { RefusedNodeId: not "home" } && !isFlying,
                    $"seed {seed}: {happened}"
                );
                isFlying =
                    happened.CommandIssued?.Command.GoTo is not null || (isFlying && happened.VehicleArrived is null);
                if (happened.VehicleArrived is not null)
                    announced = [.. announced.Skip(1)];
                if (happened.RouteUpdated is not { } update)
                    continue;
                Assert.False(update.NodeIds.SequenceEqual(announced), $"seed {seed}: {update}");
                announced = [.. update.NodeIds];
            }
        }
    }

    [Theory]
    [InlineData(new double[] { 100, 200, 300 }, true)]
    [InlineData(new double[] { 100 }, false)]
    [InlineData(new double[] { 5, 10, 20 }, false)]
    [InlineData(new double[] { 100, 200, 1500 }, false)]
    public void Only_samples_from_mid_hop_that_keep_coming_are_counted_on(double[] metres, bool isCountedOn)
    {
        var state = Flying(Field.Mission((2000, 0)), promise: null);
        foreach (var flown in metres)
            state = MissionLoop.Step(state, SampleAt(flown, energy: 100 - flown / 100)).State;
        Assert.Equal(isCountedOn, state.Vehicles[0].Budget.StrideMetres is not null);
    }

    [Fact]
    public void A_broken_promise_is_not_mended_by_making_it_again_and_its_hop_still_teaches()
    {
        var state = Flying(Field.Uncertain(Field.Mission((1500, 0), (1600, 0))), promise: 5);
        state = MissionLoop.Step(state, SampleAt(50, energy: 99.3)).State;
        var hop = state.Vehicles[0].Current;
        state = MissionLoop.Step(state, new MissionInput.Arrived(0, hop.Id, state.Kind.NodeId(hop.Node), 79)).State;
        Assert.True(state.Vehicles[0].Belief.Estimate().Mean.Factor > 1.05);

        state = MissionLoop.Step(state, new MissionInput.Hello(0, SampleGapSeconds: 5)).State;
        Assert.Null(state.Vehicles[0].Budget.StrideMetres);
    }

    [Fact]
    public async Task What_is_not_yet_cleared_and_the_risk_spent_survive_a_restart()
    {
        var definition = MissionDefinition.Read(Field.Uncertain(Field.Mission((3200, 0))));
        var pilots = Pilots.For(definition.Mission, new SeededWorld(1));
        var turn = Flight.Turns(definition.Mission, pilots).First(turn => turn.State.Vehicles[0].RiskLeft < 0.001);
        Assert.True(turn.IsDurable);

        using var folder = new TemporaryFolder();
        using var journal = Journal.Open(folder.Path);
        var record = new MissionRecord(definition, new(), turn.State, StatusWriter.Summarise("m", turn.State));
        await journal.CommitAsync(record.Since(null, 1, []));
        var before = turn.State.Vehicles[0];
        var after = MissionRecord.Load(journal.Reader, 1).State.Vehicles[0];
        Assert.True(before.UnclearedMetres > 0);
        Assert.Equal(
            (before.UnclearedMetres, before.RiskLeft, before.Sampling),
            (after.UnclearedMetres, after.RiskLeft, after.Sampling)
        );
    }

    [Fact]
    public void A_measured_wind_tells_a_tailwind_from_a_thrifty_aircraft()
    {
        (double Factor, double WindMps) LearnedWith(Wind? measured)
        {
            var state = Flying(Field.Uncertain(Field.Mission((1000, 0), (1100, 0))), promise: 10);
            for (var flown = 100; flown < 1000; flown += 100)
                state = MissionLoop.Step(state, SampleAt(flown, energy: 100 - flown / 125.0, measured)).State;
            var hop = state.Vehicles[0].Current;
            var arrived = new MissionInput.Arrived(0, hop.Id, state.Kind.NodeId(hop.Node), 92);
            var mean = MissionLoop.Step(state, arrived).State.Vehicles[0].Belief.Estimate().Mean;
            return (mean.Factor, mean.Wind.East);
        }

        Assert.InRange(LearnedWith(Wind.From(270, 2.5)).WindMps, 2, 3);
        Assert.InRange(LearnedWith(Wind.From(0, 0)).WindMps, -0.5, 0.8);
        Assert.True(LearnedWith(Wind.From(0, 0)).Factor < LearnedWith(null).Factor);
    }

    [Theory]
    [InlineData(12.5, 2, 3)]
    [InlineData(10, -0.5, 0.5)]
    // A clock that runs ten times too slowly is not believed.
    [InlineData(100, 1, 2)]
    public void The_time_that_a_hop_takes_tells_that_too(double groundSpeed, double leastWind, double mostWind)
    {
        var state = Flying(Field.Uncertain(Field.Mission((2000, 0), (2100, 0))), promise: 10);
        for (var flown = 100; flown < 2000; flown += 100)
        {
            var sample = SampleAt(flown, energy: 100 - flown / 125.0);
            state = MissionLoop
                .Step(state, sample with { Reading = sample.Reading with { Time = flown / groundSpeed } })
                .State;
        }

        var hop = state.Vehicles[0].Current;
        var arrived = new MissionInput.Arrived(0, hop.Id, state.Kind.NodeId(hop.Node), 84);
        var belief = MissionLoop.Step(state, arrived).State.Vehicles[0].Belief;
        Assert.InRange(belief.Estimate().Mean.Wind.East, leastWind, mostWind);
    }

    [Theory]
    [InlineData(false, 72)]
    [InlineData(true, 90)]
    public void A_gauge_that_sags_at_take_off_teaches_no_false_drain(bool measuresCurrent, double believedEnergy)
    {
        static double Gauge(double consumed) => consumed < 1 ? 100 - 19 * consumed : 82 - consumed;
        var state = Flying(Field.Uncertain(Field.Mission((1000, 0), (1100, 0))), promise: 10);
        var filter = SampleFilter.Empty;
        for (var flown = 20; flown < 1000; flown += 20)
        {
            var sample = SampleAt(flown, Gauge(flown / 100.0));
            filter = filter.Next(sample.Reading with { Consumed = measuresCurrent ? flown / 100.0 : null }, state, 0);
            if (filter.Accepted is { } believed)
                state = MissionLoop.Step(state, sample with { Reading = believed }).State;
        }

        var hop = state.Vehicles[0].Current;
        var arrived = new MissionInput.Arrived(0, hop.Id, "t1", Gauge(10), measuresCurrent ? 10 : null);
        var vehicle = MissionLoop.Step(state, arrived).State.Vehicles[0];
        Assert.Equal(believedEnergy, vehicle.Energy);
        Assert.True(vehicle.Belief.Weight > 0);
        Assert.Equal(1, vehicle.Belief.Estimate().Mean.Factor, tolerance: 0.06);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(20, true)]
    public void What_a_gauge_loses_at_take_off_is_expected_of_the_next_battery(double fall, bool isGivenUp)
    {
        var state = Flying(Field.Uncertain(Field.Mission((500, 0), (-3200, 0))), promise: 10);
        for (var flown = 100; flown < 500; flown += 100)
            state = MissionLoop.Step(state, SampleAt(flown, energy: 100 - fall - flown / 100.0)).State;

        var fresh = state.Vehicles[0] with { Energy = 100 };
        var outlook = GuardOutlook.Of((PatrolMission)state.Kind, 0, fresh)!;
        Assert.Equal(fall, outlook.TakeoffFall, tolerance: 1);
        Assert.Equal(isGivenUp, !outlook.IsWorthLearning(2));
    }

    [Fact]
    public void No_battery_is_taken_that_is_not_flown()
    {
        var spec = Field.Uncertain(Field.Mission((1200, 0), (2500, 900), (3600, 0), (-3300, -1500), (1200, 3400)));
        for (ulong seed = 0; seed < 40; seed++)
        {
            var events = SimulatedFlight.Of(spec, new Reality { Seed = seed }, seed).Events;
            var last = events.Last(happened =>
                happened is { VehicleRecharged: not null } or { VehicleArrived: not null }
            );
            Assert.True(last.VehicleRecharged is null, $"seed {seed}");
        }
    }

    [Fact]
    public async Task A_promise_that_cannot_be_true_is_refused_by_name()
    {
        await using var daemon = await TestDaemon.StartAsync();
        var id = await daemon.CreateAsync(Field.Mission((2000, 0)));
        using var link = new VehicleService.VehicleServiceClient(daemon.Channel).Link();
        await link.RequestStream.WriteAsync(
            new()
            {
                Hello = new()
                {
                    MissionId = id,
                    VehicleId = "v1",
                    SampleGapSeconds = -1,
                },
            }
        );
        var refusal = await Assert.ThrowsAsync<Grpc.Core.RpcException>(() =>
            link.ResponseStream.MoveNext(CancellationToken.None)
        );
        Assert.Contains("hello.sampleGapSeconds", refusal.Status.Detail);
    }

    /// <summary>With its first hop just commanded.</summary>
    private static MissionState Flying(MissionSpec spec, double? promise)
    {
        var start = MissionLoop.Step(MissionState.Of(MissionDefinition.Read(spec).Mission), new MissionInput.Start());
        var planned = MissionLoop.Step(start.State, start.PlanRequests[0].Solve(Replanner.Planning.Deadline.None));
        return MissionLoop.Step(planned.State, new MissionInput.Hello(0, promise)).State;
    }

    private static MissionInput.Sampled SampleAt(double east, double energy, Wind? wind = null) =>
        new(0, new Reading(energy, PatrolReader.ReadPosition(Field.At(east, 0))) { Wind = wind });
}
