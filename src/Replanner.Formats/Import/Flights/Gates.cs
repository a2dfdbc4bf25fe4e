using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Flights;

/// <summary>
/// A gate, or a distance from the next waypoint, holds the commands after it back until the vehicle has come so far.
/// Each becomes a waypoint at that place on the way.
/// </summary>
internal static class Gates
{
    public static bool IsGate(MavItem item) => item.Command is MavCommand.Gate or MavCommand.ConditionDistance;

    /// <summary>A gate that is not between two waypoints stays as it is.</summary>
    public static void MakeWaypoints(List<MavItem> items)
    {
        MavItem? before = null;
        List<int> waiting = [];
        foreach (var (index, item) in items.Index().ToList())
        {
            if (IsGate(item) && before is not null && (item.HasPosition || item.Command != MavCommand.Gate))
                waiting.Add(index);
            if (!MavCommand.IsWaypoint(item.Command) || !item.HasPosition)
                continue;

            foreach (var gate in waiting)
                items[gate] = OnTheWay(items[gate], before!, item);
            waiting.Clear();
            before = item;
        }
    }

    private static MavItem OnTheWay(MavItem gate, MavItem from, MavItem to)
    {
        var start = new GeoPosition(from.Latitude, from.Longitude);
        var (east, north) = start.OffsetOf(PatrolReader.ReadPosition(to.Position));
        var length = double.Hypot(east, north);
        var metres = length - (double.IsFinite(gate.Param1) ? gate.Param1 : 0);
        if (gate.Command == MavCommand.Gate)
        {
            var (gateEast, gateNorth) = start.OffsetOf(PatrolReader.ReadPosition(gate.PositionWithoutAltitude));
            metres = (gateEast * east + gateNorth * north) / length;
        }

        var place = WayWriter.Between(from.Position, to.Position, length > 0 ? Math.Clamp(metres / length, 0, 1) : 0);
        return gate.As(MavCommand.Waypoint, 0, 0, 0, from.Parameters[3] == 0 ? 0 : double.NaN).At(place);
    }
}
