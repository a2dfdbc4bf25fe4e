namespace Replanner.Tests.Payload;

/// <summary>
/// Flies mission items as an autopilot would, and keeps account of the work done. It shares no code with Replanner.
/// </summary>
/// <param name="usualSpeed">What it flies at until it is told otherwise.</param>
internal sealed class Interpreter(double usualSpeed)
{
    private const double ServoCentre = 1500;

    private readonly SortedDictionary<string, string> _on = [];
    private double? _speed;
    private double? _gimbal;
    private double? _heading;

    public Spot Position { get; private set; }

    public double Speed => _speed ?? usualSpeed;

    public bool IsWorking => _on.Count > 0;

    /// <summary>By what was on and how it was set: the metres, and their moments east, north and up.</summary>
    public SortedDictionary<string, double[]> Worked { get; } = [];

    /// <summary>The photos and drops, each with its place and all that was set.</summary>
    public List<(string What, Spot Where, double? Heading)> Events { get; } = [];

    public double SecondsWaitedAtWork { get; private set; }

    /// <summary>The author's way out and way home are transit, whatever is on.</summary>
    public static Interpreter OfSource(List<Item> items, double usualSpeed)
    {
        var interpreter = new Interpreter(usualSpeed);
        var firstWaypoint = items.FindIndex(item => item.Command == 16);
        foreach (var (index, item) in items.Index())
        {
            if (index == firstWaypoint)
                interpreter.Position = item.Spot;
            if (item.Command is not (20 or 22))
                interpreter.Do(item);
        }
        return interpreter;
    }

    public void Do(Item item)
    {
        var values = item.Parameters;
        switch (item.Command)
        {
            case 16:
                FlyTo(item.Spot);
                _heading = values[3] > 0 ? values[3] : _heading;
                Wait(values[0]);
                break;
            case 21:
                Land();
                break;
            case 22:
                Position = item.Spot;
                break;
            case 93:
                Wait(values[0]);
                break;
            case 115:
                _heading = values[0];
                break;
            case 178:
                _speed = values[1];
                break;
            case 181:
                Switch($"relay {values[0]}", values[1] > 0);
                break;
            case 183:
                Switch($"servo {values[0]}", values[1] > ServoCentre, values[1]);
                break;
            case 195 or 197:
                _heading = item.Command == 195 ? null : _heading;
                Switch("interest", item.Command == 195, Math.Round(item.Spot.East + item.Spot.Up));
                break;
            case 205:
                _gimbal = values[0];
                break;
            case 206:
                Switch("trigger", values[0] > 0, values[0]);
                break;
            case 216:
                Switch("sprayer", values[0] > 0);
                break;
            case 2500 or 2501:
                Switch("video", item.Command == 2500);
                break;
            case 211 or 2000:
                Events.Add(($"{item.Command} {string.Join(' ', _on)} gimbal {_gimbal}", Position, _heading));
                break;
            default:
                Assert.Fail($"command {item.Command} is not one of the source's");
                break;
        }
    }

    public void FlyTo(Spot next)
    {
        var metres = Position.MetresTo(next);
        if (IsWorking && metres > 0)
        {
            var state = $"{string.Join(' ', _on)} gimbal {_gimbal} speed {Speed}";
            var middle = Position.Towards(next, 0.5);
            double[] added = [metres, metres * middle.East, metres * middle.North, metres * middle.Up];
            Worked[state] = [.. Worked.GetValueOrDefault(state, new double[4]).Zip(added, (sum, more) => sum + more)];
        }
        Position = next;
    }

    public void Wait(double seconds) => SecondsWaitedAtWork += _on.Keys.Any(key => key != "interest") ? seconds : 0;

    /// <summary>A new battery makes the autopilot forget all.</summary>
    public void Land()
    {
        Assert.Empty(_on);
        _speed = null;
        _gimbal = null;
        _heading = null;
    }

    /// <param name="source">The interpreter that has flown the author's file.</param>
    /// <param name="metres">How much more may have been worked in each state.</param>
    public void AssertSameWorkAs(Interpreter source, double metres)
    {
        const double RoundingMetres = 0.5;
        Assert.Equal(
            source.Worked.Keys,
            Worked.Keys.Where(state => source.Worked.ContainsKey(state) || Worked[state][0] > RoundingMetres)
        );
        foreach (var (state, expected) in source.Worked)
        {
            var done = Worked[state];
            Assert.InRange(done[0], expected[0] - RoundingMetres, expected[0] + metres + RoundingMetres);
            var extraShare = Math.Abs(done[0] - expected[0]) / expected[0];
            Assert.Equal(expected[1] / expected[0], done[1] / done[0], tolerance: RoundingMetres + 1000 * extraShare);
            Assert.Equal(expected[2] / expected[0], done[2] / done[0], tolerance: RoundingMetres + 1000 * extraShare);
            Assert.Equal(expected[3] / expected[0], done[3] / done[0], tolerance: 0.1 + 50 * extraShare);
        }

        var left = Events.ToList();
        foreach (var (what, where, heading) in source.Events)
        {
            var match = left.FindIndex(done =>
                done.What == what && done.Where.MetresTo(where) < RoundingMetres && done.Where.Up == where.Up
            );
            Assert.True(match >= 0, $"{what} at {where} is missing from {string.Join("; ", left)}");
            if (heading is not null && !what.Contains("interest"))
                Assert.Equal(heading, left[match].Heading);
            left.RemoveAt(match);
        }
        Assert.Empty(left);
        Assert.True(SecondsWaitedAtWork >= source.SecondsWaitedAtWork - 0.01, "a wait with something on was cut short");
    }

    private void Switch(string what, bool isOn, double level = 1)
    {
        _on.Remove(what);
        if (isOn)
            _on[what] = $"{level}";
    }
}
