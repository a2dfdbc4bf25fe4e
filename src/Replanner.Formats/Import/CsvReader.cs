using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>A table with named columns, Litchi's included.</summary>
internal static class CsvReader
{
    private const double MetresPerFoot = 0.3048;

    // The value of Litchi's "altitudemode" that means above the ground, and those of its "actiontype" that we keep.
    private const double LitchiAboveGround = 1;
    private const double LitchiStay = 0;
    private const double LitchiTakePhoto = 1;
    private const double LitchiStartRecording = 2;
    private const double LitchiStopRecording = 3;

    // Litchi has 15.
    private const int MostActionColumns = 30;

    // Which parameter of MAV_CMD_IMAGE_START_CAPTURE is the number of pictures.
    private const uint ImageCountParameter = 3;

    private static readonly Dictionary<string, string> Columns = CsvTable.Meanings(
        ("latitude", "latitude lat latitudedeg"),
        ("longitude", "longitude lon lng long longitudedeg"),
        ("altitude", "altitude alt altitudem altm height heightm"),
        ("feet", "altitudeft altft heightft"),
        ("name", "name id label"),
        ("reward", "reward priority weight"),
        ("role", "role"),
        ("mode", "altitudemode")
    );

    private static readonly string[] ActionTypeColumns =
    [
        .. Enumerable.Range(1, MostActionColumns).Select(number => $"actiontype{number}"),
    ];

    public static bool TryRead(SourceFile file, MissionDraft draft)
    {
        var table = CsvTable.Read(file, Columns, header => header.Contains("latitude") && header.Contains("longitude"));
        if (table is null)
            return false;

        var actionCount = CountLitchiActions([.. table.Header]);
        if (actionCount > MostActionColumns)
            throw file.Fault($"has {actionCount} columns of actions; at most {MostActionColumns} are possible");
        foreach (var row in table.Rows)
            ReadRow(file, row, actionCount, draft);
        var unused = table.Header.Where(IsUnused).ToList();
        if (unused.Count > 0)
            draft.Notes.Add($"{file.Name}: columns not carried over: {CsvTable.List(unused)}");
        return true;
    }

    private static bool IsUnused(string column) =>
        column.Length > 0 && !Columns.ContainsValue(column) && !column.StartsWith("action", StringComparison.Ordinal);

    private static int CountLitchiActions(HashSet<string> header)
    {
        var count = 0;
        while (header.Contains($"actiontype{count + 1}"))
            count++;
        return count;
    }

    private static void ReadRow(SourceFile file, TableRow row, int actionCount, MissionDraft draft)
    {
        var point = MissionDraft.Point(
            row.Where,
            row.Number("latitude"),
            row.Number("longitude"),
            row.OptionalNumber("altitude") ?? row.OptionalNumber("feet") * MetresPerFoot,
            row.OptionalNumber("mode") == LitchiAboveGround ? AltitudeFrame.Terrain : AltitudeFrame.Home
        );
        var label = new Label(row.Cell("role"), row.Cell("name"));
        var node = draft.AddPlace(file, row.Where, label, point, row.OptionalNumber("reward"));
        if (node is null)
            return;
        for (var i = 1; i <= actionCount; i++)
            ReadLitchiAction(row, i, node, draft);
    }

    /// <summary>A negative type means no action.</summary>
    private static void ReadLitchiAction(TableRow row, int number, Node node, MissionDraft draft)
    {
        var type = row.OptionalNumber(ActionTypeColumns[number - 1]);
        if (type >= 0)
            draft.Count(row.Where);
        switch (type)
        {
            case LitchiStay:
                var milliseconds = row.OptionalNumber($"actionparam{number}") ?? 0;
                node.HoldSeconds += milliseconds / 1000;
                break;
            case LitchiTakePhoto:
                node.Actions.Add(
                    new NodeAction
                    {
                        Command = MavCommand.ImageStartCapture,
                        Parameters = { [ImageCountParameter] = 1 },
                    }
                );
                break;
            case LitchiStartRecording:
                node.Actions.Add(new NodeAction { Command = MavCommand.VideoStartCapture });
                break;
            case LitchiStopRecording:
                node.Actions.Add(new NodeAction { Command = MavCommand.VideoStopCapture });
                break;
            case > 0:
                draft.NoteOneOfMany("actions", $"{row.Where}: not carried over: action {type}");
                break;
        }
    }
}
