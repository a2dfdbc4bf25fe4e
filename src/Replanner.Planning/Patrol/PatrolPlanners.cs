using System.Collections.Immutable;
using Replanner.Planning.Patrol.Lookahead;
using Replanner.Planning.Patrol.Thesis;

namespace Replanner.Planning.Patrol;

/// <summary>The planners by name. The first is the default.</summary>
internal static class PatrolPlanners
{
    public static ImmutableArray<IPatrolPlanner> All { get; } =
    [
        new LookaheadPlanner(),
        new MaxBudgetPlanner(),
        new MinRiskPlanner(),
        new MinHopsPlanner(),
        new BudgetRiskPlanner(),
        new AntColonyPlanner(),
    ];

    /// <summary>The planner of that name, or the default for an empty one.</summary>
    public static IPatrolPlanner Named(string name)
    {
        if (name.Length == 0)
            return All[0];
        if (All.FirstOrDefault(planner => planner.Name == name) is { } named)
            return named;

        var choices = string.Join(", ", All.Select(planner => planner.Name));
        throw new InvalidInputException("planner", $"there is no patrol planner \"{name}\"; choose from {choices}");
    }
}
