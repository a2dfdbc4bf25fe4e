namespace Replanner.Missions.Guard;

/// <summary>
/// When a vehicle that has an end gives up its havens for another landing site. The guard's bound holds without those
/// sites and no other decision counts on them, so adding one changes nothing until it is needed.
/// </summary>
internal static class Emergencies
{
    // While the model holds, the risk of the way to a haven reaches so many times the limit in at most one flight in
    // as many. Up to then the reserve is there to be used.
    private const double LimitsBeforeEmergency = 250;
    private const double MostRiskAccepted = 0.5;

    // Another site must at least halve the risk.
    private const double WorthGivingUp = 0.5;

    /// <summary>The way to a haven or, if that has become unsafe, a much safer one to any landing site.</summary>
    /// <param name="guard">The vehicle's.</param>
    /// <param name="budget">What it has.</param>
    /// <param name="isAtSite">Whether it could land where it is, and so need accept no more than the limit.</param>
    /// <param name="find">Finds the best way among those that an assessor knows.</param>
    public static Retreat? ChooseRetreat(
        this SafetyGuard guard,
        Budget budget,
        bool isAtSite,
        Func<RiskAssessor, Retreat?> find
    )
    {
        var usual = find(guard.Risks);
        if (guard.ForEmergencies is not { } anywhere)
            return usual;
        if (usual is null)
            return find(anywhere.Risks);

        var limit = guard.Model.Safety.MaxLossProbability;
        if (usual.Risk <= limit)
            return usual;

        var accepted = isAtSite ? limit : Math.Min(MostRiskAccepted, LimitsBeforeEmergency * limit);
        var riskOfEmpty = RiskOfEmpty(usual, guard, budget);
        if ((usual.Risk <= accepted && riskOfEmpty <= limit) || find(anywhere.Risks) is not { } other)
            return usual;

        var isSafer =
            other.Risk < WorthGivingUp * usual.Risk
            || RiskOfEmpty(other, anywhere, budget) < WorthGivingUp * riskOfEmpty;
        return isSafer ? other : usual;
    }

    private static double RiskOfEmpty(Retreat retreat, SafetyGuard guard, Budget budget) =>
        retreat.Paths is [var first, ..] ? guard.Risks.OfRunningEmpty(first, budget) : 0;
}
