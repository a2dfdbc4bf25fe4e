using System.Collections.Concurrent;
using System.Collections.Immutable;
using Replanner.Missions.Guard;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Itineraries;

/// <summary>A problem and the hops found shut in it, with each vehicle's guard. Threads share it.</summary>
internal sealed class ItineraryMap(FleetProblem problem, ImmutableHashSet<Hop> blocked)
{
    private readonly ConcurrentDictionary<int, SafetyGuard> _guards = [];

    public FleetProblem Problem => problem;

    public ImmutableHashSet<Hop> Blocked => blocked;

    private FleetSituation Situation => field ??= problem.AtStart(seed: 0) with { Blocked = blocked };

    public SafetyGuard GuardOf(int vehicle)
    {
        // Ready-made sorties have no start and no battery, and there may be a million, so they share one.
        var isLikeFirst = problem is Planning.Assignment.OptionProblem;
        return _guards.GetOrAdd(isLikeFirst ? 0 : vehicle, index => new(new FleetTravel(problem, index, Situation)));
    }
}
