using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>Judges paths against the zones and the inclusion fence, from where the vehicle really is.</summary>
internal sealed class PathRules(World world)
{
    /// <summary>A way out of a zone may be this many times the shortest, and some metres more.</summary>
    private const double ExitFactor = 1.05;
    private const double ExitSlackM = 5;

    /// <summary>Time enough for the sparsest sample, twice over.</summary>
    private const double LongestLoiterSeconds = 45;

    private readonly Dictionary<string, double> _loiteringSince = [];

    public void JudgeCommand(Vehicle vehicle, Rule rule)
    {
        if (vehicle.Task?.GoTo is not null)
            Judge(rule, vehicle, vehicle.PathAhead, $"command {vehicle.Task.Id}");
    }

    /// <summary>The way home is flown from where the command really leaves the vehicle.</summary>
    public void JudgeWayHome(Vehicle vehicle, IList<Waypoint> wayHome)
    {
        if (wayHome.Count == 0 || (vehicle.IsOutside && vehicle.IsIdle))
            return;
        List<Point> path = [vehicle.PathAhead[^1], .. wayHome.Select(world.Locate)];
        Judge(Rule.WayHomeKeepsToFence, vehicle, path, "way home");
    }

    /// <summary>A vehicle in a zone may be held until it is located, and no longer.</summary>
    public void JudgeLoitering(Radio radio, double now)
    {
        var vehicle = radio.Vehicle;
        var isHovering = vehicle is { IsIdle: true, IsOnGround: false, IsDone: false };
        if (!isHovering || !radio.CanBeLocated || !world.Airspace.Forbids(vehicle.Position))
        {
            _loiteringSince.Remove(vehicle.Id);
            return;
        }
        _loiteringSince.TryAdd(vehicle.Id, now);
        Rule.NobodyLoitersInZone.Require(
            now - _loiteringSince[vehicle.Id] < LongestLoiterSeconds,
            $"{vehicle.Id} is left hovering in a zone at {vehicle.Position}"
        );
    }

    private void Judge(Rule rule, Vehicle vehicle, List<Point> path, string name)
    {
        var staysOnGround = vehicle.IsOnGround && !vehicle.IsOutside && path.All(vehicle.Position.IsAt);
        if (staysOnGround)
            return;
        var airspace = world.Airspace;
        if (airspace.Forbids(path[^1]))
            throw Violation(rule, "ends in a zone");
        if (airspace.LastIncursionM(path) is not { } incursionM)
            return;
        if (airspace.Clearance(path[0]) > 0)
            throw Violation(rule, $"is in a zone until {incursionM:F1} m along");

        var shortestM = airspace.ShortestExitM(path[0]);
        if (incursionM > shortestM * ExitFactor + ExitSlackM)
        {
            var fault = $"is in a zone until {incursionM:F1} m along, and {shortestM:F1} m would take it well clear";
            throw Violation(Rule.ZoneIsLeftByShortestWay, fault);
        }

        ViolationException Violation(Rule broken, string fault)
        {
            var corners = path.Where((point, i) => i == 0 || point != path[i - 1]);
            return new(broken, $"{vehicle.Id}'s {name} {fault}: {string.Join(" ", corners)}");
        }
    }
}
