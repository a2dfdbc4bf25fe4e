namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>Chooses the places of one search, so that its time and memory do not grow with the mission.</summary>
internal static class Window
{
    public const int MostPlaces = 2000;
    public const int MostDepots = 150;

    // A mission that does not fit is planned again and again, so each part is kept smaller.
    private const int MostPlacesOfPart = 1000;

    /// <summary>All the sought targets and the depots if there is room; otherwise a part, to be flown first.</summary>
    public static Places For(in Situation situation, int room)
    {
        var graph = situation.Graph;
        if (situation.Targets.Count + graph.Depots.Length <= room && graph.Depots.Length <= MostDepots)
            return new Places(situation, [.. situation.Targets], graph.Depots, isWhole: true);

        room = Math.Min(room, MostPlacesOfPart);
        int[] depots = [.. NearDepots(situation).Take(Math.Min(MostDepots, room / 2))];
        var targets = graph.Problem.KeepsOrder
            ? situation.Targets.Take(room - depots.Length)
            : Cluster(situation, room - depots.Length);
        var withTwins = targets.SelectMany(target => new[] { target, graph.TwinOf(target) });
        int[] sought = [.. withTwins.Where(situation.Targets.Contains).Distinct()];

        var isWhole = sought.Length == situation.Targets.Count && depots.Length == graph.Depots.Length;
        return new Places(situation, sought, depots, isWhole);
    }

    private static IEnumerable<int> NearDepots(in Situation situation)
    {
        var graph = situation.Graph;
        if (graph.Depots.Length == 0)
            return [];
        return graph.NearestFirst(situation.Node).Where(graph.IsDepot).Take(graph.Depots.Length);
    }

    /// <summary>
    /// What is left of the previous route, so that the work on it is kept. Once that is half gone, the targets around
    /// its next one too: those nearest the vehicle would become a thin ring around its depot.
    /// </summary>
    private static IEnumerable<int> Cluster(in Situation situation, int room)
    {
        var graph = situation.Graph;
        var sought = situation.Targets;
        var previous = situation.Previous.ToArray().Select(step => step.Node);
        var planned = previous.Where(node => sought.Contains(node) && !graph.IsFencedOff(node)).Distinct().ToList();
        if (planned.Count >= room / 2)
            return planned.Take(room);

        var centres = planned.Count > 0 ? planned : graph.NearestFirst(situation.Node).Where(sought.Contains);
        return planned.Union(centres.Take(1).SelectMany(graph.NearestFirst).Where(sought.Contains)).Take(room);
    }
}
