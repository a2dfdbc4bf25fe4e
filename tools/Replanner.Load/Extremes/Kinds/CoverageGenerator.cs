using Replanner.Api;
using Replanner.V1;

namespace Replanner.Load.Extremes.Kinds;

/// <summary>
/// Coverages of any shape of grid, with sensors that are scattered or lie almost on top of each other.
/// </summary>
internal sealed class CoverageGenerator : MissionGenerator
{
    public override string Name => "coverage";

    protected override ExtremeMission Create(Random random)
    {
        var shape = new GridShape(random);
        var coverage = new Coverage
        {
            Width = (uint)shape.Width,
            Height = (uint)shape.Height,
            Scoring = random.Pick(Scoring.Geometric, Scoring.Published),
            Ground = shape.Ground,
            Fence = shape.Setting.Fence,
        };
        var battery = random.Size(1, GridReader.MostCells);
        for (var i = 0; i < shape.Vehicles; i++)
        {
            var capacity = shape.Setting.Capacity();
            coverage.Vehicles.Add(
                new CoverageVehicle
                {
                    Id = $"v{i}",
                    Battery = (uint)battery,
                    Station = capacity > 0 ? shape.Station() : "",
                    Capacity = capacity,
                    EnergyModel = shape.Setting.EnergyModel(),
                }
            );
        }

        var sensors = random.Size(1, GridReader.MostSensors);
        var radius = Math.Max(shape.Width, shape.Height) * random.Pick(0.001, 0.02, 0.4);
        var scatter = random.Pick(0.001, 1);
        double Coordinate(int cells) => cells * (0.5 + scatter * (random.NextDouble() - 0.5));
        for (var i = 0; i < sensors; i++)
        {
            coverage.Sensors.Add(
                new Sensor
                {
                    X = Coordinate(shape.Width),
                    Y = Coordinate(shape.Height),
                    Radius = radius,
                }
            );
        }

        return shape.Setting.Complete(
            $"{shape}, battery {battery}, {sensors} sensors of radius {radius:G3}",
            new MissionSpec { Coverage = coverage },
            Planning.Coverage.CoverageProblem.PlannerNames
        );
    }
}
