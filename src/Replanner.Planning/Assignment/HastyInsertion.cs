namespace Replanner.Planning.Assignment;

/// <summary>
/// Finds a place for a site when the time is up. It tries only the few stops that are nearest, and then a few vehicles
/// that have none.
/// </summary>
internal static class HastyInsertion
{
    private const int MostSortiesTried = 4;

    /// <summary>Changes the sorties in place.</summary>
    public static bool TryInsert(AssignmentInstance instance, Sortie[] sorties, int site)
    {
        var solo = instance.SoloSortie(site)!;
        var centre = instance.Closed.Contains(site) ? solo.Stops[0].Centre : site;
        foreach (var (vehicle, index) in NearestStops(instance.Problem.Distances, sorties, site))
        {
            var sortie = sorties[vehicle];
            var orbited = sortie.Stops[index].Centre;
            var isSeen = instance.SightMetres(site, orbited) <= instance.Problem.SensorRadius;
            Position[] beside = [new(index, Joins: false, centre), new(index + 1, Joins: false, centre)];
            Position[] positions = isSeen ? [new(index, Joins: true, orbited), .. beside] : beside;
            if (WithCheapest(sortie, positions, instance.Visits[site]) is { } longer)
            {
                sorties[vehicle] = longer;
                return true;
            }
        }

        Position[] alone = [new(0, Joins: false, solo.Stops[0].Centre)];
        foreach (var vehicle in EmptySortiesToTry(instance, sorties, solo))
        {
            if (WithCheapest(sorties[vehicle], alone, instance.Visits[site]) is { } longer)
            {
                sorties[vehicle] = longer;
                return true;
            }
        }
        return false;
    }

    /// <summary>The nearest stop of each of the few sorties that come nearest, the nearest first.</summary>
    private static List<(int Vehicle, int Index)> NearestStops(PlaceDistances distances, Sortie[] sorties, int site)
    {
        var farthestFirst = new PriorityQueue<(int Vehicle, int Index), double>();
        for (var vehicle = 0; vehicle < sorties.Length; vehicle++)
        {
            var stops = sorties[vehicle].Stops;
            var nearest = -1;
            var least = double.PositiveInfinity;
            for (var index = 0; index < stops.Length; index++)
            {
                var remoteness = distances.Remoteness(site, stops[index].Centre);
                if (remoteness < least)
                {
                    nearest = index;
                    least = remoteness;
                }
            }

            if (nearest >= 0 && farthestFirst.Count < MostSortiesTried)
                farthestFirst.Enqueue((vehicle, nearest), -least);
            else if (nearest >= 0)
                farthestFirst.EnqueueDequeue((vehicle, nearest), -least);
        }
        return [.. farthestFirst.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }

    /// <summary>The vehicles with no stops that could watch it, if it had no windows. The list is short.</summary>
    private static IEnumerable<int> EmptySortiesToTry(AssignmentInstance instance, Sortie[] sorties, Sortie solo)
    {
        var centre = solo.Stops[0].Centre;
        var dwell = DurationSegment.Empty with { BusySeconds = solo.Stops[0].Timing.BusySeconds };
        bool MayReach(Sortie sortie)
        {
            var there = instance.SightMetres(sortie.Start.Node, centre);
            var back = instance.SightMetres(centre, sortie.Start.Airframe.Base);
            return double.IsFinite(sortie.CostOver(0, 0, dwell, there, back));
        }

        var empty = Enumerable.Range(0, sorties.Length).Where(vehicle => sorties[vehicle].Stops.Length == 0);
        var ofSoloType = empty.Where(vehicle => sorties[vehicle].Start == solo.Start).Take(1);
        return ofSoloType.Concat(empty.Where(vehicle => MayReach(sorties[vehicle]))).Take(MostSortiesTried);
    }

    /// <summary>The sortie with one of the visits at one of the positions; null if none is feasible.</summary>
    private static Sortie? WithCheapest(Sortie sortie, Position[] positions, SiteVisit[] visits)
    {
        (Position Position, SiteVisit Visit)? best = null;
        var leastCost = double.PositiveInfinity;
        foreach (var position in positions)
        {
            foreach (var visit in visits)
            {
                var cost = sortie.CostWith(position.Index, position.Joins, position.Centre, visit.Timing, leastCost);
                if (cost < leastCost)
                {
                    best = (position, visit);
                    leastCost = cost;
                }
            }
        }
        return best is var (at, chosen) ? sortie.With(at.Index, at.Joins, at.Centre, chosen) : null;
    }

    /// <summary>The first arguments of <see cref="Sortie.With"/>.</summary>
    private readonly record struct Position(int Index, bool Joins, int Centre);
}
