using NetTopologySuite.Geometries;
using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Zones;

/// <summary>Where a mission of any kind is, and how far from there its vehicles can get.</summary>
/// <param name="Start">Its first place.</param>
/// <param name="Places">A box around all its places, and so around every start and depot.</param>
/// <param name="Metres">Infinite if a vehicle has no battery or range, or if edges have their own costs.</param>
internal sealed record MissionReach(Coordinate Start, Envelope Places, double Metres)
{
    private const double MetresPerKm = 1000;

    /// <summary>No flight leaves this box.</summary>
    public Envelope Bounds => Degrees.Widened(Places, Metres);

    /// <summary>Null if the mission has no positions.</summary>
    public static MissionReach? Of(MissionSpec spec)
    {
        var points = PointsOf(spec).OfType<GeoPoint>().Where(IsOnEarth).Select(Rings.CoordinateOf).ToList();
        if (points is not [var start, ..])
            return null;

        var places = new Envelope();
        foreach (var point in points)
            places.ExpandToInclude(point.X + Degrees.TurnsBetween(point.X, start.X), point.Y);
        if (spec.Search is { Ground: { } searched } search)
            IncludeGrid(places, searched, search.Width, search.Height);
        if (spec.Coverage is { Ground: { } covered } coverage)
            IncludeGrid(places, covered, coverage.Width, coverage.Height);
        if (spec.Assignment is { SensorRadiusM: > 0 } assignment)
            places = Degrees.Widened(places, assignment.SensorRadiusM);
        return new MissionReach(start, places, RangeMetres(spec));
    }

    private static bool IsOnEarth(GeoPoint point) =>
        Math.Abs(point.LatitudeDeg) <= 90 && Math.Abs(point.LongitudeDeg) <= 180;

    private static IEnumerable<GeoPoint?> PointsOf(MissionSpec spec) =>
        spec switch
        {
            { Patrol: { } patrol } => patrol.Nodes.Select(node => node.Geo),
            { Recon: { } recon } => recon.Nodes.Select(node => node.Geo),
            { Assignment: { } job } => job.Bases.Select(home => home.Geo).Concat(job.Sites.Select(site => site.Geo)),
            _ => (spec.Search?.Ground ?? spec.Coverage?.Ground) is { } ground ? [ground.Origin] : [],
        };

    /// <summary>The box holds the grid's north-west corner so far.</summary>
    private static void IncludeGrid(Envelope places, GridGround ground, uint width, uint height)
    {
        var eastward = width * ground.CellSizeM;
        var southward = height * (ground.HasCellHeightM ? ground.CellHeightM : ground.CellSizeM);
        if (!(eastward > 0 && southward > 0))
            return;
        places.ExpandToInclude(places.MinX, Degrees.Widened(places, southward).MinY);
        places.ExpandToInclude(Degrees.Widened(places, eastward).MaxX, places.MinY);
    }

    /// <summary>
    /// The longest flight in one direction: on a full battery, with no reserve, at the lowest cost and with the wind
    /// behind. A flight that is to land again gets half as far, which leaves room for a model that is wrong.
    /// </summary>
    private static double RangeMetres(MissionSpec spec)
    {
        var vehicles = new FlightFields(spec).Vehicles;
        if (vehicles.Count == 0 || spec.Patrol is { Edges.Count: > 0 })
            return double.PositiveInfinity;

        var wind = spec.Patrol?.Wind
            ?? spec.Search?.Wind
            ?? spec.Coverage?.Wind
            ?? spec.Recon?.Wind
            ?? spec.Assignment?.Wind;
        var metres = vehicles.Max(vehicle => RangeMetres(vehicle, wind?.SpeedMps ?? 0));
        if (double.IsInfinity(metres) && spec.Assignment is { } assignment)
            metres = assignment.Vehicles.Max(vehicle => vehicle.RangeKm) * MetresPerKm;
        return metres > 0 ? metres : double.PositiveInfinity;
    }

    private static double RangeMetres(VehicleFields vehicle, double windSpeed)
    {
        if (!vehicle.HasBattery || vehicle.Model is null)
            return double.PositiveInfinity;
        try
        {
            var model = EnergyModelReader.Read(vehicle.Model, isFreeFlight: true);
            var tailwind = model.Cruise.LeastCostFactor(new(East: windSpeed, North: 0));
            return vehicle.Capacity / (model.WhPerKm * (1 - model.Uncertainty) * tailwind) * MetresPerKm;
        }
        catch (InvalidInputException)
        {
            // The mission's own reader will name the fault, with its whole path.
            return double.PositiveInfinity;
        }
    }
}
