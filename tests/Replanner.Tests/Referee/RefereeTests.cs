using System.Globalization;
using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>
/// Flies seeded random missions of every kind against the real step function and journal, in a world that shares no
/// code with them. REPLANNER_REFEREE_FLIGHTS says how many, and REPLANNER_REFEREE_SEED gives the first seed.
/// </summary>
public sealed class RefereeTests(ITestOutputHelper output)
{
    private const int UsualFlights = 300;

    [Fact]
    public async Task No_flight_breaks_a_rule()
    {
        var flights = Option("REPLANNER_REFEREE_FLIGHTS") ?? UsualFlights;
        var firstSeed = Option("REPLANNER_REFEREE_SEED") ?? 1;
        var findings = await FlyAsync(firstSeed, flights);

        output.WriteLine(findings.Tally.ToString());
        if (findings.ViolationCount > 0)
        {
            Assert.Fail(
                $"{findings.ViolationCount} of {flights} flights broke a rule.\n{findings.DescribeViolations()}"
            );
        }

        if (flights >= UsualFlights)
            AssertEverythingWasTried(findings.Tally);
    }

    private static int? Option(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : null;

    private static async Task<Findings> FlyAsync(int firstSeed, int flights)
    {
        var findings = new Findings();
        var begun = 0;
        var workers = Enumerable
            .Range(0, Math.Min(flights, Environment.ProcessorCount))
            .Select(_ => Task.Factory.StartNew(Work, default, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        await Task.WhenAll(workers);
        return findings;

        void Work()
        {
            using var scratch = new ScratchJournal();
            for (var key = Interlocked.Increment(ref begun); key <= flights; key = Interlocked.Increment(ref begun))
            {
                var flight = new Flight(firstSeed + key - 1);
                findings.Add(flight, flight.Fly(scratch.Journal, key));
                scratch.Delete(key);
            }
        }
    }

    private static void AssertEverythingWasTried(Tally tally)
    {
        var kinds = Enum.GetValues<MissionSpec.ProblemOneofCase>().Except([MissionSpec.ProblemOneofCase.None]);
        var names = kinds.Select(Tally.FlightsOf).Concat(Enum.GetValues<Mishap>().Select(Tally.NameOf));
        Assert.All(names, name => Assert.True(tally[name] > 0, $"never happened: {name}"));
    }
}
