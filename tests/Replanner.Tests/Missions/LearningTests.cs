using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning.Patrol.FreeFlight;
using Replanner.Tests.Support;

namespace Replanner.Tests.Missions;

public class LearningTests
{
    private static readonly Field Field = new();

    [Theory]
    [InlineData(1.3, 0)]
    [InlineData(1, 5)]
    public void The_shared_error_is_learned_in_flight_and_no_vehicle_is_lost_to_it(double drain, double wind)
    {
        var reality = new Reality
        {
            Drain = drain,
            Wind = Wind.From(270, wind),
            ReadingNoise = 0.002,
        };
        var mission = MissionDefinition.Read(Ring()).Patrol;
        var learned = StatusWriter.Write(Fly(mission, reality).Last().State).Vehicles[0].SharedError;
        Assert.Equal(drain, learned.Factor, tolerance: 0.1);
        Assert.Equal(wind, learned.Wind.SpeedMps, tolerance: 1);

        var batch = new Batch(mission, run => new SeededWorld((ulong)run)) { Reality = reality };
        var flights = FlightSummary.Of(batch.Fly(40));
        Assert.True(flights is { Lost.Mean: 0, Coverage.Mean: > 0.95 }, flights.ToString());
    }

    [Fact]
    public void A_tailwind_on_the_way_out_turns_the_vehicle_back_once_with_most_of_its_charge_left()
    {
        var spec = Field.Mission((2800, 0));
        spec.Patrol.Vehicles[0].EnergyModel.WindUncertaintyMps = 1.5;
        var battery = new SimulatedBattery(
            spec.AtStart().Graph,
            new SeededWorld(1),
            new Reality { Wind = Wind.From(270, 6.5), ReadingNoise = 0.005 }
        );
        var firstSortie = Flight
            .Turns(MissionDefinition.Read(spec).Patrol, battery)
            .SelectMany(turn => EventWriter.Write(turn))
            .TakeWhile(e => e.VehicleArrived is null)
            .ToList();

        var refusal = Assert.Single(firstSortie, e => e.GuardIntervened is not null).GuardIntervened;
        Assert.True(refusal.EnergyAvailable > 75, refusal.ToString());
        Assert.True(refusal.EnergyNeeded > refusal.EnergyAvailable - refusal.EnergyReserved, refusal.ToString());
        Assert.Equal(["t1", "home"], firstSortie.Select(e => e.CommandIssued?.Command.GoTo.NodeId).OfType<string>());
    }

    [Fact]
    public void The_same_charge_is_enough_near_home_and_too_little_far_from_it()
    {
        bool Diverts(double metres)
        {
            var mission = MissionDefinition.Read(Field.Mission((metres, 0))).Patrol;
            var flying = Fly(mission, new())
                .First(turn => turn.State.Vehicles[0] is { Joined: true, Current.Kind: CommandKind.GoTo })
                .State;
            var halfway = PatrolReader.ReadPosition(Field.At(metres / 2, 0));
            var turn = MissionLoop.Step(flying, new MissionInput.Sampled(0, new(40, halfway)));
            return turn.Events.Count > 0;
        }

        Assert.False(Diverts(200));
        Assert.True(Diverts(3000));
    }

    [Fact]
    public async Task What_was_learned_survives_a_restart()
    {
        using var folder = new TemporaryFolder();
        using var journal = Journal.Open(folder.Path);
        var definition = MissionDefinition.Read(Ring());
        var state = Fly(definition.Patrol, new() { Drain = 1.3 })
            .First(turn => turn.State.Kind.Score.Visited == 5)
            .State;
        var record = new MissionRecord(definition, new(), state, StatusWriter.Summarise("m", state));
        await journal.CommitAsync(record.Since(null, 1, []));
        Assert.Equal(StatusWriter.Write(state), StatusWriter.Write(MissionRecord.Load(journal.Reader, 1).State));
    }

    [Fact]
    public async Task A_zone_added_across_the_hop_sends_the_vehicle_round_it_from_where_it_is()
    {
        await using var daemon = await TestDaemon.StartAsync();
        using var link = await daemon.LinkAsync(await daemon.CreateAsync(Field.Mission((2000, 0))));
        Assert.Empty((await link.NextAsync()).GoTo.Via);
        await link.SendAsync(
            new()
            {
                Sample = new() { Energy = 95, Position = Field.At(500, 0) },
            }
        );
        await TestDaemon.UntilAsync(async () => (await daemon.StatusAsync("field")).Vehicles[0].Position is not null);
        var zone = Field.Polygon(true, (900, -100), (1100, -100), (1100, 300), (900, 300));
        await daemon.ChangeAsync("field", $$"""{"changes": [{"addZone": {{zone}} }]}""");

        var detour = await link.NextAsync();
        Assert.Equal("t1", detour.GoTo.NodeId);
        Assert.True(detour.GoTo.FromHere);
        Assert.Equal([-105, -105], detour.GoTo.Via.Select(turn => Math.Round(Field.Offset(turn.Geo).North)));
        Assert.Equal(["t1", "", "", "home"], detour.WayHome.Select(point => point.NodeId));
    }

    private static IEnumerable<Turn> Fly(PatrolMission mission, Reality reality) =>
        Flight.Turns(mission, new SimulatedBattery(mission.Vehicles[0].Graph, new SeededWorld(1), reality));

    /// <summary>Targets evenly round home, for a vehicle that is unsure of its costs and of the wind.</summary>
    private static V1.MissionSpec Ring()
    {
        const int Targets = 16;
        const double RadiusM = 1600;
        var directions = Enumerable.Range(0, Targets).Select(i => Math.SinCos(Math.Tau * i / Targets));
        var spec = Field.Mission([.. directions.Select(turn => (RadiusM * turn.Cos, RadiusM * turn.Sin))]);
        var model = spec.Patrol.Vehicles[0].EnergyModel;
        model.SharedUncertainty = 0.12;
        model.WindUncertaintyMps = 2;
        return spec;
    }
}
