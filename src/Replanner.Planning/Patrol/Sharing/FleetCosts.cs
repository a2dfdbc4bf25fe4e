using Replanner.Planning.Patrol.Graphs;

namespace Replanner.Planning.Patrol.Sharing;

/// <summary>Works out the crew's costs, as exactly as the size of the mission and the deadline allow.</summary>
internal static class FleetCosts
{
    private const int MostTargets = 3000;

    // Along edges, for all the tables together: the entries, and the edges relaxed in finding them.
    private const double MostEntries = 2e7;
    private const double MostSearchedEdges = 2e8;

    // In free flight a way takes work in proportion to the fence's corners and so many more. So much in all is about a
    // tenth of a second.
    private const double WorkPerWay = 10;
    private const double MostWorkOnWays = 2e7;

    /// <summary>For each of the crew; null if even rough costs are out of reach.</summary>
    public static CrewCosts[]? Of(Crew[] crews, int[] targets, Deadline deadline)
    {
        var graph = crews[0].Graph;
        var firstAlike = Array.ConvertAll(crews, crew => Array.FindIndex(crews, other => HaveSameCosts(other, crew)));
        var rows = (double)firstAlike.Distinct().Count() * targets.Length;
        if (targets.Length > MostTargets || IsTooLargeAlongEdges(graph, rows, targets.Length))
            return null;

        var hasTables = CanFindWays(graph, rows * targets.Length);
        var hasWaysToSites = CanFindWays(graph, (double)CrewCosts.WaysPerTarget * crews.Length * targets.Length);
        var costs = new CrewCosts[crews.Length];
        foreach (var (i, crew) in crews.Index())
        {
            var alike = firstAlike[i] < i ? costs[firstAlike[i]].Legs : null;
            var legs = hasTables ? RoughLegs.Tabled(crew, targets, alike, deadline) : RoughLegs.Straight(crew, targets);
            if (legs is null || deadline.HasPassed)
                return null;
            costs[i] = new CrewCosts(crew, targets, legs, hasWaysToSites);
        }
        return costs;
    }

    private static bool HaveSameCosts(Crew one, Crew other) =>
        one.Graph.Correction == other.Graph.Correction
        && one.Graph.Vehicle.EnergyModel == other.Graph.Vehicle.EnergyModel;

    private static bool IsTooLargeAlongEdges(PatrolGraph graph, double rows, int columns) =>
        graph is EdgeGraph along
        && (rows * columns > MostEntries || rows * along.Edges.Head.Length > MostSearchedEdges);

    private static bool CanFindWays(PatrolGraph graph, double ways) =>
        graph.Paths is not { } paths || ways * (WorkPerWay + (paths.Airspace?.CornerCount ?? 0)) <= MostWorkOnWays;
}
