using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>Counts what happened, so that a run with no violation shows what it has tried.</summary>
internal sealed class Tally
{
    private readonly Dictionary<string, int> _counts = [];

    public int this[string name] => _counts.GetValueOrDefault(name);

    public static string FlightsOf(MissionSpec.ProblemOneofCase kind) => $"flights: {kind}";

    public static string NameOf(Mishap mishap) => $"mishap: {mishap}";

    public void Count(string name, int times = 1) => _counts[name] = this[name] + times;

    /// <summary>Call before the vehicle takes the command.</summary>
    public void CountCommand(Command command, Vehicle vehicle)
    {
        var name = command switch
        {
            { GoTo.NodeId: Vehicle.EmergencyLanding } => "ways to an emergency landing",
            { GoTo.FromHere: true } => "diversions",
            { GoTo: not null } => "hops",
            { Recharge: not null } => "recharges",
            { Transmit: not null } => "transmissions",
            { Finish: { } finish } => $"finishes, {finish.Outcome}",
            _ when vehicle.Task?.GoTo is not null => "holds in mid-hop",
            _ => "other holds",
        };
        Count($"commands: {name}");
    }

    public void Add(Tally other)
    {
        foreach (var (name, times) in other._counts)
            Count(name, times);
    }

    public override string ToString() =>
        string.Join(
            Environment.NewLine,
            _counts.OrderBy(count => count.Key, StringComparer.Ordinal).Select(count => $"{count.Value, 9} {count.Key}")
        );
}
