using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Execution;

/// <summary>
/// How far samples have shown a vehicle to have flown a goTo with a leg. Work is taken up again from there, so where in
/// doubt it lags behind: a little is then done twice, and nothing is missed.
/// </summary>
/// <param name="CommandId">That goTo's.</param>
/// <param name="Piece">The piece of its path.</param>
/// <param name="Metres">How far along that.</param>
/// <param name="HasStrayed">Whether the latest sample was off the path.</param>
internal sealed record WorkDone(long CommandId, int Piece, double Metres, bool HasStrayed = false)
{
    private const double OnPathMetres = 15;
    private const double RejoinWithinMetres = 50;

    // The next piece must be nearer by so much to be taken for the one being flown.
    private const double PreferEarlierMetres = 1;

    // A vehicle that is this near to a node may not have done what it is to do there.
    private const double AtNodeMetres = 2;

    /// <summary>After a sample on a goTo; null if that flies no leg.</summary>
    public static WorkDone? After(WorkDone? earlier, Command command, GeoPosition position, TravelModel model)
    {
        if (command.Path is not [_, .., { Node: >= 0 }, _])
            return null;

        var done = earlier?.CommandId == command.Id ? earlier : new WorkDone(command.Id, Piece: 0, Metres: 0);
        var paths = model.Paths!;
        var here = paths.PointAt(position);
        (WorkDone Done, double Off)? best = null;
        for (var piece = done.Piece; piece < command.Path.Length - 1; piece++)
        {
            var from = paths.PointAt(command.Path[piece].Position);
            var to = paths.PointAt(command.Path[piece + 1].Position);
            var (metres, off) = Project(here, from, to, leastMetres: piece == done.Piece ? done.Metres : 0);
            if (done.HasStrayed && best is null && !done.MayRejoinAt(piece, metres, command))
                break;
            if (off < (best?.Off - PreferEarlierMetres ?? OnPathMetres))
                best = (new WorkDone(command.Id, piece, metres), off);
            else if (off > best?.Off + PreferEarlierMetres)
                break;
        }
        return best?.Done ?? done with { HasStrayed = true };
    }

    /// <summary>Where on its leg the work is to go on; null if none has been done.</summary>
    public LegBreak? BreakIn(Command command)
    {
        if (command.Id != CommandId || command.IsIdle)
            return null;

        var path = command.Path;
        var piece = Metres < AtNodeMetres ? Piece - 1 : Piece;
        if (piece < 1 || path[piece].Node < 0)
            return null;
        var length = path[piece].Position.MetresTo(path[piece + 1].Position);
        var metres = Math.Min(piece == Piece ? Metres : length, length - AtNodeMetres);
        var place = path[piece].Position.Towards(path[piece + 1].Position, length > AtNodeMetres ? metres / length : 0);
        return new LegBreak(command.Node, path[piece].Node, path[piece + 1].Node, place);
    }

    /// <summary>
    /// Someone else may have flown it, and a leg that it merely crosses has not been worked up to there.
    /// </summary>
    private bool MayRejoinAt(int piece, double metres, Command command)
    {
        var isOnLeg = piece > 0 && command.Path[piece].Node >= 0;
        return !isOnLeg || (piece == Piece && metres - Metres < RejoinWithinMetres);
    }

    private static (double Metres, double Off) Project(WayPoint point, WayPoint from, WayPoint to, double leastMetres)
    {
        var east = to.East - from.East;
        var north = to.North - from.North;
        var length = double.Hypot(east, north);
        var pointEast = point.East - from.East;
        var pointNorth = point.North - from.North;
        if (length == 0)
            return (0, double.Hypot(pointEast, pointNorth));

        var along = Math.Clamp((pointEast * east + pointNorth * north) / length, Math.Min(leastMetres, length), length);
        return (along, double.Hypot(pointEast - along * east / length, pointNorth - along * north / length));
    }
}

/// <summary>The place at which a vehicle has left a leg.</summary>
/// <param name="End">The end that it was making for.</param>
/// <param name="Passed">The last node that it passed.</param>
/// <param name="Next">The one after that.</param>
/// <param name="Position">Between those two.</param>
internal sealed record LegBreak(int End, int Passed, int Next, GeoPosition Position);
