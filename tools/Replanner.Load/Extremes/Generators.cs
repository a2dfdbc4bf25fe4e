namespace Replanner.Load.Extremes;

internal static class Generators
{
    /// <summary>A further generator is a class and an entry here.</summary>
    public static IReadOnlyList<IExtremeGenerator> All { get; } =
    [
        // Patrols.
        new Patrols.EdgePatrolGenerator(),
        new Patrols.FreeFlightGenerator(),
        // The other kinds.
        new Kinds.SearchGenerator(),
        new Kinds.CoverageGenerator(),
        new Kinds.ReconGenerator(),
        new Kinds.AssignmentGenerator(),
        new Kinds.OptionsGenerator(),
        // Files to import.
        new Files.MissionJsonGenerator(),
        new Files.QgcPlanGenerator(),
        new Files.WplGenerator(),
        new Files.LegacyGenerator(),
        new Files.KmlGenerator(),
        new Files.KmzGenerator(),
        new Files.GpxGenerator(),
        new Files.GeoJsonGenerator(),
        new Files.CsvGenerator(),
        new Files.GridFileGenerator(),
        new Files.AssignmentFileGenerator(),
    ];

    /// <summary>Those whose inputs can be sent to a daemon.</summary>
    public static IEnumerable<MissionGenerator> Missions => All.OfType<MissionGenerator>();
}
