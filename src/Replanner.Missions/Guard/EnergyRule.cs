namespace Replanner.Missions.Guard;

/// <summary>
/// Keeps the chance of losing the vehicle, over its whole mission, within the limit, whatever the planner asks for.
/// <para>
/// Let R be the chance of loss if the vehicle made for a landing site now, and Q the same if it first flew a path. The
/// path spends Q - R of a budget that starts at the limit. Since Q is the mean of the next R, the mean of (R + budget
/// left) never rises; it starts at the limit, and it is 1 or more once the vehicle is lost. So the chance of that is at
/// most the limit.
/// </para>
/// </summary>
internal sealed class EnergyRule(TravelModel model, RiskAssessor risks, Clearances clearances) : IPathRule
{
    public Verdict Apply(Verdict verdict, FlightPath path, Budget budget)
    {
        if (!model.IsGuarded)
            return verdict;
        if (budget.StrideMetres is not null && clearances.AppliesTo(path))
            return clearances.Judge(verdict, path, budget, clearedMetres: 0);

        var (risk, riskNow) = risks.WithAndWithout(path, budget);
        if (risk == 0)
            return verdict;

        var allowed = Math.Min(riskNow + budget.RiskLeft, model.Safety.MaxLossProbability);
        return verdict with
        {
            Objection = risk > allowed ? Objection.Energy : Objection.None,
            Risk = risk,
            Spends = Math.Max(0, risk - riskNow),
            FindEnergyNeeded = () => risks.EnergyNeeded(path, budget, allowed),
        };
    }
}
