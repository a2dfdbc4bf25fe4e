using System.Diagnostics;
using Replanner.Api;
using Replanner.V1;

namespace Replanner.Benchmarks;

/// <summary>A plan, and how long it took to make.</summary>
internal sealed record TimedPlan(Plan Plan, double Seconds);

internal static class Timed
{
    /// <summary>A plan as `replanner plan` makes it, from reading the spec on. It must pass the checker.</summary>
    public static TimedPlan Plan(MissionSpec spec, string planner, double? limit = null, ulong seed = 1)
    {
        spec = new MissionSpec(spec) { Planner = planner, Seed = seed };
        if (limit is { } seconds)
            spec.TimeLimitSeconds = seconds;
        var (plan, taken) = Run(() => MissionDefinition.Read(spec).PlanAhead());
        if (MissionDefinition.Read(spec).Check(plan).Violations is [var first, ..])
            throw new InvalidOperationException($"{planner}: {first}");
        return new TimedPlan(plan, taken);
    }

    public static (T Result, double Seconds) Run<T>(Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        var result = work();
        return (result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
