using Replanner.Planning.Patrol.Graphs;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>The cheapest legs between the places of one search, here and the end included.</summary>
internal abstract class DistanceMatrix(Places places, int node)
{
    public const int NeighboursKept = 48;
    public const int NearDepotsKept = 3;

    public Places Places => places;

    /// <summary>False if every leg's cost is certain.</summary>
    public abstract bool IsUncertain { get; }

    /// <summary>Whether a leg takes no longer to find than to look up.</summary>
    public abstract bool IsTabled { get; }

    /// <summary>What finding ways round zones has taken so far, in the units of <see cref="Effort"/>.</summary>
    public virtual double Work => 0;

    /// <summary>Null if the deadline comes first.</summary>
    public static DistanceMatrix? For(in Situation situation, Deadline deadline)
    {
        if (situation.Graph is FreeFlightGraph graph)
            return new FreeFlightMatrix(graph, Window.For(situation, Window.MostPlaces), situation);
        return LegTable.For(situation, deadline) is { } table ? new TabledMatrix(table, situation.Node) : null;
    }

    public int NodeOf(int place) => place == places.Here ? node : places.Nodes[place];

    public abstract Load Leg(int from, int to);

    /// <summary>No more than the leg's mean, and quick to find.</summary>
    public abstract double LeastMean(int from, int to);

    /// <summary>False only if there is no leg.</summary>
    public bool MayLead(int from, int to) => LeastMean(from, to) < Load.ReachableBelow;

    /// <summary>
    /// A position in a range at which inserting a target adds less than a limit to the tour's mean, and before which
    /// none adds less; or else the range's end. This is the search's inner loop.
    /// </summary>
    public abstract int NextDetourBelow(double limit, Tour tour, int target, int position, int end);

    /// <summary>The targets nearest a place, the nearest first.</summary>
    public abstract int[] NeighboursOf(int place);

    /// <summary>The target nearest a place; -1 if there is no other.</summary>
    public virtual int NearestTo(int place) => NeighboursOf(place) is [var nearest, ..] ? nearest : -1;

    /// <summary>The depots nearest a place, the nearest first.</summary>
    public abstract int[] DepotsNear(int place);

    /// <summary>The nodes of a leg, but for its first.</summary>
    public IEnumerable<int> NodesOf(int from, int to)
    {
        if (to != places.End)
            return NodesBetween(from, to);
        return places.EndsOpen ? [] : places.PathsToEndFrom(NodeOf(from)).NodesToRoot(NodeOf(from));
    }

    protected abstract IEnumerable<int> NodesBetween(int from, int to);
}
