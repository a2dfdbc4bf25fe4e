using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// A recon as a square table of probabilities: on the diagonal that a transmission succeeds, elsewhere that a crossing
/// is survived. Node 0 is the base, and every other holds information worth 1.
/// </summary>
internal static class ReconMatrix
{
    // A cell is a few bytes in the file, and may become a whole message.
    private const double NanosecondsPerEdge = 1500;

    public static Recon Read(SourceFile file, List<string> notes, ReadingBudget? budget = null)
    {
        var table = ProbabilityTable.Read(file, notes);
        if (table.Height != table.Width)
            throw file.Fault($"has {table.Height} rows of {table.Width} numbers; a recon's table is square");

        var crossings = table.Cells.Count(survival => survival > 0);
        budget?.Spend(crossings * NanosecondsPerEdge, $"{file.Name}, which has {crossings} crossings");

        string[] ids = [.. Enumerable.Range(0, table.Width).Select(node => $"{node}")];
        var recon = new Recon { Base = "0", Vehicles = { new ReconVehicle { Id = "v1" } } };
        foreach (var (i, id) in ids.Index())
        {
            recon.Nodes.Add(
                new ReconNode
                {
                    Id = id,
                    Information = i == 0 ? 0 : 1,
                    TransmitSuccess = table[i, i],
                }
            );
            recon.Edges.Add(EdgesFrom(i, table, ids));
        }
        return recon;
    }

    /// <summary>A pair with the same chance in both directions is one edge, which the lower node has.</summary>
    private static IEnumerable<ReconEdge> EdgesFrom(int from, ProbabilityTable table, string[] ids)
    {
        for (var to = 0; to < table.Width; to++)
        {
            var survival = table[from, to];
            var isSymmetric = survival == table[to, from];
            if (survival > 0 && (to > from || !isSymmetric))
            {
                yield return new ReconEdge
                {
                    From = ids[from],
                    To = ids[to],
                    Survival = survival,
                    BothWays = isSymmetric,
                };
            }
        }
    }
}
