using System.Globalization;
using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Formats.Tables;

internal static class TableFiles
{
    public static ImportOptions Accepting { get; } = new() { AcceptsChanges = true };

    public static List<Node> Targets(this LoadedMission mission) =>
        [.. mission.Spec.Patrol.Nodes.Where(node => node.Reward > 0)];

    public static Node OnlyTarget(string text) => Assert.Single(Files.Load(text).Targets());

    public static void HasNote(this LoadedMission mission, string words) =>
        Assert.True(mission.Notes.Count(note => note.Contains(words)) == 1, string.Join('\n', mission.Notes));

    public static string Refusal(ImportOptions options, params string[] texts) =>
        Assert.Throws<InvalidInputException>(() => Files.Load(options, texts)).Message;

    public static List<MavItem> Items(string text)
    {
        var table = CsvReader.Open(new SourceFile("mission.csv", text))!;
        return [.. CsvReader.Translate(table, new MissionDraft(new ImportOptions()))!];
    }

    /// <summary>
    /// Each item as its row, its command and its first four parameters, without the zeros at their end.
    /// </summary>
    public static string[] Commands(string text) => [.. Items(text).Select(Describe)];

    private static string Describe(MavItem item)
    {
        var count = Array.FindLastIndex(item.Parameters[..4], value => value != 0 && !double.IsNaN(value)) + 1;
        var parameters = item.Parameters[..count].Select(value => value.ToString(CultureInfo.InvariantCulture));
        return $"{item.Number}: {item.Command} {string.Join(',', parameters)}".TrimEnd();
    }
}
