using Replanner.Missions.Execution;
using Replanner.Missions.Guard;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Patrol;

/// <summary>
/// What the guard will say to a vehicle's hops in free flight, from its own forecast, in the terms that a planner of
/// whole missions takes. So the planner proposes nothing that is then refused.
/// </summary>
internal sealed class GuardOutlook(SafetyGuard guard, int node, Budget budget)
{
    // A hop is promising if it can be finished with a cost that is so much of its uncertainty below the mean.
    private const double LuckHopedFor = 0.5;

    // The margin differs a little with the direction, and is the mean of that of so many targets.
    private const int TargetsCompared = 3;

    private TravelModel Model => guard.Model;

    /// <summary>At a limit of 0 the planner reckons with worst cases throughout.</summary>
    private bool CountsOnTurning => budget.StrideMetres is not null && Model.Safety.MaxLossProbability > 0;

    /// <summary>Null if the planner's own model of the risk is all that the guard goes by, or it has no use for one.</summary>
    public static GuardOutlook? Of(PatrolMission mission, int index, VehicleState state)
    {
        var guard = mission.GuardOf(index);
        var knowsMore = state.Belief.IsLearning || state.Sampling.StrideMetres is not null;
        var applies = mission.Planner.PlansWholeMission && guard.Model is { TurnsAnywhere: true, IsGuarded: true };
        return applies && knowsMore ? new GuardOutlook(guard, state.Node, state.Budget) : null;
    }

    /// <summary>Whether the guard lets the vehicle set out for a node.</summary>
    public bool Allows(int to) => guard.Judge(node, to, budget).IsAllowed;

    /// <summary>Whether it does, and will then probably not turn the vehicle before it is there.</summary>
    public bool IsPromising(int to)
    {
        if (!Allows(to))
            return false;
        if (!CountsOnTurning || Model.IsHaven(to))
            return true;

        var hop = Model.ExposureOf([Model.Between(node, to)!]);
        var cost = budget.Belief.ExpectedCost(hop) * (1 - LuckHopedFor * Model.Paths!.Model.Uncertainty);
        var belief = budget.Belief.Anticipating(hop, Model.Capacity);
        var risk = WayBack(to) is { } back ? belief.Forecast(back).Risk(Model.Spare(budget.Energy - cost)) : 1;
        return risk <= Clearances.Allowance(budget);
    }

    /// <summary>
    /// See <see cref="Situation.HomewardMargin"/>. Most of a mission is flown after a first sortie has shown the wind,
    /// so this is the margin once the vehicle has been to a target, back, and out again.
    /// </summary>
    public double? HomewardMargin(NodeSet targets)
    {
        if (!CountsOnTurning)
            return null;
        var stride = Math.Max(1, targets.Count / TargetsCompared);
        var margins = targets.Where(target => !Model.IsHaven(target)).Chunk(stride).Select(run => MarginFrom(run[0]));
        return Math.Max(0, margins.Average() ?? Model.Paths!.Model.Uncertainty);
    }

    private double? MarginFrom(int target)
    {
        if (WayBack(target) is not { } back)
            return null;
        var haven = Model.WaysFrom(target).First().Site;
        var planned = back.CostIn(Model.Correction.Wind) * Model.Correction.Factor;
        if (planned <= 0 || Model.Between(haven, target) is not { } hop)
            return null;

        var outward = Model.ExposureOf([hop]);
        var belief = budget.Belief;
        foreach (var way in new[] { outward, back, outward })
            belief = belief.Anticipating(way, Model.Capacity);
        return belief.Forecast(back).Need(Clearances.Allowance(budget)) / planned - 1;
    }

    private Exposure? WayBack(int from) =>
        Model.WaysFrom(from).FirstOrDefault() is { } way ? Model.ExposureOf(Model.HopsThrough(from, way.Nodes)) : null;
}
