using System.Xml.Linq;
using Replanner.Cli;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Study;
using Replanner.Tests.Support;

namespace Replanner.Tests.Tools;

public class StudyTests
{
    private static readonly StudyMission[] Missions = StudyMission.Load();

    [Theory]
    [InlineData("max-budget", 0.02)]
    [InlineData("min-risk", 0.05)]
    [InlineData("min-hops", 0.05)]
    public void Coverage_agrees_with_the_independent_implementation(string planner, double tolerance) =>
        Assert.Equal(
            Missions.Average(mission => mission.Reference[planner.Replace('-', '_')]),
            new Experiment(Missions, 25).Run([new(planner)], TextWriter.Null).Summary().Coverage.Mean,
            tolerance
        );

    [Fact]
    public void The_bundled_missions_are_those_of_the_reference_table()
    {
        foreach (var (theirs, ours) in StudyMission.Load(Repository.SharedData("study/missions.tsv")).Zip(Missions))
        {
            Assert.Equal(theirs.Problem.Nodes.AsEnumerable(), ours.Problem.Nodes);
            Assert.Equal(
                (theirs.Autonomy, theirs.Reference["max_budget"]),
                (ours.Autonomy, ours.Reference["max_budget"])
            );
        }
    }

    [Fact]
    public void The_oracle_is_never_lost_and_visits_more_than_max_budget()
    {
        var results = new Experiment(Missions[..9], 10, Period: 1).Run(
            [new("oracle"), new("max-budget")],
            TextWriter.Null
        );
        Assert.Equal(0, results[..9].Summary().Lost.Mean);
        Assert.True(results[..9].Summary().Coverage.Mean > results[9..].Summary().Coverage.Mean);
    }

    [Fact]
    public void Held_Karp_gives_up_a_near_target_for_two_far_ones()
    {
        double[] places = [-2, 4, 5, 9];
        Assert.Equal(
            [1, 2],
            HeldKarp.LongestPath([0, 1, 2, 3], i => 7 - Math.Abs(places[i]), (a, b) => Math.Abs(places[a] - places[b]))
        );
    }

    [Fact]
    public void Stored_scenarios_repeat_their_values_in_turn()
    {
        double[] draws =
        [
            .. Enumerable
                .Range(0, 10)
                .Select(i => new SeededWorld(1, Period: 5).Draw(Distribution.Around(100, 0.5), new Hop(1, 2), i)),
        ];
        Assert.Equal(draws[..5], draws[5..]);
        Assert.Equal(5, draws.Distinct().Count());
    }

    [Fact]
    public void Intervals_are_those_of_Student_and_Wilson()
    {
        Assert.Equal(
            4.963,
            Statistic
                .OfMeans([
                    [1, 2, 3, 4, 5],
                ])
                .High,
            tolerance: 1e-3
        );
        Assert.Equal(0.0370, Statistic.OfShare(0, 100).High, tolerance: 1e-4);
    }

    [Theory]
    [InlineData("compare", "compare.csv", "figure-8.6.svg")]
    [InlineData("oracle", "oracle.csv", "figure-8.7.svg")]
    [InlineData("thresholds", "thresholds-optimistic-min-risk.csv", "figure-8.5.svg")]
    public async Task Each_experiment_writes_its_table_and_chart(string command, string table, string chart)
    {
        using var folder = new TemporaryFolder();
        string[] arguments = [command, "--runs", "2", "--only", "a15-v5-1", "--out", folder.Path];
        Assert.Equal(
            0,
            await CommandLine.RunAsync(
                new StudyCommands(),
                arguments,
                TextWriter.Null,
                TextWriter.Null,
                CancellationToken.None
            )
        );
        Assert.Contains(",a15-v5-1,15,5,2,", File.ReadAllLines(folder[table])[1]);
        Assert.Contains("autonomy 15", XDocument.Load(folder[chart]).Root!.Value);
    }
}
