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

    public static IPatrolPlanner Named(string name) =>
        name.Length == 0
            ? All[0]
            : All.FirstOrDefault(planner => planner.Name == name)
                ?? throw new InvalidInputException(
                    "planner",
                    $"there is no patrol planner \"{name}\"; choose from {string.Join(", ", All.Select(planner => planner.Name))}"
                );
}
