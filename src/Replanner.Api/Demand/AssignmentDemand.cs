using Replanner.Planning.Assignment;
using Replanner.Planning.Assignment.Cover;
using Replanner.Planning.Fleet;
using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What an assignment takes.</summary>
internal static class AssignmentDemand
{
    // With options: a site, a site's position, an option, and an entry in an option's list of sites.
    private const double BytesPerSite = 450;
    private const double WorkPerSite = 3;
    private const double BytesPerPosition = 150;
    private const double WorkPerPosition = 1;
    private const double BytesPerOption = 550;
    private const double WorkPerOption = 2;
    private const double BytesPerEntry = 60;
    private const double WorkPerEntry = 0.15;

    // With places: a window, a pair of sites in the first solution and among the centres, and a site with a vehicle.
    private const double BytesPerWindow = 120;
    private const double WorkPerWindow = 0.3;
    private const double WorkPerPairOfSites = 0.04;
    private const double BytesPerCentre = 4;
    private const double WorkPerSiteAndVehicle = 0.06;
    private const double BytesPerDistance = 8;

    /// <summary>The ways round the zones that each site takes: to reach it, to insert it, and to write it.</summary>
    private const double WaysPerSite = 8;

    // The searches: the sorties that are remembered or listed, and the nodes of A*.
    private const double SeenBytesPerSite = 500e3;
    private const double MostSeenBytes = 40e6;
    private const double MostEnumerationBytes = 200e6;
    private const double BytesPerListedSortie = 2000;
    private const double BytesPerAStarNode = 130;

    public static IEnumerable<Need> Of(MissionSpec spec)
    {
        var assignment = spec.Assignment;
        var sites = assignment.Sites.Count;
        var nodes = spec.Planner is "greedy" or "annealing" ? 0 : Math.Min(AStar.MaxNodes, Math.Pow(2, sites + 4));
        return
        [
            .. assignment.Options.Count > 0 ? OfOptions(assignment) : OfPlaces(assignment),
            Need.Ceiling("sites", "the states of A*", BytesPerAStarNode * nodes),
        ];
    }

    private static IEnumerable<Need> OfOptions(Assignment assignment)
    {
        double sites = assignment.Sites.Count;
        double options = assignment.Options.Count;
        if (sites > AssignmentReader.MostOptions || options > AssignmentReader.MostOptions)
            yield break;

        var positions = assignment.Sites.Count(site => site.Geo is not null);
        var windows = assignment.Sites.Sum(site => (double)site.Windows.Count);
        var entries = assignment.Options.Sum(option => (double)option.SiteIds.Count);
        yield return new Need(
            "sites",
            $"{sites} sites",
            BytesPerSite * sites + BytesPerPosition * positions + BytesPerWindow * windows,
            WorkPerSite * sites + WorkPerPosition * positions + WorkPerWindow * windows
        );
        yield return new Need("options", $"{options} options", BytesPerOption * options, WorkPerOption * options);
        yield return new Need(
            "options",
            $"options that name {entries} sites",
            BytesPerEntry * entries,
            WorkPerEntry * entries
        );

        // Every step of a chosen option is written, and the larger the options are, the more they overlap. So is
        // every site that is left out.
        var fence = new FenceSize(assignment.Fence);
        var steps = Math.Min(entries, sites * Math.Log(Math.E + entries / options));
        var written = Math.Max(steps, sites);
        var plan = Need.Ceiling("sites", $"a plan that names {written:F0} sites", FleetDemand.BytesPerStep * written);
        yield return plan with
        {
            Work = StepAllowance.WorkPerPlainStep * written,
        };

        // No hop leads to an option's first site.
        yield return fence.WithWays(steps * (1 - options / Math.Max(options, entries)));
    }

    private static IEnumerable<Need> OfPlaces(Assignment assignment)
    {
        double sites = Math.Min(assignment.Sites.Count, AssignmentReader.MostPlacedSites);
        double vehicles = Math.Min(assignment.Vehicles.Count, AssignmentReader.MostVehicles);
        var places = sites + Math.Min(assignment.Bases.Count, AssignmentReader.MostVehicles);
        var windows = assignment
            .Sites.Take((int)sites)
            .Sum(site => (double)Math.Min(site.Windows.Count, AssignmentReader.MostWindows));
        var fence = new FenceSize(assignment.Fence);
        var tables = (places <= PlaceDistances.MostPlacesInTable ? 1 : 0) + (fence.Exists ? 1 : 0);
        var centres = assignment.SensorRadiusM > 0 ? sites * sites : sites;
        var listed = sites > SortieEnumeration.MaxSites ? 0 : BytesPerListedSortie * vehicles * Math.Pow(2, sites);
        return
        [
            new Need("sites", $"{windows} windows", BytesPerWindow * windows, WorkPerWindow * windows),
            new Need(
                "sites",
                $"{sites} sites",
                BytesPerSite * places + BytesPerDistance * tables * places * places,
                WorkPerPairOfSites * sites * sites
            ),
            new Need(
                "vehicles",
                $"{vehicles} vehicles",
                BytesPerOption * vehicles,
                WorkPerSiteAndVehicle * sites * vehicles
            ),
            fence.WithWays(WaysPerSite * sites + places),
            new Need("sensorRadiusM", "the sensor's radius", BytesPerCentre * centres),
            Need.Ceiling("sites", "the list of all sorties", Math.Min(MostEnumerationBytes, listed)),
            FleetDemand.OfChains("sites", "the search for sorties", Math.Min(MostSeenBytes, SeenBytesPerSite * sites)),
        ];
    }
}
