using Replanner.Planning.Fleet;

namespace Replanner.Api.Demand;

/// <summary>What a search, a coverage, a recon and an assignment all take.</summary>
internal static class FleetDemand
{
    /// <summary>A step in the model and the journal, and then in a message and as text.</summary>
    public const double BytesPerStep = 700;

    /// <summary>The plan, whose length is limited by <see cref="StepAllowance"/>.</summary>
    public static Need OfSteps(string field, double wanted)
    {
        var steps = Math.Ceiling(Math.Min(wanted, StepAllowance.MostSteps));
        return Need.Ceiling(field, $"a plan of {steps} steps", BytesPerStep * steps);
    }

    /// <summary>A search on all cores, given what it takes on one.</summary>
    public static Need OfChains(string field, string driver, double bytesEach)
    {
        var further = Math.Min(Chains.MostFurtherBytes, (Environment.ProcessorCount - 1) * bytesEach);
        return Need.Ceiling(field, driver, bytesEach + further);
    }

    public static bool IsAutoOrExact(string planner) => planner is "" or FleetProblem.Auto or FleetProblem.Exact;
}
