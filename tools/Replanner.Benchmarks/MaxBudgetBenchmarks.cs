using BenchmarkDotNet.Attributes;
using QuikGraph;
using QuikGraph.Algorithms.ShortestPath;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.Thesis;
using Replanner.Tests.Planning;

namespace Replanner.Benchmarks;

/// <summary>One warm replan of max-budget beside the literal algorithm and a library's plain Dijkstra.</summary>
[MemoryDiagnoser]
public class MaxBudgetBenchmarks
{
    private readonly MaxBudgetPlanner _planner = new();
    private readonly AdjacencyGraph<int, TaggedEdge<int, double>> _peer = new();
    private Situation _situation;

    [Params(100, 316)]
    public int Side { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _situation = Grids.AtStart(Grids.Create(Side));
        var graph = _situation.Edges;
        _peer.AddVertexRange(Enumerable.Range(0, graph.NodeCount));
        for (var node = 0; node < graph.NodeCount; node++)
        {
            for (var edge = graph.FirstEdge[node]; edge < graph.FirstEdge[node + 1]; edge++)
                _peer.AddEdge(new TaggedEdge<int, double>(node, graph.Head[edge], graph.Costs(Estimate.Mean)[edge]));
        }

        BudgetSearch.OfThread.Run(_situation, RouteMode.Normal);
        var budgets = Enumerable.Range(0, graph.NodeCount).Select(BudgetSearch.OfThread.Budget).ToArray();
        if (!budgets.SequenceEqual(Literal()))
            throw new InvalidOperationException("The budgets differ from the literal algorithm's.");
        Console.WriteLine(
            $"// Same budgets at all {budgets.Length} nodes, {budgets.Count(double.IsFinite)} of them reachable."
        );
    }

    [Benchmark(Baseline = true)]
    public object? MaxBudget() => _planner.Plan(_situation, Deadline.None);

    [Benchmark]
    public double[] Literal() => LiteralAlgorithm4.Budgets(_situation, Estimate.Mean);

    [Benchmark]
    public object QuikGraphDijkstra()
    {
        var dijkstra = new DijkstraShortestPathAlgorithm<int, TaggedEdge<int, double>>(_peer, edge => edge.Tag);
        dijkstra.Compute(0);
        return dijkstra;
    }
}
