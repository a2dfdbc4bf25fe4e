namespace Replanner.Load.Extremes;

internal static class Generators
{
    /// <summary>A further generator is a class and an entry here.</summary>
    public static IReadOnlyList<IExtremeGenerator> All { get; } =
    [
        // Patrols.

        // The other kinds.
        new CorridorGenerator(),
        // Files to import.
    ];

    /// <summary>Those whose inputs can be sent to a daemon.</summary>
    public static IEnumerable<MissionGenerator> Missions => All.OfType<MissionGenerator>();
}
