using System.Text.Json;
using Replanner.Formats.Json;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>Makes legs of a survey's or corridor scan's lines, each with its turn-arounds and with the camera on along it.</summary>
internal static class Surveys
{
    public static void Add(JsonValue survey, List<MavItem> items, Drawing drawing)
    {
        var kind = survey["complexItemType"].Text ?? "complex item";
        var waypoints = items.Where(item => MavCommand.IsWaypoint(item.Command) && item.HasPosition).ToList();
        if (waypoints.Count < 2)
        {
            throw survey.Fault(
                survey.Has("TransectStyleComplexItem")
                    ? $"this {kind} has no waypoints in the file; open it in QGroundControl and save it again"
                    : $"a {kind} has no waypoints in the file, and cannot be imported; upload it, download it again as simple items, and save that"
            );
        }

        var nodes = new List<Node>();
        foreach (var item in items.Where(item => item.Command != MavCommand.TriggerDistance))
        {
            if (waypoints.Contains(item))
                nodes.Add(drawing.AddWaypoint($"wp{item.Number}", item.Position, reward: 0));
            else if (nodes.Count > 0 && MavCommand.IsAction(item.Command))
                nodes[^1].Actions.Add(item.ToAction());
            else
            {
                drawing.Notes.Add(
                    $"{survey.Where}: not carried over: {MavCommand.Name(item.Command)} (item {item.Number})"
                );
            }
        }

        var on = items.FirstOrDefault(item => item is { Command: MavCommand.TriggerDistance, Parameters: [> 0, ..] });
        foreach (var line in nodes.Chunk(PointsPerLine(survey, nodes.Count)))
        {
            (line[0].Reward, line[^1].Reward) = (1, 1);
            drawing.Legs.Add(
                new Leg
                {
                    NodeIds = { line.Select(node => node.Id) },
                    StartActions = { on is null ? [] : new[] { on.ToAction() } },
                    EndActions =
                    {
                        on is null ? [] : new[] { (on with { Parameters = [0, .. on.Parameters[1..]] }).ToAction() },
                    },
                }
            );
        }
    }

    /// <summary>Where terrain or hovering has added points the lines cannot be told apart, and all of it is one leg.</summary>
    private static int PointsPerLine(JsonValue survey, int count)
    {
        var style = survey["TransectStyleComplexItem"];
        var points =
            Math.Max(2, survey["polyline"].Items.Count)
            + (style.Has("TurnAroundDistance") && style["TurnAroundDistance"].Number > 0 ? 2 : 0);
        return
            count % points == 0
            && count == style["VisualTransectPoints"].Items.Count
            && style["HoverAndCapture"].Element.ValueKind != JsonValueKind.True
            ? points
            : count;
    }
}
