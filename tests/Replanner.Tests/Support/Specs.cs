using Replanner.Api;
using Replanner.Formats;
using Replanner.V1;

namespace Replanner.Tests.Support;

internal static class Specs
{
    public static MissionSpec Parse(string json) => MissionSpec.Parser.ParseJson(json);

    public static MissionSpec Example(string name) =>
        MissionFiles.Load([Repository.PathOf($"examples/{name}.json")], new ImportOptions()).Spec;

    public static MissionDefinition Read(this MissionSpec spec, string? planner = null) =>
        MissionDefinition.Read(new MissionSpec(spec) { Planner = planner ?? spec.Planner });

    /// <summary>A plan that has passed the checker.</summary>
    public static Plan Planned(this MissionSpec spec, string planner = "", double? seconds = null)
    {
        var definition = spec.Read(planner);
        if (seconds is { } limit)
            definition.Spec.TimeLimitSeconds = limit;
        var plan = definition.PlanAhead();
        Assert.Empty(definition.Check(plan).Violations);
        return plan;
    }

    /// <summary>Routes for v1, v2 and so on; "a!" transmits at a.</summary>
    public static Plan PlanOf(double objective, params string[] routes)
    {
        var plan = new Plan { Objective = objective };
        foreach (var (i, words) in routes.Index())
        {
            var route = new Route { VehicleId = $"v{i + 1}" };
            foreach (var word in words.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                route.Steps.Add(new RouteStep { NodeId = word.TrimEnd('!'), Transmit = word.EndsWith('!') });
            plan.Routes.Add(route);
        }
        return plan;
    }

    public static string Refusal(this MissionSpec spec) =>
        Assert.Throws<Replanner.Planning.InvalidInputException>(() => spec.Read()).Message;
}
