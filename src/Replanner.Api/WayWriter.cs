using Replanner.Api.Payload;
using Replanner.Missions;
using Replanner.Missions.Guard;
using Replanner.Missions.Patrol;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Api;

/// <summary>A hop as a vehicle is told it.</summary>
/// <param name="Leaving">What to do before setting out.</param>
/// <param name="Via">The points between its ends.</param>
/// <param name="End">The last point.</param>
internal sealed record WrittenHop(List<NodeAction> Leaving, List<Waypoint> Via, Waypoint End);

/// <summary>The points of one vehicle's paths, with the altitudes and actions that only the spec holds.</summary>
/// <param name="definition">The mission.</param>
/// <param name="model">The vehicle's.</param>
/// <param name="flown">The mission's state, in which legs may have been broken off.</param>
internal sealed class WayWriter(MissionDefinition definition, TravelModel model, MissionKind? flown = null)
{
    private readonly LegsAsFlown _legs = new(definition, (flown as PatrolMission)?.LegRests ?? []);

    private Patrol? Patrol => definition.Spec.Patrol;

    private HopWork? Work => field ??= Patrol is null ? null : new HopWork(Patrol, model.Paths?.Model);

    public static GeoPoint Write(GeoPosition position) =>
        new() { LatitudeDeg = position.LatitudeDeg, LongitudeDeg = position.LongitudeDeg };

    /// <summary>
    /// The point so far from one to another. Altitudes in two frames cannot be mixed, so the higher holds.
    /// </summary>
    public static GeoPoint Between(GeoPoint from, GeoPoint to, double share)
    {
        var position = PatrolReader.ReadPosition(from).Towards(PatrolReader.ReadPosition(to), share);
        var isAlike = from.AltitudeFrame == to.AltitudeFrame && from.HasAltitudeM && to.HasAltitudeM;
        var point = At(position, level: from.AltitudeM > to.AltitudeM ? from : to);
        if (isAlike)
            point.AltitudeM = double.Lerp(from.AltitudeM, to.AltitudeM, share);
        return point;
    }

    /// <summary>A node, or a point that is none at the altitude of a node.</summary>
    public Waypoint Describe(PathPoint point, int levelNode) =>
        point.Node >= 0
            ? new Waypoint { NodeId = definition.Mission.NodeId(point.Node), Geo = _legs.PlaceOf(point.Node) }
            : new Waypoint { Geo = At(point.Position, _legs.PlaceOf(Math.Max(0, levelNode))!) };

    /// <summary>What switches off all that some hops, which were broken off, may have left on.</summary>
    public IEnumerable<NodeAction> AllOff(IEnumerable<int> goals) =>
        goals.SelectMany(goal => _legs.LegTo(goal)?.EndActions ?? []).Concat(Work?.AllOff ?? []).Distinct();

    /// <summary>The points between the ends of a hop, with nothing to do at them.</summary>
    public IEnumerable<Waypoint> Via(int from, int to) => model.Between(from, to) is { } path ? Via(path) : [];

    public IEnumerable<Waypoint> Via(FlightPath path) => Hop(path, isIdle: true).Via;

    public WrittenHop Hop(FlightPath path, bool isIdle) =>
        Hop(
            new Missions.Command(0, CommandKind.GoTo, path.From, path.To)
            {
                Path = [.. path.Points.Select(point => new PathPoint(point.Position, point.Node))],
                IsFromHere = path.Start is not null,
                IsIdle = isIdle,
            }
        );

    public WrittenHop Hop(Missions.Command goTo)
    {
        var level = LevelOf(goTo.From, goTo.Node, goTo.Leaves);
        PathPoint[] ahead = goTo.Path.IsEmpty ? [new PathPoint(default, goTo.Node)] : [.. goTo.Path.Skip(1)];
        var points = ahead.Select(point => Describe(point, level)).ToList();
        var leaving = AddWork(goTo, ahead, points);
        if (Patrol?.Transit is { HasAltitudeM: true } && !goTo.Path.IsEmpty)
            new TransitHeight(Patrol, definition.Patrol.Problem, model.Paths!).Keep(goTo, points, level);
        return new WrittenHop(leaving, points[..^1], points[^1]);
    }

    /// <summary>
    /// The node at whose altitude a path's turns are flown: its first, unless that is on the ground; then the one that
    /// the vehicle was making for, or has come from.
    /// </summary>
    public int LevelOf(int from, int to, int left = -1)
    {
        var first = to < 0 ? to : model.Paths?.TwinOf(to) ?? to;
        return new[] { first, left }.FirstOrDefault(node => node >= 0 && !model.IsLandingSite(node), from);
    }

    public static GeoPoint At(GeoPosition position, GeoPoint level) =>
        new(level) { LatitudeDeg = position.LatitudeDeg, LongitudeDeg = position.LongitudeDeg };

    /// <summary>Gives the nodes among a hop's points their actions, and returns those to do before it.</summary>
    private List<NodeAction> AddWork(Missions.Command goTo, PathPoint[] ahead, List<Waypoint> points)
    {
        // A vehicle that is sent back has done that node's actions already.
        var isTurningBack = goTo.IsFromHere && goTo.Node == goTo.From;
        if (Work is null || goTo.Node < 0 || goTo.IsIdle || isTurningBack)
            return [.. Work?.Cruising ?? []];

        var (leaving, atStops) = Work.Along(_legs.StopsTo(goTo.Node), _legs.LegTo(goTo.Node));
        var atNodes = points.Where((_, index) => ahead[index].Node >= 0);
        foreach (var (point, (actions, holdSeconds)) in atNodes.Zip(atStops))
        {
            point.Actions.Add(actions);
            point.HoldSeconds = holdSeconds;
        }
        return leaving;
    }
}
