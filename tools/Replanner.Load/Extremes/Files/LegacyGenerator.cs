namespace Replanner.Load.Extremes.Files;

/// <summary>MAVProxy's old fence and rally files, each beside a table with one waypoint.</summary>
internal sealed class LegacyGenerator : FileGenerator
{
    public override string Name => "file-legacy";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases => [Rally, Fence];

    private static ExtremeInput Beside(Random random, string description, string text) =>
        new(description, [new("waypoints", $"lat,lon\n{Latitude(random)},{Longitude(random)}"), new("input", text)]);

    private static ExtremeInput Rally(Random random)
    {
        var count = PlaceCount(random) - 1;
        var rows = Join(count, "\n", _ => $"RALLY\t{Latitude(random)}\t{Longitude(random)}\t30\t0\t0\t0");
        return Beside(random, $"{count} rally points", rows);
    }

    private static ExtremeInput Fence(Random random)
    {
        var count = random.Size(100, VeryMany);
        var corners = Enumerable.Range(0, count + 1).Select(i => Corner(i, count));
        var rows = string.Join('\n', corners.Select(corner => $"{corner.Latitude} {corner.Longitude}"));
        return Beside(random, $"a fence of {count} corners", $"{Latitude(random)} {Longitude(random)}\n{rows}");
    }
}
