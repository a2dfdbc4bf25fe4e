using System.Text.Json;
using Replanner.Formats.Json;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// Makes legs of a survey's or corridor scan's lines, each with its turn-arounds and with the camera on along it.
/// </summary>
internal static class SurveyReader
{
    public static void Add(JsonValue survey, IEnumerable<MavItem> items, MissionDraft draft)
    {
        var nodes = new List<Node>();
        MavItem? cameraOn = null;
        foreach (var item in items)
        {
            draft.Count(item.Where);
            if (item.Command == MavCommand.TriggerDistance)
                cameraOn ??= item.StartsCameraTrigger ? item : null;
            else if (MavCommand.IsWaypoint(item.Command) && item.HasPosition)
                nodes.Add(draft.AddWaypoint(item.Where, $"wp{item.Number}", item.Position, reward: 0));
            else if (nodes.Count > 0 && MavCommand.IsAction(item.Command))
                nodes[^1].Actions.Add(item.ToAction());
            else
                draft.NoteOneOfMany("surveys", $"{survey.Where}: not carried over: {Describe(item)}");
        }
        if (nodes.Count < 2)
            throw survey.Fault(WhyNoWaypoints(survey));

        foreach (var line in nodes.Chunk(PointsPerLine(survey, nodes.Count)))
        {
            // Only a line's ends are targets.
            line[0].Reward = 1;
            line[^1].Reward = 1;
            draft.Legs.Add(LegOf(line, cameraOn));
        }
    }

    private static string Describe(MavItem item) => $"{MavCommand.Name(item.Command)} (item {item.Number})";

    private static string WhyNoWaypoints(JsonValue survey)
    {
        var kind = Api.Fields.Shorten(survey["complexItemType"].Text ?? "complex item");
        if (survey.Has("TransectStyleComplexItem"))
            return $"this {kind} has no waypoints in the file; open it in QGroundControl and save it again";
        return $"a {kind} has no waypoints in the file, and cannot be imported; "
            + "upload it, download it again as simple items, and save that";
    }

    private static Leg LegOf(Node[] line, MavItem? cameraOn)
    {
        var leg = new Leg { NodeIds = { line.Select(node => node.Id) } };
        if (cameraOn is not null)
        {
            // A trigger distance of 0 stops the camera.
            var cameraOff = cameraOn with { Parameters = [0, .. cameraOn.Parameters[1..]] };
            leg.StartActions.Add(cameraOn.ToAction());
            leg.EndActions.Add(cameraOff.ToAction());
        }
        return leg;
    }

    /// <summary>
    /// Where terrain or hovering has added points the lines cannot be told apart, and all of it is one leg.
    /// </summary>
    private static int PointsPerLine(JsonValue survey, int count)
    {
        var style = survey["TransectStyleComplexItem"];

        // A survey's line has two ends, and a corridor's follows its polyline. A turn-around adds a point at each end.
        var points = Math.Max(2, survey["polyline"].Count);
        if (style.Has("TurnAroundDistance") && style["TurnAroundDistance"].Number > 0)
            points += 2;

        var isRegular = count % points == 0 && count == style["VisualTransectPoints"].Count;
        var hovers = style["HoverAndCapture"].Element.ValueKind == JsonValueKind.True;
        return isRegular && !hovers ? points : count;
    }
}
