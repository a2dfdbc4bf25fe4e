using Replanner.V1;

namespace Replanner.Load.Extremes;

/// <summary>Coverage of a grid that is one cell high, by a vehicle that could fly all of it.</summary>
internal sealed class CorridorGenerator : MissionGenerator
{
    private const int MostCells = 1_000_000;

    public override string Name => "coverage-corridor";

    protected override ExtremeMission Create(Random random)
    {
        var cells = (uint)random.Size(2, MostCells);
        var coverage = new Coverage
        {
            Width = cells,
            Height = 1,
            Vehicles =
            {
                new CoverageVehicle { Id = "v1", Battery = cells },
            },
        };
        return new ExtremeMission($"{cells} cells in a row", new MissionSpec { Coverage = coverage });
    }
}
