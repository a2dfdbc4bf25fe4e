using NetTopologySuite.Geometries;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>
/// Keeps the vehicle out of the zones. A path is drawn within the fence from the vehicle's last known point, so what
/// is left to judge is the line from wherever else it may be, and whether a path still holds later on.
/// </summary>
internal sealed class FenceRule(TravelModel model) : IPathRule
{
    // A stretch is tried at points this far apart, or at so many on each of its pieces.
    private const double ProbeMetres = 5;
    private const int MostProbes = 64;

    // How much longer than the shortest a way out of a zone may be.
    private const double WayOutSlackMetres = 4;

    private Airspace? Airspace => model.Paths?.Airspace;

    public Verdict Apply(Verdict verdict, FlightPath path, Budget budget) =>
        CanBeJoined(path) ? verdict : verdict with { Objection = Objection.UnknownPosition };

    /// <summary>Whether the path's first point can be flown to from everywhere that the vehicle may be.</summary>
    public bool CanBeJoined(FlightPath path) =>
        path.Start is not { Stretch.Count: > 1 } here || CanBeJoined(here.Stretch, path.Points[1]);

    /// <summary>Whether a point can be flown to from everywhere on a stretch.</summary>
    public bool CanBeJoined(IReadOnlyList<WayPoint> stretch, in WayPoint point)
    {
        if (Airspace is not { } airspace)
            return true;

        var first = point.Coordinate;
        var places = Probes(stretch).Prepend(stretch[0].Coordinate);
        return places.All(place =>
            airspace.IsFenced(place) ? !airspace.CrossesFence(place, first) : IsWayOut(airspace, place, first)
        );
    }

    /// <summary>Whether all of a line is within the fence by its margin.</summary>
    public bool KeepsMargin(IReadOnlyList<WayPoint> points)
    {
        if (Airspace is not { } airspace)
            return true;
        if (!airspace.IsAllowed(points[0].Coordinate))
            return false;
        return points.Zip(points.Skip(1)).All(line => airspace.IsClear(line.First.Coordinate, line.Second.Coordinate));
    }

    /// <summary>Whether a vehicle that has strayed can fly straight on. It may use up the margin.</summary>
    public bool IsClear(in WayPoint position, in WayPoint next) =>
        Airspace is not { } airspace
        || (airspace.IsFenced(position.Coordinate) && !airspace.CrossesFence(position.Coordinate, next.Coordinate));

    /// <summary>A vehicle in a zone has to cross its boundary, but by the shortest way.</summary>
    private static bool IsWayOut(Airspace airspace, Coordinate place, Coordinate first) =>
        airspace.Locate(place).Gate is { } gate && place.Distance(first) <= place.Distance(gate) + WayOutSlackMetres;

    private static IEnumerable<Coordinate> Probes(IReadOnlyList<WayPoint> stretch)
    {
        foreach (var (from, to) in stretch.Zip(stretch.Skip(1)))
        {
            var count = (int)Math.Clamp(from.MetresTo(to) / ProbeMetres, 1, MostProbes);
            for (var i = 1; i <= count; i++)
            {
                var share = (double)i / count;
                yield return new(double.Lerp(from.East, to.East, share), double.Lerp(from.North, to.North, share));
            }
        }
    }
}
