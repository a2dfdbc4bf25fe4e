using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// A recon as a square table of probabilities: on the diagonal that a transmission succeeds, elsewhere that a crossing
/// is survived. Node 0 is the base, and every other holds information worth 1.
/// </summary>
internal static class ReconMatrix
{
    public static Recon Read(SourceFile file, List<string> notes)
    {
        var rows = ProbabilityTable.Read(file, notes);
        if (rows.Count != rows[0].Length)
            throw file.Fault($"has {rows.Count} rows of {rows[0].Length} numbers; a recon's table is square");

        var recon = new Recon { Base = "0", Vehicles = { new ReconVehicle { Id = "v1" } } };
        foreach (var (i, row) in rows.Index())
        {
            recon.Nodes.Add(
                new ReconNode
                {
                    Id = $"{i}",
                    Information = i == 0 ? 0 : 1,
                    TransmitSuccess = row[i],
                }
            );
            recon.Edges.Add(EdgesFrom(i, rows));
        }
        return recon;
    }

    /// <summary>A pair with the same chance in both directions is one edge, which the lower node has.</summary>
    private static IEnumerable<ReconEdge> EdgesFrom(int from, List<double[]> rows)
    {
        foreach (var (to, survival) in rows[from].Index())
        {
            var isSymmetric = survival == rows[to][from];
            if (survival > 0 && (to > from || !isSymmetric))
            {
                yield return new ReconEdge
                {
                    From = $"{from}",
                    To = $"{to}",
                    Survival = survival,
                    BothWays = isSymmetric,
                };
            }
        }
    }
}
