using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What a patrol takes.</summary>
internal static class PatrolDemand
{
    private const double BytesPerElement = 500;

    public static IEnumerable<Need> Of(MissionSpec spec)
    {
        var patrol = spec.Patrol;
        var elements = patrol.Nodes.Count + patrol.Edges.Count;
        yield return new Need("nodes", $"{elements} nodes and edges", BytesPerElement * elements);
    }
}
