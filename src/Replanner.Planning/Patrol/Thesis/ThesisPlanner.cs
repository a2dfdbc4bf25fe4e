namespace Replanner.Planning.Patrol.Thesis;

/// <summary>
/// A planner of Polychronis's thesis: it tries mean costs first, and the most hopeful ones if they fail.
/// </summary>
internal abstract class ThesisPlanner(string name, ReplanRule replanRule) : IPatrolPlanner
{
    public string Name => name;

    public ReplanRule ReplanRule => replanRule;

    public Route? Plan(in Situation situation, Deadline deadline) =>
        ChoosePath(situation, RouteMode.Normal, deadline) ?? ChoosePath(situation, RouteMode.Optimistic, deadline);

    public abstract Route? ChoosePath(in Situation situation, RouteMode mode, Deadline deadline);
}
