using Replanner.Api;
using Replanner.Formats.Import;
using static System.FormattableString;

namespace Replanner.Load.Extremes.Files;

/// <summary>Mission files that are hard to read, whether or not their missions are hard to plan.</summary>
internal sealed class MissionJsonGenerator : FileGenerator
{
    private const string Vehicle = """{"id": "v1", "start": "n0", "capacity": 100, "energyModel": {"whPerKm": 20}}""";

    public override string Name => "file-mission";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases => [Nodes, Edges, Map, Padding, Actions];

    private static string Node(Random random, int index, string more = "") =>
        $$$"""
            {"id": "n{{{index}}}", "reward": 1, {{{more}}}
             "geo": {"latitudeDeg": {{{Latitude(random)}}}, "longitudeDeg": {{{Longitude(random)}}}}}
            """;

    private static string Patrol(string nodes, string edges = "") =>
        $$$"""{"patrol": {"nodes": [{{{nodes}}}], "edges": [{{{edges}}}], "vehicles": [{{{Vehicle}}}]}}""";

    private static ExtremeInput Nodes(Random random)
    {
        var count = PlaceCount(random);
        return Input($"{count} nodes", Patrol(Join(count, ",", i => Node(random, i))));
    }

    private static ExtremeInput Edges(Random random)
    {
        const string Cost = """{"min": 0.5, "mean": 1, "max": 1.5}""";
        var count = random.Size(1000, VeryMany);
        var nodes = Join(count + 1, ",", i => $$"""{"id": "n{{i}}", "reward": {{(i is > 0 and < 10 ? 1 : 0)}}}""");
        var edges = Join(count, ",", i =>
            $$"""{"from": "n{{i}}", "to": "n{{i + 1}}", "bothWays": true, "cost": {{Cost}}}"""
        );
        return Input($"a chain of {count} edges", Patrol(nodes, edges));
    }

    private static ExtremeInput Map(Random random)
    {
        var side = (int)Math.Sqrt(random.Size(10_000, GridReader.MostCells));
        var quote = random.Pick("", "\"");
        var cells = Join(side * side, ",\n", _ => Invariant($"{quote}{random.NextDouble() / side / side}{quote}"));
        var text = $$$"""
            {"search": {"width": {{{side}}}, "height": {{{side}}}, "horizon": 50, "probabilities": [{{{cells}}}],
             "vehicles": [{"id": "v1", "station": "0,0"}]}}
            """;
        return Input($"a map of {side} by {side}, {text.Length} characters", text);
    }

    private static ExtremeInput Padding(Random random)
    {
        var length = random.Size(1_000_000, 260_000_000);
        var what = random.Pick("spaces", "comments", "digits");
        var padding = what switch
        {
            "spaces" => new string(' ', length),
            "comments" => Repeat("/**/", length / 4),
            _ => $"\"holdSeconds\": 1.{new string('3', length)},",
        };
        return Input($"{length} characters of {what}", Patrol($"{Node(random, 0)}, {Node(random, 1, padding)}"));
    }

    private static ExtremeInput Actions(Random random)
    {
        var count = random.Size(1000, 2_900_000);
        var action = random.Pick(
            "{}",
            $$$"""{"command": {{{MavCommand.SetServo}}}, "parameters": {"1": 9, "2": 1500}}"""
        );
        var actions = $"\"actions\": [{Join(count, ",", _ => action)}],";
        return Input($"{count} actions like {action}", Patrol($"{Node(random, 0)}, {Node(random, 1, actions)}"));
    }
}
