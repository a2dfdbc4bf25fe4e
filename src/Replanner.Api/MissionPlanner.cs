using System.Diagnostics;
using Replanner.V1;

namespace Replanner.Api;

/// <summary>Planning in this process, with no daemon, for any kind of mission.</summary>
public static class MissionPlanner
{
    /// <summary>What `replanner plan` gives. Cancelling ends the search early, with its best plan so far.</summary>
    /// <exception cref="Planning.InvalidInputException">
    /// The spec cannot be true; the message names the field.
    /// </exception>
    public static Plan Plan(MissionSpec spec, CancellationToken cancellation = default)
    {
        var started = Stopwatch.GetTimestamp();
        return MissionDefinition.Read(spec?.Clone()).PlanAhead(started, cancellation);
    }

    /// <summary>
    /// What `replanner check` gives: the objective that a plan really has, and each rule that it breaks.
    /// </summary>
    /// <exception cref="Planning.InvalidInputException">
    /// The spec cannot be true; the message names the field.
    /// </exception>
    public static PlanCheck Check(MissionSpec spec, Plan plan) => MissionDefinition.Read(spec?.Clone()).Check(plan);
}
