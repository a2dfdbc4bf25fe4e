using System.Text.Json;
using Replanner.Formats.Import.Flights;
using Replanner.Formats.Json;

namespace Replanner.Formats.Import;

/// <summary>A survey or corridor scan in a .plan, whose items are read like any others.</summary>
internal static class SurveyReader
{
    public static NumberedSurvey Of(JsonValue survey, IReadOnlyList<MavItem> items)
    {
        if (items.Count(item => MavCommand.IsWaypoint(item.Command) && item.HasPosition) < 2)
            throw survey.Fault(WhyNoWaypoints(survey));
        return new NumberedSurvey(items[0].Number, items[^1].Number, count => PointsPerLine(survey, count));
    }

    private static string WhyNoWaypoints(JsonValue survey)
    {
        var kind = Api.Fields.Shorten(survey["complexItemType"].Text ?? "complex item");
        if (survey.Has("TransectStyleComplexItem"))
            return $"this {kind} has no waypoints in the file; open it in QGroundControl and save it again";
        return $"a {kind} has no waypoints in the file, and cannot be imported; "
            + "upload it, download it again as simple items, and save that";
    }

    /// <summary>Null where terrain or hovering has added points.</summary>
    private static int? PointsPerLine(JsonValue survey, int count)
    {
        var style = survey["TransectStyleComplexItem"];

        // A survey's line has two ends, and a corridor's follows its polyline. A turn-around adds a point at each end.
        var points = Math.Max(2, survey["polyline"].Count);
        if (style.Has("TurnAroundDistance") && style["TurnAroundDistance"].Number > 0)
            points += 2;

        var isRegular = count % points == 0 && count == style["VisualTransectPoints"].Count;
        var hovers = style["HoverAndCapture"].Element.ValueKind == JsonValueKind.True;
        return isRegular && !hovers ? points : null;
    }
}
