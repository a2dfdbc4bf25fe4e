using Replanner.Planning;
using Replanner.Planning.Assignment;
using Replanner.Planning.Assignment.Cover;
using Replanner.Planning.Fleet;
using static System.FormattableString;

namespace Replanner.Api;

/// <summary>Turns an assignment into its model, and refuses one that cannot be true.</summary>
internal static class AssignmentReader
{
    private const int MostOptions = 1_000_000,
        MostPlacedSites = 3000,
        MostVehicles = 1000,
        MostWindows = 100;
    private const double LatestSeconds = 1e9;

    public static FleetProblem Read(V1.Assignment assignment)
    {
        if (
            assignment.StartTime is { } start
            && (start.Seconds is < 0 or > 100_000_000_000 || start.Nanos is < 0 or >= 1_000_000_000)
        )
        {
            throw new InvalidInputException("startTime", "is no time between the years 1970 and 5000");
        }

        if (assignment.Options.Count == 0 && assignment.Vehicles.Count == 0)
            throw new InvalidInputException("options", "give these, or bases and vehicles");
        return assignment.Options.Count > 0 ? ReadOptions(assignment) : ReadPlaces(assignment);
    }

    private static OptionProblem ReadOptions(V1.Assignment assignment)
    {
        if (assignment.Vehicles.Count + assignment.Bases.Count > 0)
            throw new InvalidInputException("options", "give these, or bases and vehicles, but not both");
        var sites = Fields.Ids("sites", assignment.Sites, site => site.Id, MostOptions);
        Fields.Ids("options", assignment.Options, option => option.Id, MostOptions);
        Fields.Each("sites", assignment.Sites, (site, _) =>
            (ReadWindows(site), site.Geo is null ? default : PositionOf(site.Geo))
        );
        var columns = Fields.Each("options", assignment.Options, (option, _) =>
            new Column(
                [.. option.SiteIds.Select(id => sites.Find(id, "siteIds", "site")).Distinct()],
                Require.NonNegative(option.Cost, "cost")
            )
        );
        return new OptionProblem(
            [.. assignment.Sites.Select(site => site.Id)],
            [.. assignment.Options.Select(option => option.Id)],
            columns
        );
    }

    private static AssignmentProblem ReadPlaces(V1.Assignment assignment)
    {
        var bases = Fields.Ids("bases", assignment.Bases, home => home.Id, MostVehicles);
        Fields.Ids("sites", assignment.Sites, site => site.Id, MostPlacedSites);
        Fields.Ids("vehicles", assignment.Vehicles, vehicle => vehicle.Id, MostVehicles);
        Place[] places =
        [
            .. Fields.Each("bases", assignment.Bases, (home, _) => new Place(home.Id, PositionOf(home.Geo), 0, [])),
            .. Fields.Each("sites", assignment.Sites, (site, _) =>
                bases.ContainsKey(site.Id)
                    ? throw new InvalidInputException("id", $"\"{site.Id}\" is also the id of a base")
                    : new Place(
                        site.Id,
                        PositionOf(site.Geo),
                        Require.Between(site.DwellSeconds, 0, LatestSeconds, "dwellSeconds"),
                        [.. ReadWindows(site)]
                    )
            ),
        ];
        var vehicles = Fields.Each("vehicles", assignment.Vehicles, (vehicle, _) =>
        {
            var speed = vehicle.HasSpeedMps ? Require.Between(vehicle.SpeedMps, 0.01, 1e4, "speedMps") : 10;
            var perKm = vehicle.HasCostPerKm ? Require.NonNegative(vehicle.CostPerKm, "costPerKm") : 1;
            var range = Require.Between(Require.Positive(vehicle.RangeKm, "rangeKm"), 0, 1e6, "rangeKm");
            return new Airframe(
                bases.Find(vehicle.Base, "base", "base"),
                speed,
                range * 1000 / speed,
                Require.NonNegative(vehicle.FixedCost, "fixedCost"),
                perKm * speed / 1000
            );
        });
        var radius = Require.Between(assignment.SensorRadiusM, 0, 1e7, "sensorRadiusM");
        return new AssignmentProblem(
            [.. places],
            bases.Count,
            radius,
            [.. assignment.Vehicles.Select(vehicle => vehicle.Id)],
            [.. vehicles]
        );
    }

    private static GeoPosition PositionOf(V1.GeoPoint? point) =>
        point is null
            ? throw new InvalidInputException("geo", "is required")
            : Fields.Under("geo", () => PatrolReader.ReadPosition(point));

    private static Window[] ReadWindows(V1.Site site) =>
        site.Windows.Count switch
        {
            0 => [new Window(0, double.PositiveInfinity)],
            > MostWindows => throw new InvalidInputException(
                "windows",
                $"there are {site.Windows.Count}, and at most {MostWindows} are possible"
            ),
            _ => Fields.Each("windows", site.Windows, (window, _) =>
                Require.Between(window.OpenSeconds, 0, LatestSeconds, "openSeconds")
                <= Require.Between(window.CloseSeconds, 0, LatestSeconds, "closeSeconds")
                    ? new Window(window.OpenSeconds, window.CloseSeconds)
                    : throw new InvalidInputException(
                        "closeSeconds",
                        Invariant($"{window.CloseSeconds} is before the window opens, at {window.OpenSeconds}")
                    )
            ),
        };
}
