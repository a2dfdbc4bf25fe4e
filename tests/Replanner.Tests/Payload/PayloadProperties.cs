using System.Text.Json.Nodes;
using Replanner.Api;
using Replanner.Formats;
using Replanner.Formats.Export;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Payload;

/// <summary>
/// Whatever the battery and the day do to a random mission, its author's work is done: all of it, and once.
/// </summary>
public class PayloadProperties
{
    private const double SmallBatteryWh = 90;

    // A vehicle is taken back to just short of a node that it may not have finished with.
    private const double OverlapMetres = 2;

    // Where a leg doubles back over the way to it, the first sample on it is taken for one on that way.
    private const double DoubtMetres = 20;

    private static readonly int Missions = int.Parse(
        Environment.GetEnvironmentVariable("REPLANNER_PAYLOAD_MISSIONS") ?? "30"
    );

    [Fact]
    public void The_exported_sorties_do_the_work_of_the_source()
    {
        var severalSorties = 0;
        var whole = 0;
        ForEachMission(setsGimbalFirst: false, (seed, spec, source) =>
        {
            var sorties = Sorties.Of(spec, seed % 3 == 0 ? "wpl" : "plan", new ExportOptions([]));
            Assert.Empty(PlanChecks.Check(MissionDefinition.Read(spec), sorties.Plan).Violations);
            var flown = new Interpreter(RandomMission.UsualSpeed);
            foreach (var items in sorties.Items)
            {
                Loaders.AssertArduPilotTakesParameters(items);
                items.ForEach(flown.Do);
            }
            if (sorties.Plan.LeftOut.Count > 0)
                return;
            flown.AssertSameWorkAs(source, metres: 0);
            whole++;
            severalSorties += sorties.Files.Count > 1 ? 1 : 0;
        });
        Report($"{whole} whole, {severalSorties} in several sorties");
        Assert.True(whole >= 0.95 * Missions && severalSorties >= Missions / 3, $"{whole}, {severalSorties}");
    }

    [Fact]
    public void The_commands_do_it_through_diversions_and_restarts()
    {
        var brokenOff = 0;
        var restarts = 0;
        var whole = 0;

        // A closed hop changes even an order that is kept, and nothing sets a gimbal back to "as it was at the start".
        ForEachMission(setsGimbalFirst: true, (seed, spec, source) =>
        {
            using var flight = new DisturbedFlight(spec, seed);
            var outcome = flight.Fly();
            brokenOff += flight.BrokenOff;
            restarts += flight.Restarts;
            if (outcome != Outcome.Completed)
                return;
            flight.Vehicle.AssertSameWorkAs(source, OverlapMetres * flight.BrokenOff + DoubtMetres);
            whole++;
        });
        Report($"{whole} whole, {brokenOff} broken off in mid-work, {restarts} restarts");
        Assert.True(
            whole >= 0.9 * Missions && brokenOff >= Missions && restarts >= Missions,
            $"{whole}, {brokenOff}, {restarts}"
        );
    }

    private static void Report(string text) =>
        TestContext.Current.SendDiagnosticMessage($"{Missions} missions: {text}");

    private static void ForEachMission(bool setsGimbalFirst, Action<int, MissionSpec, Interpreter> check)
    {
        for (var seed = 0; seed < Missions; seed++)
        {
            var items = new RandomMission(seed, setsGimbalFirst).Items;
            var text =
                seed % 2 == 0
                    ? Item.Wpl(items)
                    : Item.Plan(items.Select(item => (JsonNode)item), firmware: seed % 4 == 1 ? 12 : 3);
            try
            {
                var spec = Files.Load(new ImportOptions(SmallBatteryWh), text).Spec;
                spec.Patrol.KeepOrder |= seed % 5 == 0;
                check(seed, spec, Interpreter.OfSource(items, RandomMission.UsualSpeed));
            }
            catch (Exception fault)
            {
                throw new InvalidOperationException($"seed {seed}: {string.Join(' ', items)}\n{fault.Message}", fault);
            }
        }
    }
}
