using NetTopologySuite.Geometries;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;
using Replanner.Planning.Patrol.Graphs;
using Replanner.Planning.Patrol.Thesis;
using Replanner.Tests.Support;

namespace Replanner.Tests.Planning;

/// <summary>Ways and paths that are found on demand, against what a table of all pairs would say.</summary>
public class LazyWayTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_index_lists_items_by_distance(int seed)
    {
        var random = new Random(seed);
        var points = Enumerable
            .Range(0, 20 * seed)
            .Select(_ => (East: random.Next(50), North: random.Next(50)))
            .ToArray();
        var tree = new BoxTree([.. points.Select(point => Box.Around(point.East, point.North))]);

        var listed = tree.ByDistanceFrom(17, -3).ToList();

        Assert.Equal(Enumerable.Range(0, points.Length), listed.Select(near => near.Item).Order());
        var distances = points.Select(point => double.Hypot(point.East - 17, point.North + 3)).ToArray();
        Assert.Equal(distances.Order(), listed.Select(near => distances[near.Item]), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_way_is_as_short_as_the_best_over_all_corners_whether_or_not_it_ends_at_a_hub(int seed)
    {
        var graph = GraphOf(new ScatteredField(seed, targets: 14).WithZones(12));
        var airspace = graph.Paths.Airspace!;
        Coordinate[] points =
        [
            .. NodesOf(graph).Select(node => graph.Paths.PointOf(node).Coordinate).Where(airspace.IsAllowed),
        ];
        var fenced = AllowedArea.Of(graph.Problem.Fence!, graph.Ground.Origin);
        Coordinate[] all = [.. points, .. fenced.Shrunk(5.05).Coordinates];
        var shortest = AllPairs(all.Length, (a, b) =>
            airspace.IsClear(all[a], all[b]) ? all[a].Distance(all[b]) : null
        );

        var detours = 0;
        foreach (var (from, to) in Pairs(points.Length))
        {
            foreach (var (isFromHub, isToHub) in new[] { (false, false), (true, false), (false, true) })
            {
                var turns = airspace.Turns(
                    Locate(airspace, points[from], isFromHub),
                    Locate(airspace, points[to], isToHub)
                );
                var metres = turns is null
                    ? double.PositiveInfinity
                    : new LineString([points[from], .. turns, points[to]]).Length;
                Assert.Equal(shortest[from, to], metres, tolerance: 0.2);
                detours += turns?.Count > 0 ? 1 : 0;
            }
        }
        Assert.True(detours > 20, $"only {detours} ways turn");
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_straight_hop_costs_what_the_hop_does_and_no_way_round_a_zone_costs_less(int seed)
    {
        var open = GraphOf(new ScatteredField(seed, targets: 12).WithSites(depots: 1, landingSites: 1).WithEveryCost());
        var fenced = GraphOf(new ScatteredField(seed, targets: 12).WithZones(8).WithEveryCost());

        foreach (var (from, to) in Pairs(open.NodeCount))
        {
            Assert.Equal(MeanOf(open, from, to), open.LeastMeanCost(from, to), tolerance: 1e-4);
            Assert.True(fenced.LeastMeanCost(from, to) <= MeanOf(fenced, from, to) + 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Paths_round_closed_hops_are_the_cheapest(int seed)
    {
        var field = new ScatteredField(seed, targets: 14).WithSites(depots: 1, landingSites: 1).WithZones(4);
        var graph = GraphOf(field.WithClosedHops(share: 0.6));
        var cheapest = AllPairs(graph.NodeCount, (from, to) => graph.CostOf(from, to)?.Mean);
        var toLanding = graph.PathsToLanding(Estimate.Mean);
        var fromDepots = graph.PathsFromDepots(Estimate.Mean);

        foreach (var node in NodesOf(graph).Where(node => !graph.IsFencedOff(node)))
        {
            var back = graph.LandingSites.Min(site => cheapest[node, site]);
            Assert.Equal(back, toLanding.CostOf(node), tolerance: 1e-6);
            Assert.Equal(graph.Depots.Min(depot => cheapest[depot, node]), fromDepots.CostOf(node), tolerance: 1e-6);
            Assert.True(toLanding.LeastCostOf(node) <= back + 1e-9);
            if (double.IsInfinity(back))
                continue;

            int[] path = [node, .. toLanding.NodesToRoot(node)];
            Assert.Equal(back, path.Zip(path.Skip(1), (from, to) => MeanOf(graph, from, to)).Sum(), tolerance: 1e-6);
            Assert.True(graph.IsLandingSite(path[^1]));
        }
        Assert.Contains(NodesOf(graph), node => toLanding.NodesToRoot(node).Count() > 1);
    }

    [Fact]
    public void Nodes_at_one_spot_whose_hops_home_are_closed_do_not_lead_to_each_other_for_ever()
    {
        var spec = new Field().Mission((500, 0), (500, 0), (500, 0), (400, 300));
        foreach (var id in new[] { "t1", "t2", "t3" })
            spec.Patrol.ClosedHops.Add(new V1.Hop { From = id, To = "home" });

        var home = spec.AtStart().Graph.PathsToLanding(Estimate.Mean);

        Assert.All([1, 2, 3], node => Assert.Equal([4, 0], home.NodesToRoot(node).Take(5)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Among_neighbours_max_budget_chooses_as_it_would_over_every_hop(int seed)
    {
        var problem = new ScatteredField(seed, targets: 150).WithSites(depots: 3).WithZones(3, mostMetres: 100).Problem;
        var graph = PatrolGraph.Of(problem);
        var edges = Pairs(graph.NodeCount)
            .Where(hop => graph.CostOf(hop.From, hop.To) is not null)
            .Select(hop => new PatrolEdge(hop.From, hop.To, graph.CostOf(hop.From, hop.To)!.Value));
        var everyHop = PatrolGraph.Of(problem with { Edges = [.. edges] });
        var sought = NodeSet.TargetsOf(problem).Where(node => node % seed == 0 && node != 100);
        var situation = new Situation(graph, Node: 100, Energy: 60, sought);

        var near = new MaxBudgetPlanner().Plan(situation, Deadline.None)!;
        var best = new MaxBudgetPlanner().Plan(situation with { Graph = everyHop }, Deadline.None)!;

        Assert.True(situation.Edges.Head.Length < everyHop.EdgesAround(100, sought).Head.Length / 10);
        Assert.Equal(best.Steps[^1].Node, near.Steps[^1].Node);
        Assert.Equal(best.Steps[^1].Arrival, near.Steps[^1].Arrival, tolerance: 1e-9);
    }

    [Fact]
    public void Among_neighbours_a_way_leads_out_of_a_cluster_of_many_depots()
    {
        var cluster = Enumerable.Range(0, 80).Select(i => (10.0 * (i % 9), 10.0 + i));
        var spec = new Field().Mission([(9000, 0), (7000, 0), .. cluster]);
        foreach (var node in spec.Patrol.Nodes.Skip(2))
        {
            node.Reward = 0;
            node.Recharge = new() { Mean = 100 };
        }

        var situation = spec.AtStart();

        Assert.EndsWith(" t2 t1", new MaxBudgetPlanner().Plan(situation, Deadline.None).Names(situation));
    }

    private static Airspace.Access Locate(Airspace airspace, Coordinate point, bool isHub)
    {
        var access = airspace.Locate(point);
        if (isHub)
            access.MakeHub();
        return access;
    }

    private static FreeFlightGraph GraphOf(ScatteredField field) => (FreeFlightGraph)PatrolGraph.Of(field.Problem);

    private static IEnumerable<int> NodesOf(PatrolGraph graph) => Enumerable.Range(0, graph.NodeCount);

    private static double MeanOf(PatrolGraph graph, int from, int to) =>
        graph.CostOf(from, to)?.Mean ?? double.PositiveInfinity;

    private static IEnumerable<(int From, int To)> Pairs(int count) =>
        from a in Enumerable.Range(0, count)
        from b in Enumerable.Range(0, count)
        where a != b
        select (a, b);

    /// <summary>Floyd and Warshall's.</summary>
    private static double[,] AllPairs(int count, Func<int, int, double?> costOf)
    {
        var costs = new double[count, count];
        foreach (var (from, to) in Pairs(count))
            costs[from, to] = costOf(from, to) ?? double.PositiveInfinity;
        for (var via = 0; via < count; via++)
        {
            foreach (var (from, to) in Pairs(count))
                costs[from, to] = Math.Min(costs[from, to], costs[from, via] + costs[via, to]);
        }
        return costs;
    }
}
