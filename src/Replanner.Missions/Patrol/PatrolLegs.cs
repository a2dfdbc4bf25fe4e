using System.Collections.Immutable;
using Replanner.Missions.Execution;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Patrol;

/// <summary>A leg that is broken off shrinks to what is left of it, so that nothing is worked twice.</summary>
internal static class PatrolLegs
{
    // A sortie that has done this share of what was left of a leg was not in vain.
    private const double WorthTheSortie = 0.1;

    // A place is never exactly at a node, as it would not say whether that node's work is done.
    private const double LeastShare = 1e-6;

    public static PatrolMission KeepWorkDone(this PatrolMission mission, int vehicle, LegBreak place)
    {
        var (index, leg) = mission
            .Stated.Legs.Index()
            .First(leg => leg.Item[0] == place.End || leg.Item[^1] == place.End);
        var before = mission.LegRests.GetValueOrDefault(index, LegRest.Whole(leg.Length));
        var reached = PlaceOn(leg, before, place, mission.Stated);
        var rest =
            place.End == leg[^1]
                ? before with
                {
                    From = Math.Max(before.From, reached),
                }
                : before with
                {
                    To = Math.Min(before.To, reached),
                };
        if (rest == before || rest.From >= rest.To)
            return mission;

        var hasProgressed = rest.To - rest.From <= (1 - WorthTheSortie) * (before.To - before.From);
        if (hasProgressed)
            mission = mission.With(vehicle, mission.Vehicles[vehicle].StartingAfresh());
        return mission.WithLegs(mission.Stated, mission.LegRests.SetItem(index, rest)).Remapped(ReplanReason.Guard);
    }

    /// <summary>Its vehicles' maps are still those of the earlier problem.</summary>
    public static PatrolMission WithLegs(
        this PatrolMission mission,
        PatrolProblem stated,
        ImmutableDictionary<int, LegRest> rests
    ) => mission with { Stated = stated, LegRests = rests, Problem = LegRest.Apply(stated, rests) };

    /// <summary>In whole pieces of the stated leg, and a share of the next.</summary>
    private static double PlaceOn(ImmutableArray<int> leg, LegRest rest, LegBreak place, PatrolProblem stated)
    {
        // The leg's ends may have moved, so only an inner node tells the piece. With none, one piece is left.
        var isForwards = place.End == leg[^1];
        var earlier = isForwards ? place.Passed : place.Next;
        var later = isForwards ? place.Next : place.Passed;
        var piece = (int)((rest.From + rest.To) / 2);
        if (earlier != leg[0])
            piece = leg.IndexOf(earlier);
        else if (later != leg[^1])
            piece = leg.IndexOf(later) - 1;

        var start = stated.Nodes[leg[piece]].Position!.Value;
        var length = start.MetresTo(stated.Nodes[leg[piece + 1]].Position!.Value);
        var share = length > 0 ? start.MetresTo(place.Position) / length : 0.5;
        return piece + Math.Clamp(share, LeastShare, 1 - LeastShare);
    }
}
