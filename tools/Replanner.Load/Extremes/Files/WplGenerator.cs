using Replanner.Formats.Import;

namespace Replanner.Load.Extremes.Files;

internal sealed class WplGenerator : FileGenerator
{
    public override string Name => "file-wpl";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases => [Waypoints, Commands, Fence, Padded];

    private static string Item(int command, int firstParameter, string latitude, string longitude) =>
        $"1\t0\t3\t{command}\t{firstParameter}\t0\t0\t0\t{latitude}\t{longitude}\t30\t1";

    private static string Waypoint(Random random) => Item(MavCommand.Waypoint, 0, Latitude(random), Longitude(random));

    private static ExtremeInput Wpl(Random random, string description, string items) =>
        Input(description, $"QGC WPL 110\n{Waypoint(random)}\n{items}");

    private static ExtremeInput Waypoints(Random random)
    {
        var count = PlaceCount(random) - 1;
        return Wpl(random, $"{count} waypoints with one number", Join(count, "\n", _ => Waypoint(random)));
    }

    private static ExtremeInput Commands(Random random)
    {
        var count = random.Size(1000, 400_000);
        var command = random.Pick(MavCommand.TriggerDistance, MavCommand.Jump);
        return Wpl(random, $"{count} of command {command}", Repeat(Item(command, 5, "0", "0") + "\n", count));
    }

    private static ExtremeInput Fence(Random random)
    {
        var count = random.Size(100, 400_000);
        var corners = Enumerable.Range(0, count).Select(i => Corner(i, count));
        var items = corners.Select(at => Item(MavCommand.FenceVertexInclusion, count, at.Latitude, at.Longitude));
        return Wpl(random, $"a fence of {count} corners", string.Join('\n', items));
    }

    private static ExtremeInput Padded(Random random)
    {
        const int Lines = 150;
        var padding = new string(' ', random.Size(10, 9000));
        var items = Join(Lines, "\n", _ => Waypoint(random).Replace("\t", padding));
        return Wpl(random, $"columns {padding.Length} spaces apart", items);
    }
}
