using Replanner.Formats.Import;

namespace Replanner.Load.Extremes.Files;

internal sealed class QgcPlanGenerator : FileGenerator
{
    public override string Name => "file-qgc";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases =>
        [Waypoints, Survey, SurveyInParts, SurveyAndDepots, Commands];

    private static string Item(Random random, int command = MavCommand.Waypoint) =>
        $$"""
            {"autoContinue": true, "command": {{command}}, "frame": 3, "type": "SimpleItem",
             "params": [0, 0, 0, null, {{Latitude(random)}}, {{Longitude(random)}}, 30]}
            """;

    private static string Plan(string items, string rallyPoints = "") =>
        $$$"""
            {"fileType": "Plan", "mission": {"plannedHomePosition": [47.405, 8.555, 430], "items": [{{{items}}}]},
             "rallyPoints": {"points": [{{{rallyPoints}}}]}}
            """;

    /// <summary>With its transect points each pair of waypoints is a leg; without, all are one.</summary>
    private static string SurveyItem(Random random, int count, bool hasTransects)
    {
        var transects = Join(hasTransects ? count : 0, ",", _ => "[0, 0]");
        return $$$"""
            {"type": "ComplexItem", "complexItemType": "survey", "TransectStyleComplexItem":
             {"VisualTransectPoints": [{{{transects}}}], "Items": [{{{Join(count, ",", _ => Item(random))}}}]}}
            """;
    }

    private static ExtremeInput Waypoints(Random random)
    {
        var count = PlaceCount(random);
        return Input($"{count} waypoints", Plan(Join(count, ",", _ => Item(random))));
    }

    private static ExtremeInput Survey(Random random)
    {
        var count = PlaceCount(random) / 2 * 2;
        var hasTransects = random.Chance(0.5);
        var legs = hasTransects ? count / 2 : 1;
        return Input($"a survey of {count} waypoints in {legs} legs", Plan(SurveyItem(random, count, hasTransects)));
    }

    private static ExtremeInput SurveyInParts(Random random)
    {
        var legs = random.Size(10, MissionDraft.MostPlaces / 2);
        var survey = SurveyItem(random, 2 * legs, hasTransects: true);
        return Input($"{legs} legs that are too long for the battery", Plan(survey), "--capacity-wh", "40");
    }

    private static ExtremeInput SurveyAndDepots(Random random)
    {
        var count = random.Size(10, MissionDraft.MostPlaces / 4) * 2;
        var depots = Join(count, ",", _ => $"[{Latitude(random)}, {Longitude(random)}, 0]");
        var plan = Plan(SurveyItem(random, count, hasTransects: true), depots);
        return Input($"a survey of {count} waypoints, and as many depots", plan, "--depots-from-rally");
    }

    private static ExtremeInput Commands(Random random)
    {
        const int FirstUnknownCommand = 40_000;
        var count = random.Size(1000, 130_000);
        var areKnown = random.Chance(0.5);
        var items = Join(count, ",", i => Item(random, areKnown ? MavCommand.SetServo : FirstUnknownCommand + i));
        var name = $"{count} {(areKnown ? "servo" : "unknown")} commands";
        return Input(name, Plan($"{Item(random)},{items}"), "--accept-changes");
    }
}
