using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>The paper's square table: the diagonal is the chance of a transmission, the rest that of a crossing. Node 0 is the base, and every other holds 1.</summary>
internal static class ReconMatrix
{
    public static Recon Read(SourceFile file, List<string> notes)
    {
        var rows = Cells.Probabilities(file, notes);
        if (rows.Count != rows[0].Length)
            throw file.Fault($"has {rows.Count} rows of {rows[0].Length} numbers; a recon's table is square");
        return new Recon
        {
            Base = "0",
            Nodes =
            {
                rows.Select(
                    (row, i) =>
                        new ReconNode
                        {
                            Id = $"{i}",
                            Information = i == 0 ? 0 : 1,
                            TransmitSuccess = row[i],
                        }
                ),
            },
            Edges =
            {
                rows.SelectMany(
                    (row, i) =>
                        row.Index()
                            .Where(cell => cell.Item > 0 && (cell.Index > i || cell.Item != rows[cell.Index][i]))
                            .Select(cell => new ReconEdge
                            {
                                From = $"{i}",
                                To = $"{cell.Index}",
                                Survival = cell.Item,
                                BothWays = cell.Item == rows[cell.Index][i],
                            })
                ),
            },
            Vehicles = { new ReconVehicle { Id = "v1" } },
        };
    }
}
