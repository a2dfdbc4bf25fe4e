using Replanner.Formats;
using Replanner.Planning;
using Replanner.Tests.Support;

namespace Replanner.Tests.Formats;

public class MissionFileTests
{
    [Theory]
    [InlineData(
        """{"patrol": {"nodes": [{"id": "a"}, {"rewrd": 1}]}}""",
        "f0: patrol.nodes[1].rewrd: unknown field; did you mean \"reward\"?"
    )]
    [InlineData("""{"patrol": {"nodes": [{"id": 3}]}}""", "patrol.nodes[0].id: must be text")]
    [InlineData("""{"patrol": {"edges": [{"cost": 5}]}}""", "patrol.edges[0].cost: must be an object")]
    [InlineData(
        """{"patrol": {"edges": [{"cost": {"mean": "1,5"}}]}}""",
        "patrol.edges[0].cost.mean: must be a number"
    )]
    [InlineData("""{"patrol": {"nodes": {}}}""", "patrol.nodes: must be a list")]
    [InlineData("""{"seed": -1}""", "seed: must be a whole number")]
    [InlineData("""{"id": "a", "id": "b"}""", "Duplicate")]
    [InlineData("{\n\"id\": \"a\"\n\"seed\": 1}", "f0, line 3: not valid JSON")]
    [InlineData("[]", "must be an object")]
    [InlineData(" \n", "is empty")]
    [InlineData("abc\0def", "is not a text file")]
    public void A_fault_is_named_with_its_place(string text, string message) =>
        Assert.Contains(message, Files.Refusal(text));

    [Fact]
    public void Comments_and_trailing_commas_are_passed_over() =>
        Assert.Equal("a", Files.Load("// mine\n{\"id\": \"a\", /* why */ }").Spec.Id);

    [Fact]
    public void What_import_prints_reads_back_the_same_and_flags_override_it()
    {
        var imported = MissionFiles.Load([Repository.PathOf("examples/orchard.plan")], new ImportOptions(60)).Spec;
        Assert.Equal(imported, Files.Load(MissionFiles.ToJson(imported)).Spec);

        var patrol = Files
            .Load(new ImportOptions(200, 30, ReservePercent: 10), MissionFiles.ToJson(imported))
            .Spec.Patrol;
        Assert.Equal(
            (200, 30, 20, 200),
            (
                patrol.Vehicles[0].Capacity,
                patrol.Vehicles[0].EnergyModel.WhPerKm,
                patrol.Safety.Reserve,
                patrol.Nodes[0].Recharge.Mean
            )
        );
    }

    [Fact]
    public void A_flag_that_cannot_apply_is_refused() =>
        Assert.Equal(
            "--wh-per-km",
            Assert
                .Throws<InvalidInputException>(() =>
                    MissionFiles.Load([Terminal.Orchard], new ImportOptions(WhPerKm: 5))
                )
                .Field
        );
}
