using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What a recon takes.</summary>
internal static class ReconDemand
{
    private const double BytesPerEdge = 500;
    private const double BytesPerPair = 12;

    public static IEnumerable<Need> Of(MissionSpec spec)
    {
        var recon = spec.Recon;
        double nodes = Math.Min(recon.Nodes.Count, ReconReader.MostNodes);
        yield return new Need("nodes", $"{nodes} nodes", BytesPerPair * nodes * nodes);
        yield return new Need("edges", $"{recon.Edges.Count} edges", BytesPerEdge * recon.Edges.Count);
    }
}
