using System.Text;
using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>All that happened in a flight. It is put into words only if someone is to read it.</summary>
internal sealed class Transcript(World world, Func<double> clock)
{
    /// <summary>Of a longer transcript, the middle is left out.</summary>
    private const int MostLines = 300;

    private readonly List<Entry> _entries = [];

    public int Length => _entries.Count;

    public static string Describe(Command command, World world)
    {
        var action = command.ActionCase switch
        {
            Command.ActionOneofCase.GoTo => Describe(command.GoTo, world),
            Command.ActionOneofCase.Recharge => $"recharge at {command.Recharge.NodeId}",
            Command.ActionOneofCase.Finish => $"finish {command.Finish.Outcome} {command.Finish.Reason}",
            Command.ActionOneofCase.Hold => $"hold {command.Hold.Reason}",
            _ => command.ActionCase.ToString(),
        };
        var wayHome = string.Join(" ", command.WayHome.Select(point => $"{point.NodeId}{world.Locate(point)}"));
        return $"#{command.Id} {action.TrimEnd()}; way home [{wayHome}]";
    }

    /// <summary>Notes a text, a report, a command or an event, with the vehicle's true state.</summary>
    public void Add(Vehicle? vehicle, object what) =>
        _entries.Add(new Entry(clock(), vehicle?.Id, vehicle?.Position, vehicle?.EnergyWh, vehicle?.IsOnGround, what));

    public override string ToString()
    {
        var lines = _entries.Where((_, index) => IsWorthReading(index)).Select(Describe).ToList();
        if (lines.Count > MostLines)
            lines = [.. lines[..(MostLines / 2)], "...", .. lines[^(MostLines / 2)..]];
        var text = new StringBuilder();
        foreach (var line in DescribeWorld().Concat(lines))
            text.AppendLine(line);
        return text.ToString();
    }

    private static string Describe(GoTo goTo, World world)
    {
        var from = goTo.FromHere ? "here" : goTo.FromNodeId;
        var text = $"goTo {goTo.NodeId} from {from} by {string.Join(" ", world.PointsOf(goTo))}";
        if (goTo.Orbit is { } orbit)
            text += $", depart at {orbit.DepartSeconds:F0} s, leave at {orbit.LeaveSeconds:F0} s";
        return goTo.HoldSeconds > 0 ? $"{text}, stay {goTo.HoldSeconds:F0} s" : text;
    }

    private IEnumerable<string> DescribeWorld()
    {
        yield return $"spec: {world.Spec}";
        yield return $"places, in metres east and north: {string.Join(" ", world.Places.Select(p => p.Key + p.Value))}";
        yield return $"inclusion fence: {world.Airspace.Inclusion?.ToString() ?? "none"}";
        foreach (var zone in world.Airspace.Zones)
            yield return $"zone by the end: {zone}";
        foreach (var vehicle in world.Vehicles)
        {
            yield return $"{vehicle.Id}: samples every {vehicle.SampleSeconds:F0} s (0: every step), "
                + $"{vehicle.Content}, with times: {vehicle.StampsSamples}, shared factor {vehicle.SharedFactor:F3}";
        }
    }

    /// <summary>Leaves out all but the last of a run of samples, and events that only repeat a report.</summary>
    private bool IsWorthReading(int index) =>
        _entries[index].What switch
        {
            LinkRequest { Sample: not null } => !IsSample(index + world.Vehicles.Count) || !IsSample(index + 1),
            Event { KindCase: Event.KindOneofCase.VehicleStale or Event.KindOneofCase.VehicleHeard } => false,
            Event { KindCase: Event.KindOneofCase.VehicleJoined or Event.KindOneofCase.MissionChanged } => false,
            Event { VehicleArrived.VisitedTarget: false } => false,
            _ => true,
        };

    private bool IsSample(int index) => _entries.ElementAtOrDefault(index)?.What is LinkRequest { Sample: not null };

    private string Describe(Entry entry)
    {
        var what = entry.What switch
        {
            Command command => $"<- {Describe(command, world)}",
            LinkRequest { Sample: { } sample } => $"-> sample {Describe(sample)}",
            LinkRequest report => $"-> {report}",
            Event happened => $"   event {Describe(happened)}",
            _ => $"   {entry.What}",
        };
        var height = entry.IsOnGround == true ? "ground" : "air";
        var state = entry.VehicleId is null
            ? ""
            : $"{entry.VehicleId} {entry.Position} {height} {entry.EnergyWh:F1} Wh";
        return $"{entry.Seconds, 7:F1} s {state, -38} {what}";
    }

    private string Describe(Sample sample)
    {
        var position = sample.Position is null ? "" : world.Projection.ToPoint(sample.Position).ToString();
        return sample.HasEnergy ? $"{position} {sample.Energy:F1} Wh" : position;
    }

    private static string Describe(Event happened) =>
        happened switch
        {
            { RouteUpdated: { } route } => $"{route.VehicleId} route {string.Join(" ", route.NodeIds)}: {route.Reason}",
            { CommandIssued: { } issued } => $"{issued.VehicleId} is issued #{issued.Command.Id}",
            { VehicleArrived: { } arrived } => $"{arrived.VehicleId} visits {arrived.NodeId}",
            { GuardIntervened: { } refusal } => $"{refusal.VehicleId} guard: {refusal.Explanation}",
            _ => new Event(happened) { Time = null, Sequence = 0 }.ToString(),
        };

    private sealed record Entry(
        double Seconds,
        string? VehicleId,
        Point? Position,
        double? EnergyWh,
        bool? IsOnGround,
        object What
    );
}
