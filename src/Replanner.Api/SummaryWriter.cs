using Replanner.Missions.Simulation;

namespace Replanner.Api;

internal static class SummaryWriter
{
    public static V1.PlannerSummary Write(string planner, FlightSummary summary) =>
        new()
        {
            Planner = planner,
            Runs = (uint)summary.Runs,
            Coverage = Write(summary.Coverage),
            Reward = Write(summary.Reward),
            Lost = Write(summary.Lost),
            Hops = Write(summary.Hops),
            Plannings = Write(summary.Plannings),
            Recharges = Write(summary.Recharges),
            EnergyFlown = Write(summary.EnergyFlown),
        };

    private static V1.Statistic Write(Statistic statistic) =>
        new()
        {
            Mean = statistic.Mean,
            Low = statistic.Low,
            High = statistic.High,
        };
}
