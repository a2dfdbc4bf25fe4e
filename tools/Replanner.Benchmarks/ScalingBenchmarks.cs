using BenchmarkDotNet.Attributes;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.Thesis;

namespace Replanner.Benchmarks;

/// <summary>How max-budget grows: each size has ten times the nodes of the one before.</summary>
[MemoryDiagnoser]
public class ScalingBenchmarks
{
    private readonly MaxBudgetPlanner _planner = new();
    private Situation _situation;
    private int _replans;

    [Params(100, 316, 1000)]
    public int Side { get; set; }

    [GlobalSetup]
    public void Setup() => _situation = Grids.AtStart(Grids.Create(Side));

    /// <summary>
    /// From another node each time: a processor learns the branches of a small search that is repeated exactly.
    /// </summary>
    [Benchmark]
    public object? Warm()
    {
        _replans++;
        var x = _replans % 10;
        var y = _replans / 10 % 10;
        return _planner.Plan(_situation with { Node = x + y * Side }, Deadline.None);
    }

    /// <summary>
    /// Builds the graph and the search's buffers too, so what it allocates is all the memory that planning needs.
    /// </summary>
    [Benchmark]
    public void Cold() => new BudgetSearch().Run(Grids.AtStart(_situation.Graph.Problem), RouteMode.Normal);
}
