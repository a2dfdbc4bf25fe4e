using Replanner.Api;
using Replanner.V1;

namespace Replanner.Load.Extremes.Kinds;

/// <summary>Assignments among ready-made sorties: set covers that are wide, tall or dense.</summary>
internal sealed class OptionsGenerator : MissionGenerator
{
    private const double SideMetres = 20_000;
    private const int MostEntries = 3_000_000;

    public override string Name => "assignment-options";

    protected override ExtremeMission Create(Random random)
    {
        var setting = new Setting(random, SideMetres, SideMetres);
        var assignment = new Assignment { Fence = setting.Fence };
        var sites = random.Size(1, random.Pick(3000, 50_000, AssignmentReader.MostOptions));
        for (var i = 0; i < sites; i++)
            assignment.Sites.Add(new Site { Id = $"{i}", Geo = setting.AnyPlace() });

        var options = random.Size(1, random.Pick(3000, 50_000, AssignmentReader.MostOptions));
        var sitesEach = random.Size(1, Math.Min(sites, MostEntries / options));
        var hasEqualCosts = random.Chance(0.3);
        for (var i = 0; i < options; i++)
        {
            var option = new SortieOption { Id = $"{i}", Cost = hasEqualCosts ? 1 : 1 + random.Next(1000) };
            option.SiteIds.Add(Enumerable.Range(0, sitesEach).Select(_ => assignment.Sites[random.Next(sites)].Id));
            assignment.Options.Add(option);
        }

        return setting.Complete(
            $"{sites} sites, {options} options of {sitesEach}",
            new MissionSpec { Assignment = assignment },
            Planning.Assignment.AssignmentProblem.PlannerNames
        );
    }
}
