using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;
using Replanner.V1;

namespace Replanner.Api;

/// <summary>Keeps a hop from and to low work at the height of transit, as <see cref="Lift"/> pays for it.</summary>
internal sealed class TransitHeight(V1.Patrol patrol, PatrolProblem problem, FlightPaths paths)
{
    // A vehicle that is sent no further than this stays at its height, and one that is known to within this can climb.
    private const double NearbyMetres = 30;

    private readonly GeoPoint _level = LevelOf(patrol.Transit);

    public static GeoPoint LevelOf(Transit transit) =>
        new()
        {
            AltitudeM = transit.AltitudeM,
            AltitudeFrame = transit.AltitudeFrame == default ? AltitudeFrame.Home : transit.AltitudeFrame,
        };

    /// <summary>Puts in the climb and the descent at a hop's ends, and lifts the turns between them.</summary>
    /// <param name="goTo">The hop.</param>
    /// <param name="points">Those of its path after the first.</param>
    /// <param name="levelNode">The node at whose altitude its turns are.</param>
    public void Keep(Missions.Command goTo, List<Waypoint> points, int levelNode)
    {
        var start = goTo.Path[0].Position;
        var turns = goTo.Path.Skip(1).TakeWhile(point => point.Node < 0).Count();
        Missions.PathPoint? entry = turns < points.Count ? goTo.Path[turns + 1] : null;
        if (entry is { } near && StaysLow(goTo, near))
            return;

        for (var i = 0; i < turns && IsLow(levelNode); i++)
            points[i].Geo = WayWriter.At(goTo.Path[i + 1].Position, LevelOver(levelNode));
        if (entry is { } low && IsLow(low.Node))
            points.Insert(turns, new Waypoint { Geo = WayWriter.At(low.Position, LevelOver(low.Node)) });

        var isPlaceKnown = goTo.Origins.IsEmpty || goTo.Origins[0].MetresTo(goTo.Origins[^1]) < NearbyMetres;
        var left = IsLow(goTo.From) ? goTo.From : goTo.Leaves;
        if (IsLow(left) && isPlaceKnown)
            points.Insert(0, new Waypoint { Geo = WayWriter.At(start, LevelOver(left)) });
    }

    /// <summary>Over work that follows the terrain, a height above home could be under the ground.</summary>
    private GeoPoint LevelOver(int node) =>
        patrol.Nodes[node].Geo.AltitudeFrame == AltitudeFrame.Terrain && _level.AltitudeFrame == AltitudeFrame.Home
            ? new GeoPoint(_level) { AltitudeFrame = AltitudeFrame.Terrain }
            : _level;

    private bool StaysLow(Missions.Command goTo, Missions.PathPoint entry) =>
        goTo.IsFromHere
            ? goTo.Path[0].Position.MetresTo(entry.Position) < NearbyMetres
            : paths.LiftBetween(goTo.From, entry.Node) == default;

    private bool IsLow(int node) => node >= 0 && problem.Nodes[node].MetresBelowTransit > 0 && !paths.LandsAt(node);
}
