using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Simulation;
using Replanner.Missions.Telemetry;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Benchmarks.Battery;

/// <summary>
/// An <see cref="Aircraft"/> that does what Replanner's loop commands, and promises nothing in its hello.
/// </summary>
internal sealed class CommandedAircraft(MissionDefinition definition, Aircraft aircraft) : IPilot
{
    private long _commandId;

    public int Node { get; private set; }

    public SimulatedBattery? Battery => null;

    public bool IsLost => aircraft.IsEmpty;

    /// <param name="site">Where to fly.</param>
    /// <param name="mission">Its mission, with the answer to the first search, which no day changes.</param>
    /// <param name="aircraft">What flies.</param>
    public static Outcome Fly(Site site, PreparedMission mission, Aircraft aircraft)
    {
        var pilot = new CommandedAircraft(mission.Definition, aircraft);
        var visited = 0;
        var refusals = 0;
        foreach (var turn in Flight.Turns(mission.Definition.Mission, [pilot], mission.Solve))
        {
            visited = turn.State.Kind.Score.Visited;
            if (!turn.State.Vehicles[0].Current.IsFromHere)
                refusals += turn.Events.OfType<MissionEvent.GuardIntervened>().Count();
        }
        return Outcome.Of(site, aircraft, visited) with { Refusals = refusals };
    }

    public Reading Sample()
    {
        var geo = Site.GeoOf(aircraft.Position);
        return new Reading(aircraft.Gauge, new GeoPosition(geo.LatitudeDeg, geo.LongitudeDeg))
        {
            Time = aircraft.Clock,
            Consumed = aircraft.Consumed,
            Wind = aircraft.MeasuredWind is { } wind ? new Wind(wind.East, wind.North) : null,
        };
    }

    public MissionInput CarryOut(Command command, double? until, double now)
    {
        if (command.Kind == CommandKind.Recharge)
        {
            aircraft.SwapBattery();
            return new MissionInput.Recharged(0, command.Id, aircraft.Gauge) { Now = aircraft.Seconds };
        }
        if (command.Id != _commandId)
            aircraft.BeginHop();
        _commandId = command.Id;
        return FlyOn(command) with { Now = aircraft.Seconds };
    }

    public void Follow(MissionKind changed) => throw new NotSupportedException("The mission is never changed.");

    private MissionInput FlyOn(Command command)
    {
        var goal = command.Path[^1].Position;
        var isThere = aircraft.FlyTowards(Site.PointAt(goal.LatitudeDeg, goal.LongitudeDeg));
        if (aircraft.IsEmpty)
            return new MissionInput.Lost(0);
        if (!isThere)
            return new MissionInput.Sampled(0, Sample());

        Node = command.Node;
        return new MissionInput.Arrived(
            0,
            command.Id,
            definition.Mission.NodeId(Node),
            aircraft.Gauge,
            aircraft.Consumed
        );
    }
}

/// <summary>A site's mission, for many flights that share its first search.</summary>
internal sealed class PreparedMission(Site site)
{
    private MissionInput.Planned? _firstPlan;

    public MissionDefinition Definition { get; } = MissionDefinition.Read(site.Spec());

    public MissionInput.Planned Solve(PlanRequest request) =>
        request.Ticket == 1 ? _firstPlan ??= request.Solve(Deadline.None) : request.Solve(Deadline.None);
}
