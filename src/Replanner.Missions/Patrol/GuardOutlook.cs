using Replanner.Missions.Execution;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Patrol;

/// <summary>
/// What the guard will say to a vehicle's hops in free flight, from its own forecast, in the terms that a planner of
/// whole missions takes. So the planner proposes nothing that is then refused.
/// </summary>
internal sealed class GuardOutlook(SafetyGuard guard, int node, Budget budget, double takeoffFall)
{
    // A hop is promising if it can be finished with a cost that is so much of its uncertainty below the mean.
    private const double LuckHopedFor = 0.5;

    // The margin depends on the direction of the way back, and is worked out for so many.
    private const int Directions = 16;

    private TravelModel Model => guard.Model;

    /// <summary>
    /// Null if the planner's own model of the risk is all that the guard goes by, or it has no use for one.
    /// </summary>
    public static GuardOutlook? Of(PatrolMission mission, int index, VehicleState state)
    {
        var guard = mission.GuardOf(index);
        var knowsMore = state.Belief.IsLearning || state.Sampling.StrideMetres is not null;
        var applies = mission.Planner.PlansWholeMission && guard.Model is { TurnsAnywhere: true, IsGuarded: true };
        return applies && knowsMore ? new GuardOutlook(guard, state.Node, state.Budget, state.TakeoffFall) : null;
    }

    /// <summary>Whether the vehicle can be turned anywhere, and the planner is to count on that.</summary>
    /// <remarks>At a limit of 0 the planner reckons with worst cases throughout.</remarks>
    public bool CountsOnTurning => budget.StrideMetres is not null && Model.Safety.MaxLossProbability > 0;

    /// <summary>See <see cref="Situation.TakeoffFall"/>.</summary>
    public double TakeoffFall => takeoffFall;

    public GuardOutlook With(double energy) => new(guard, node, budget with { Energy = energy }, takeoffFall);

    /// <summary>Whether the guard lets the vehicle set out for a node, and may well let it get there.</summary>
    public bool IsPromising(int to) => IsPromising(to, budget.Belief);

    /// <summary>Whether that will be so once a try in vain has shown the wind.</summary>
    public bool IsWorthLearning(int to) => IsPromising(to, Seasoned(to));

    /// <summary>See <see cref="Situation.HomewardMargin"/>. It is for one search, on one thread.</summary>
    public Func<int, int, double>? HomewardMargin(NodeSet targets)
    {
        if (!CountsOnTurning)
            return null;

        var belief = Seasoned(targets.FirstOrDefault(target => !Model.IsHaven(target), -1));
        var margins = new double?[Directions];
        return (from, to) =>
        {
            var start = Model.Paths!.PointOf(from);
            var end = Model.Paths.PointOf(to);
            var turns = Math.Atan2(end.East - start.East, end.North - start.North) / Math.Tau;
            var direction = (int)Math.Round((turns + 1) * Directions) % Directions;
            return margins[direction] ??= MarginTowards(Math.Tau * direction / Directions, belief);
        };
    }

    private bool IsPromising(int to, Belief belief)
    {
        if (!guard.Judge(node, to, budget).IsAllowed)
            return false;
        if (!CountsOnTurning || Model.IsHaven(to))
            return true;
        if (WayBack(to) is not { } back)
            return false;

        var hop = Model.ExposureOf([Model.Between(node, to)!]);
        var cost = belief.ExpectedCost(hop) * (1 - LuckHopedFor * Model.Paths!.Model.Uncertainty);
        var there = belief.After(hop, cost, Model.Capacity);
        var left = budget.Energy - cost - (Model.IsDepot(node) ? takeoffFall : 0);
        return there.Forecast(back).Risk(Model.Spare(left)) <= Clearances.Allowance(budget);
    }

    /// <summary>
    /// Most of a mission is flown after a first sortie has shown the wind. So margins are for the belief once the
    /// vehicle has been out to a target and back.
    /// </summary>
    private Belief Seasoned(int target)
    {
        if (target < 0 || WayBack(target) is not { } back)
            return budget.Belief;
        if (Model.Between(Model.WaysFrom(target).First().Site, target) is not { } hop)
            return budget.Belief;
        return budget.Belief.Anticipating(Model.ExposureOf([hop]), Model.Capacity).Anticipating(back, Model.Capacity);
    }

    private double MarginTowards(double radians, Belief belief)
    {
        var model = Model.Paths!.Model;
        var luck = Distribution.Around(1, model.Uncertainty);
        var way = new Exposure(model.Cruise) { Variance = luck.Variance, MostExcess = luck.Max - luck.Mean };
        way.AddCourse(energy: 1, Math.Sin(radians), Math.Cos(radians));

        var planned = way.CostIn(Model.Correction.Wind) * Model.Correction.Factor;
        return Math.Max(0, belief.RoughForecast(way).Need(Clearances.Allowance(budget)) / planned - 1);
    }

    private Exposure? WayBack(int from) =>
        Model.WaysFrom(from).FirstOrDefault() is { } way ? Model.ExposureOf(Model.HopsThrough(from, way.Nodes)) : null;
}
