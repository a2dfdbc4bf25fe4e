using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What an assignment takes.</summary>
internal static class AssignmentDemand
{
    private const double BytesPerOption = 500;
    private const double BytesPerPair = 12;

    public static IEnumerable<Need> Of(MissionSpec spec)
    {
        var assignment = spec.Assignment;
        var options = assignment.Options.Count;
        if (options > 0)
            return [new Need("options", $"{options} options", BytesPerOption * options)];

        double sites = Math.Min(assignment.Sites.Count, AssignmentReader.MostPlacedSites);
        return [new Need("sites", $"{sites} sites", BytesPerPair * sites * sites)];
    }
}
