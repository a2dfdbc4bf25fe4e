using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Replanner.Missions.Guard;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Patrol;

/// <summary>A vehicle's graph, with what is worked out from it. It never changes, so threads share it.</summary>
internal sealed class PatrolMap
{
    // Each vehicle's newest map, so that a step which is worked out a second time finds the slow part done.
    private static readonly ConditionalWeakTable<PatrolProblem, ConcurrentDictionary<int, PatrolMap>> Newest = [];

    private readonly ImmutableHashSet<Hop> _blocked;

    private PatrolMap(PatrolGraph graph, ImmutableHashSet<Hop> blocked)
    {
        Graph = graph;
        Guard = new SafetyGuard(new PatrolTravel(graph));
        _blocked = blocked;
    }

    public PatrolGraph Graph { get; }

    public SafetyGuard Guard { get; }

    public Reach Reach => field ??= new Reach(Graph);

    /// <param name="problem">The patrol.</param>
    /// <param name="vehicle">Whose map it is.</param>
    /// <param name="blocked">The hops that vehicles have found shut.</param>
    /// <param name="correction">What the vehicle has learned.</param>
    public static PatrolMap Of(PatrolProblem problem, int vehicle, ImmutableHashSet<Hop> blocked, Correction correction)
    {
        var newest = Newest.GetValue(problem, static _ => new(concurrencyLevel: 1, capacity: 1));
        var isKnown =
            newest.TryGetValue(vehicle, out var map)
            && map.Graph.Correction == correction
            && map._blocked.SetEquals(blocked);
        if (isKnown)
            return map!;

        map = new PatrolMap(PatrolGraph.Of(problem, vehicle, blocked, correction), blocked);
        newest[vehicle] = map;
        return map;
    }
}
