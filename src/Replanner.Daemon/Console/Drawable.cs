using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Missions;
using Replanner.Planning.Search;
using Replanner.V1;

namespace Replanner.Daemon.Console;

/// <summary>The API's messages, with what the page needs to draw them filled in.</summary>
internal static class Drawable
{
    /// <summary>The page draws a map from its probabilities, so hot spots are written out.</summary>
    public static MissionSpec SpecOf(MissionDefinition definition) =>
        definition is { Spec.Search: { HotSpots: not null } search, Problem: SearchProblem problem }
            ? new MissionSpec(definition.Spec)
            {
                Search = new V1.Search(search) { HotSpots = null, Probabilities = { problem.Probabilities } },
            }
            : definition.Spec;

    public static async Task<MissionStatus> StatusOfAsync(MissionHost host)
    {
        var mission = await host.DescribeAsync(record => WithPlaces(host.Describe(record), record.State));
        return mission.Status;
    }

    /// <summary>
    /// A path from between two nodes has its beginning as its first `via`. In free flight a vehicle's position is
    /// the executive's, so a sample is not shown once the vehicle has reached a node, or its emergency landing.
    /// </summary>
    private static Mission WithPlaces(Mission mission, MissionState state)
    {
        foreach (var (index, shown) in mission.Status.Vehicles.Index())
        {
            var vehicle = state.Vehicles[index];
            var command = vehicle.Current;
            if (shown.Command.GoTo is { FromHere: true } goTo && !command.Path.IsEmpty)
                goTo.Via.Insert(0, new Waypoint { Geo = WayWriter.Write(command.Path[0].Position) });
            if (state.Kind.GuardOf(index).Model.Paths is not null)
                shown.Position = vehicle.Fix is { } fix ? WayWriter.Write(fix.Position) : null;
        }
        return mission;
    }

    /// <summary>Gives each hop that has none the points that it passes in free flight.</summary>
    public static void AddWays(Route route, MissionDefinition definition, MissionKind mission)
    {
        var vehicle = mission.VehicleIds.ToList().IndexOf(route.VehicleId);
        if (vehicle < 0)
            return;

        var ways = new WayWriter(definition, mission.GuardOf(vehicle).Model, mission);
        foreach (var (before, step) in route.Steps.Zip(route.Steps.Skip(1)))
        {
            var from = definition.FindNode(before.NodeId);
            var to = definition.FindNode(step.NodeId);
            if (from >= 0 && to >= 0 && step.Via.Count == 0)
                step.Via.Add(ways.Via(from, to));
        }
    }
}
