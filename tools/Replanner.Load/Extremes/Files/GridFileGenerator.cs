using System.Globalization;
using Replanner.Api;

namespace Replanner.Load.Extremes.Files;

/// <summary>Tables of probabilities: maps to search, as plain tables and as ESRI grids, and recon matrices.</summary>
internal sealed class GridFileGenerator : FileGenerator
{
    private static readonly string[] SearchFlags = ["--horizon", "50"];

    public override string Name => "file-grid";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases => [Table, Esri, Recon];

    /// <summary>A square, a row or a column; sometimes of more cells than a map may have.</summary>
    private static (int Width, int Height) Shape(Random random)
    {
        var cells = random.Size(10_000, GridReader.MostCells) * (random.Chance(0.15) ? 2 : 1);
        var side = (int)Math.Sqrt(cells);
        return random.Pick((side, side), (side, side), (cells, 1), (1, cells));
    }

    /// <summary>Probabilities that add up to less than 1.</summary>
    private static string Cells(Random random, int width, int height, string separator, string format)
    {
        string Cell(int _) => (random.NextDouble() / width / height).ToString(format, CultureInfo.InvariantCulture);
        return Join(height, "\r\n", _ => Join(width, separator, Cell));
    }

    private static ExtremeInput Table(Random random)
    {
        var (width, height) = Shape(random);
        var separator = random.Pick(",", "\t", "   ", ";");
        var text = Cells(random, width, height, separator, random.Pick("e18", "F9", "R"));
        if (separator == ";" && width > 1)
            text = text.Replace('.', ',');
        return Input($"a table of {width} by {height}, {text.Length} characters", text, SearchFlags);
    }

    private static ExtremeInput Esri(Random random)
    {
        var (width, height) = Shape(random);
        var header = $"ncols {width}\nnrows {height}\nxllcorner 2600000\nyllcorner 1200000\ncellsize 10\n";
        var text = header + Cells(random, width, height, " ", random.Pick("e18", "F9"));
        return Input($"an ESRI grid of {width} by {height}, {text.Length} characters", text, SearchFlags);
    }

    private static ExtremeInput Recon(Random random)
    {
        var nodes = random.Size(30, ReconReader.MostNodes) * (random.Chance(0.15) ? 2 : 1);
        var text = Join(nodes, "\n", _ => Join(nodes, ",", _ => $"0.{random.Next(80, 100)}"));
        return Input($"a recon of {nodes} nodes", text, "--kind", "recon");
    }
}
