using System.Collections.Concurrent;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>All that a recourse policy depends on, so that looking one up gives what working it out would.</summary>
/// <param name="PathHash">A hash of the node that the trip starts at and its places.</param>
/// <param name="Stake">The reward of later trips, which a loss forfeits.</param>
/// <param name="RiskCap">The most risk that going on may add.</param>
/// <param name="RetryCost">The cost of starting over from a depot; null where that is this same trip.</param>
/// <param name="EnergyPrice">What a unit of energy costs.</param>
internal readonly record struct RecourseTerms(
    ulong PathHash,
    double Stake,
    double RiskCap,
    double? RetryCost,
    double EnergyPrice
);

/// <summary>The policies that all searches on one distance matrix share. It is emptied whenever it is full.</summary>
internal sealed class RecourseCache
{
    private const int MostKept = 4096;

    private readonly ConcurrentDictionary<RecourseTerms, RecoursePolicy> _policies = [];
    private int _count;

    public RecoursePolicy? Find(RecourseTerms terms) => _policies.GetValueOrDefault(terms);

    public RecoursePolicy Keep(RecourseTerms terms, RecoursePolicy policy)
    {
        if (Interlocked.Increment(ref _count) % MostKept == 0)
            _policies.Clear();
        _policies[terms] = policy;
        return policy;
    }
}
