using Replanner.V1;

namespace Replanner.Benchmarks.Battery;

/// <summary>
/// Targets round a home where batteries are swapped, and an aircraft with the import's uncertainties.
/// </summary>
internal sealed record Site(Point[] Targets, double CapacityWh)
{
    public const double WhPerKm = 20;
    public const double SpeedMps = 10;
    public const double HopUncertainty = 0.15;
    public const double DrainDeviation = 0.12;
    public const double WindDeviationMps = 2;
    public const string HomeId = "home";

    private const double ReserveShare = 0.2;
    private const double ImportsChargePrice = 0.25;

    // Home is on the equator, where a degree has these lengths on the WGS 84 ellipsoid.
    private const double HomeLongitudeDeg = 10;
    private const double MetresPerDegreeNorth = 110_574.3;
    private const double MetresPerDegreeEast = 111_319.5;

    private const int FanTargets = 16;
    private const double FanRadians = Math.PI;
    private const double NearestShare = 0.25;

    public Point[] RallyPoints { get; init; } = [];

    public double ReserveWh => ReserveShare * CapacityWh;

    public double UsableWh => CapacityWh - ReserveWh;

    /// <summary>A fan of half a circle, with distances spread evenly from a quarter of the farthest.</summary>
    /// <param name="reach">The farthest target's round trip, as a share of a usable battery of 80 Wh.</param>
    /// <param name="seed">Decides which target lies in which direction.</param>
    /// <param name="hasRallyPoints">Whether there are two, out among the targets.</param>
    public static Site Fan(double reach, int seed, bool hasRallyPoints)
    {
        var site = new Site([], CapacityWh: 100);
        var farthest = reach * site.UsableWh / 2 / WhPerKm * 1000;
        var random = new Random(seed);
        var middle = Math.Tau * random.NextDouble();
        Point Target(int index) =>
            Point.Polar(
                farthest * double.Lerp(NearestShare, 1, index / (FanTargets - 1.0)),
                middle + FanRadians * (random.NextDouble() - 0.5)
            );
        Point Rally(int side) => Point.Polar(0.6 * farthest, middle + side * FanRadians / 4);

        return site with
        {
            Targets = [.. Enumerable.Range(0, FanTargets).Select(Target)],
            RallyPoints = hasRallyPoints ? [Rally(-1), Rally(1)] : [],
        };
    }

    public static Point PointAt(double latitudeDeg, double longitudeDeg) =>
        new((longitudeDeg - HomeLongitudeDeg) * MetresPerDegreeEast, latitudeDeg * MetresPerDegreeNorth);

    public static GeoPoint GeoOf(Point point) =>
        new()
        {
            LatitudeDeg = point.North / MetresPerDegreeNorth,
            LongitudeDeg = HomeLongitudeDeg + point.East / MetresPerDegreeEast,
        };

    public MissionSpec Spec()
    {
        var home = new Node
        {
            Id = HomeId,
            Geo = GeoOf(default),
            Recharge = new() { Mean = CapacityWh },
        };
        var targets = Targets.Select(
            (point, i) =>
                new Node
                {
                    Id = $"t{i}",
                    Geo = GeoOf(point),
                    Reward = 1,
                }
        );
        var rallies = RallyPoints.Select(
            (point, i) =>
                new Node
                {
                    Id = $"r{i}",
                    Geo = GeoOf(point),
                    Landing = true,
                }
        );
        var model = new EnergyModel
        {
            WhPerKm = WhPerKm,
            CruiseSpeedMps = SpeedMps,
            Uncertainty = HopUncertainty,
            SharedUncertainty = DrainDeviation,
            WindUncertaintyMps = WindDeviationMps,
        };
        var vehicle = new PatrolVehicle
        {
            Id = "v1",
            Start = HomeId,
            End = HomeId,
            Capacity = CapacityWh,
            EnergyModel = model,
        };
        return new MissionSpec
        {
            Patrol = new Patrol
            {
                Nodes = { home, targets, rallies },
                Vehicles = { vehicle },
                Safety = new Safety { Reserve = ReserveWh },
                Tuning = new Tuning { ChargePrice = ImportsChargePrice },
            },
        };
    }
}
