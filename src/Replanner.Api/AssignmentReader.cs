using Google.Protobuf.WellKnownTypes;
using Replanner.Planning;
using Replanner.Planning.Assignment;
using Replanner.Planning.Assignment.Cover;
using Replanner.Planning.Fleet;
using static System.FormattableString;

namespace Replanner.Api;

/// <summary>Turns an assignment into its model, and refuses one that cannot be true.</summary>
internal static class AssignmentReader
{
    public const int MostPlacedSites = 3000;
    public const int MostOptions = 1_000_000;
    public const int MostVehicles = 1000;
    public const int MostWindows = 100;

    private const double LatestSeconds = 1e9;
    private const double MinSpeedMps = 0.01;
    private const double MaxSpeedMps = 1e4;
    private const double MaxRangeKm = 1e6;
    private const double MaxSensorRadiusM = 1e7;

    // In seconds since 1970: a little after the year 5000.
    private const long LatestStartTime = 100_000_000_000;
    private const int NanosPerSecond = 1_000_000_000;

    private const double DefaultSpeedMps = 10;
    private const double DefaultCostPerKm = 1;
    private const double MetresPerKm = 1000;

    public static FleetProblem Read(V1.Assignment assignment)
    {
        if (assignment.StartTime is { } start && !IsValid(start))
            throw new InvalidInputException("startTime", "is no time between the years 1970 and 5000");
        if (assignment.Options.Count == 0 && assignment.Vehicles.Count == 0)
            throw new InvalidInputException("options", "give these, or bases and vehicles");
        return assignment.Options.Count > 0 ? ReadOptions(assignment) : ReadPlaces(assignment);
    }

    private static bool IsValid(Timestamp time) =>
        time is { Seconds: >= 0 and <= LatestStartTime, Nanos: >= 0 and < NanosPerSecond };

    private static OptionProblem ReadOptions(V1.Assignment assignment)
    {
        if (assignment.Vehicles.Count + assignment.Bases.Count > 0)
            throw new InvalidInputException("options", "give these, or bases and vehicles, but not both");
        var sites = Fields.Ids("sites", assignment.Sites, site => site.Id, MostOptions);
        Fields.Ids("options", assignment.Options, option => option.Id, MostOptions);

        // The model has no use for a site's windows and position here, but they must still make sense.
        Fields.CheckEach("sites", assignment.Sites, (site, _) =>
        {
            ReadWindows(site);
            if (site.Geo is not null)
                PositionOf(site.Geo);
        });

        // By site: the latest option that has named it, so that one named twice counts once.
        var namedBy = new V1.SortieOption?[sites.Count];
        var columns = Fields.Each("options", assignment.Options, (option, _) =>
        {
            var rows = new List<int>(option.SiteIds.Count);
            foreach (var id in option.SiteIds)
            {
                var site = sites.Find(id, "siteIds", "site");
                if (!ReferenceEquals(namedBy[site], option))
                    rows.Add(site);
                namedBy[site] = option;
            }
            return new Column([.. rows], Require.NonNegative(option.Cost, "cost"));
        });
        return new OptionProblem(
            [.. assignment.Sites.Select(site => site.Id)],
            [.. assignment.Options.Select(option => option.Id)],
            columns
        );
    }

    private static AssignmentProblem ReadPlaces(V1.Assignment assignment)
    {
        var baseIds = Fields.Ids("bases", assignment.Bases, home => home.Id, MostVehicles);
        Fields.Ids("sites", assignment.Sites, site => site.Id, MostPlacedSites);
        Fields.Ids("vehicles", assignment.Vehicles, vehicle => vehicle.Id, MostVehicles);

        var bases = Fields.Each("bases", assignment.Bases, (home, _) =>
            new Place(home.Id, PositionOf(home.Geo), 0, [])
        );
        var sites = Fields.Each("sites", assignment.Sites, (site, _) => ReadSite(site, baseIds));
        var vehicles = Fields.Each("vehicles", assignment.Vehicles, (vehicle, _) =>
        {
            var speed = vehicle.HasSpeedMps
                ? Require.Between(vehicle.SpeedMps, MinSpeedMps, MaxSpeedMps, "speedMps")
                : DefaultSpeedMps;
            var costPerKm = vehicle.HasCostPerKm
                ? Require.NonNegative(vehicle.CostPerKm, "costPerKm")
                : DefaultCostPerKm;
            var rangeKm = Fields.PositiveUpTo(vehicle.RangeKm, MaxRangeKm, "rangeKm");
            var enduranceSeconds = rangeKm * MetresPerKm / speed;
            var costPerSecond = costPerKm * speed / MetresPerKm;
            return new Airframe(
                baseIds.Find(vehicle.Base, "base", "base"),
                speed,
                enduranceSeconds,
                Require.NonNegative(vehicle.FixedCost, "fixedCost"),
                costPerSecond
            );
        });
        var radius = Require.Between(assignment.SensorRadiusM, 0, MaxSensorRadiusM, "sensorRadiusM");
        return new AssignmentProblem(
            [.. bases, .. sites],
            bases.Length,
            radius,
            [.. assignment.Vehicles.Select(vehicle => vehicle.Id)],
            [.. vehicles]
        );
    }

    private static Place ReadSite(V1.Site site, Dictionary<string, int> baseIds)
    {
        if (baseIds.ContainsKey(site.Id))
            throw new InvalidInputException("id", $"\"{site.Id}\" is also the id of a base");
        return new Place(
            site.Id,
            PositionOf(site.Geo),
            Require.Between(site.DwellSeconds, 0, LatestSeconds, "dwellSeconds"),
            [.. ReadWindows(site)]
        );
    }

    private static GeoPosition PositionOf(V1.GeoPoint? point)
    {
        if (point is null)
            throw new InvalidInputException("geo", "is required");
        return Fields.Under("geo", () => PatrolReader.ReadPosition(point));
    }

    /// <summary>A site with no windows is always open.</summary>
    private static Window[] ReadWindows(V1.Site site)
    {
        if (site.Windows.Count == 0)
            return [new Window(0, double.PositiveInfinity)];
        Fields.AtMost("windows", site.Windows.Count, MostWindows);
        return Fields.Each("windows", site.Windows, (window, _) =>
        {
            var open = Require.Between(window.OpenSeconds, 0, LatestSeconds, "openSeconds");
            var close = Require.Between(window.CloseSeconds, 0, LatestSeconds, "closeSeconds");
            if (close < open)
            {
                throw new InvalidInputException(
                    "closeSeconds",
                    Invariant($"{close} is before the window opens, at {open}")
                );
            }

            return new Window(open, close);
        });
    }
}
