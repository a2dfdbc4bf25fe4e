using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Replanner.Planning.Patrol;
using Replanner.V1;

namespace Replanner.Api.Payload;

/// <summary>The spec's legs, of which those that were broken off are only their rests.</summary>
/// <param name="definition">A mission of any kind.</param>
/// <param name="rests">By the leg's index.</param>
internal sealed class LegsAsFlown(MissionDefinition definition, ImmutableDictionary<int, LegRest> rests)
{
    private static readonly ConditionalWeakTable<PatrolProblem, Dictionary<int, int>> IndexByEnd = [];

    private PatrolProblem Stated => definition.Patrol.Problem;

    /// <summary>The leg that a hop to a node flies; null if there is none.</summary>
    public Leg? LegTo(int node) => IndexOf(node) is { } index ? definition.Spec.Patrol.Legs[index] : null;

    /// <summary>The end of a leg is where its rest ends.</summary>
    public GeoPoint? PlaceOf(int node)
    {
        if (rests.IsEmpty || IndexOf(node) is not { } index)
            return definition.PlaceOf(node);

        var leg = Stated.Legs[index];
        var place = node == leg[0] ? RestOf(index).From : RestOf(index).To;
        if (double.IsInteger(place))
            return definition.PlaceOf(node);
        var (end, share) = LegRest.PieceAt(place);
        return WayWriter.Between(definition.PlaceOf(leg[end - 1])!, definition.PlaceOf(leg[end])!, share);
    }

    /// <summary>The nodes of a patrol's hop, in the order flown.</summary>
    public List<WorkStop> StopsTo(int goal)
    {
        var nodes = definition.Spec.Patrol.Nodes;
        if (IndexOf(goal) is not { } index)
            return [new WorkStop(nodes[goal], Onward: null)];

        var leg = Stated.Legs[index];
        var rest = RestOf(index);
        List<double> places = [rest.From, .. rest.Inner.Select(inner => (double)inner), rest.To];
        if (goal == leg[0])
            places.Reverse();

        WorkStop StopAt(double place, int order)
        {
            var node = double.IsInteger(place) ? nodes[leg[(int)place]] : null;
            if (order == places.Count - 1)
                return new WorkStop(node, Onward: null);
            var piece = LegRest.PieceAt(Math.Max(place, places[order + 1]));
            return new WorkStop(node, nodes[leg[piece.End]]);
        }
        return [.. places.Select(StopAt)];
    }

    private static Dictionary<int, int> IndexEnds(PatrolProblem problem)
    {
        var legs = new Dictionary<int, int>();
        foreach (var (index, leg) in problem.Legs.Index())
        {
            legs[leg[0]] = index;
            legs[leg[^1]] = index;
        }
        return legs;
    }

    private int? IndexOf(int end) =>
        definition.Spec.Patrol?.Legs.Count > 0 && IndexByEnd.GetValue(Stated, IndexEnds).TryGetValue(end, out var index)
            ? index
            : null;

    private LegRest RestOf(int leg) => rests.GetValueOrDefault(leg, LegRest.Whole(Stated.Legs[leg].Length));
}
