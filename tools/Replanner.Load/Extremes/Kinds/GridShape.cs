using Replanner.Api;
using Replanner.V1;

namespace Replanner.Load.Extremes.Kinds;

/// <summary>A grid and a fleet within their limits: square, or one or a few cells across.</summary>
internal sealed class GridShape
{
    private const double LongestSideMetres = 4e5;
    private const double UsualCellMetres = 20;

    private readonly Random _random;
    private readonly bool _sharesStation;

    public GridShape(Random random)
    {
        _random = random;
        Vehicles = random.Size(1, GridReader.MostVehicles);
        var cells = random.Size(1, Math.Min(GridReader.MostCells, GridReader.MostCellsOfAllVehicles / Vehicles));
        var across = random.Chance(0.7) ? (int)Math.Sqrt(cells) : Math.Min(cells, random.Pick(1, 3));
        var isTall = random.Chance(0.5);
        Width = isTall ? across : cells / across;
        Height = isTall ? cells / across : across;
        _sharesStation = random.Chance(0.5);

        var cellMetres = Math.Min(UsualCellMetres, LongestSideMetres / Math.Max(Width, Height));
        Setting = new Setting(random, Width * cellMetres, Height * cellMetres);
        if (Setting.HasGround)
            Ground = new GridGround { Origin = Setting.At(0, 0), CellSizeM = cellMetres };
    }

    public int Width { get; }

    public int Height { get; }

    public int Cells => Width * Height;

    public int Vehicles { get; }

    public Setting Setting { get; }

    public GridGround? Ground { get; }

    public string Station() => _sharesStation ? "0,0" : $"{_random.Next(Width)},{_random.Next(Height)}";

    public override string ToString() => $"{Width} x {Height}, {Vehicles} vehicles";
}
