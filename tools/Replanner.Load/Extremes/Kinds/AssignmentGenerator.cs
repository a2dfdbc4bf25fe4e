using Replanner.Api;
using Replanner.V1;

namespace Replanner.Load.Extremes.Kinds;

/// <summary>
/// Assignments with positions: many sites, bases, types of vehicle and windows, and sensors of any width.
/// </summary>
internal sealed class AssignmentGenerator : MissionGenerator
{
    private const double SideMetres = 20_000;
    private const double WindowsWithinSeconds = 50_000;

    public override string Name => "assignment-sites";

    protected override ExtremeMission Create(Random random)
    {
        var setting = new Setting(random, SideMetres, SideMetres, needsGround: true);
        var assignment = new Assignment { Fence = setting.Fence, SensorRadiusM = random.Pick(0, 500, 8000, 1e7) };

        // With about 20 sites all sorties are listed.
        var sites = random.Chance(0.2) ? random.Next(10, 25) : random.Size(1, AssignmentReader.MostPlacedSites);
        var windows = random.Chance(0.5) ? 0 : random.Size(1, AssignmentReader.MostWindows);
        for (var i = 0; i < sites; i++)
        {
            var site = new Site
            {
                Id = $"s{i}",
                Geo = setting.AnyPlace(),
                DwellSeconds = random.Next(60),
            };
            for (var window = 0; window < windows; window++)
            {
                var open = Math.Round(WindowsWithinSeconds * random.NextDouble());
                site.Windows.Add(new Window { OpenSeconds = open, CloseSeconds = open + random.Next(1000) });
            }
            assignment.Sites.Add(site);
        }

        var bases = random.Size(1, AssignmentReader.MostVehicles);
        for (var i = 0; i < bases; i++)
            assignment.Bases.Add(new Base { Id = $"b{i}", Geo = setting.AnyPlace() });

        var vehicles = random.Size(1, AssignmentReader.MostVehicles);
        var rangeKm = random.Pick(5, 60, 100_000);
        for (var i = 0; i < vehicles; i++)
        {
            assignment.Vehicles.Add(
                new AssignmentVehicle
                {
                    Id = $"v{i}",
                    Base = $"b{i % bases}",
                    RangeKm = rangeKm * setting.Variation(),
                    FixedCost = 10 * setting.Variation(),
                    Capacity = setting.Capacity(),
                    EnergyModel = setting.EnergyModel(),
                }
            );
        }

        return setting.Complete(
            $"{sites} sites with {windows} windows, {bases} bases, {vehicles} vehicles of {rangeKm} km, "
                + $"a sensor of {assignment.SensorRadiusM} m",
            new MissionSpec { Assignment = assignment },
            Planning.Assignment.AssignmentProblem.PlannerNames
        );
    }
}
