using Replanner.Missions.Guard;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Execution;

/// <summary>
/// How a vehicle would get down once its current command is done. It only looks, and decides nothing.
/// </summary>
internal sealed class Prospect(MissionState mission, int index)
{
    private readonly VehicleTurn _vehicle = new Turn(mission, mission.Now).For(index);

    private VehicleState State => _vehicle.State;

    private RiskAssessor Risks => _vehicle.Guard.Risks;

    /// <summary>The way to fly if the daemon cannot be reached; null if there is none, or none is known.</summary>
    public WayDown? Way()
    {
        var command = State.Current;
        if (State.Phase == VehiclePhase.Locating || command.Id == 0 || command.Node == -1)
            return null;
        if (command.Node == Command.EmergencyLanding)
            return new WayDown(command.Node, command.Path[^1], []);
        if (State.IsFree && command.Kind == CommandKind.Hold && _vehicle.Adrift is { } here)
        {
            var retreat = Retreats.Choose(_vehicle, prefersDepot: false);
            return retreat is null
                ? null
                : new WayDown(retreat.Site, new PathPoint(here.Known.Position), retreat.Paths);
        }

        var energy = State.DepartureEnergy - (WholePath()?.Cost.Max ?? 0);
        if (WayOnItsOwn(command.Node, energy) is not { } way)
            return null;
        var start = new PathPoint(_vehicle.Model.PositionOf(command.Node) ?? default, command.Node);
        return new WayDown(way.Site, start, [.. _vehicle.Model.HopsThrough(command.Node, way.Nodes)]);
    }

    /// <summary>The chance of losing the vehicle if it ends its command and then makes for a landing site.</summary>
    public double LossProbability()
    {
        var command = State.UnderWay ?? State.Current;
        if (command.Outcome is Outcome.Lost or Outcome.Stranded || command.Node == Command.EmergencyLanding)
            return 1;
        if (command.Kind == CommandKind.GoTo && PathProgress.Of(_vehicle.Model, State, command) is { } progress)
            return RiskAsCleared(progress.Remaining(), progress.Budget());
        if (WholePath() is { } path)
            return Risks.Of(path, State.Budget);
        return _vehicle.Model.RiskFrom(Math.Max(command.Node, State.Node), _vehicle.Model.Spare(State.Energy));
    }

    /// <summary>What mean costs leave once the current command is done.</summary>
    public double EnergyOnArrival() => Math.Max(0, State.DepartureEnergy - (WholePath()?.Cost.Mean ?? 0));

    /// <summary>Why the vehicle will not end at a landing site as things stand, or has not; else none.</summary>
    public StopReason Plight()
    {
        var reason = State.Current.Reason;
        if (reason is StopReason.NoLandingSite or StopReason.OutOfEnergy or StopReason.GroundedInZone)
            return reason;
        if (State.IsDone || State.Node < 0)
            return StopReason.None;
        if (_vehicle.IsOnGround && _vehicle.IsInZone)
            return StopReason.GroundedInZone;

        var goal = State.UnderWay?.Node ?? State.Node;
        var model = _vehicle.GuardForEmergencies.Model;
        var hasWay = model.WaysFrom(State.Node).Any() || (goal >= 0 && model.WaysFrom(goal).Any());
        if (!hasWay)
            return StopReason.NoLandingSite;

        // One that sends positions is stopped only until its next.
        return State is { Phase: VehiclePhase.Locating, SendsPositions: false } ? reason : StopReason.None;
    }

    private double RiskAsCleared(FlightPath rest, Budget budget)
    {
        var whole = Risks.Of(rest, budget);
        if (State.UnclearedMetres == 0 || State.UnderWay is not { IsRetreat: false })
            return whole;
        var cleared = rest.Metres - State.UnclearedMetres;
        return Math.Min(whole, _vehicle.Guard.Clearances.RiskOfTurningAfter(cleared, rest, budget));
    }

    /// <summary>With no daemon to turn it later, it makes for a haven only if that is within the limit.</summary>
    private IWayToLand? WayOnItsOwn(int node, double energy)
    {
        var model = _vehicle.Model;
        var usual = Risks.LikeliestWay(node, energy);
        var isSafe = usual?.Risk(model.Spare(energy)) <= model.Safety.MaxLossProbability;
        return isSafe ? usual : _vehicle.GuardForEmergencies.Risks.LikeliestWay(node, energy);
    }

    private FlightPath? WholePath()
    {
        var command = State.Current;
        if (command.Kind != CommandKind.GoTo)
            return null;
        if (command.Path.IsEmpty || _vehicle.Model.Paths is not FlightPaths paths)
            return _vehicle.Model.Between(command.From, command.Node);
        return _vehicle.Model.Along(command.From, Commands.PointsOf(command, paths));
    }
}

/// <summary>A way to land.</summary>
/// <param name="Site">Where it ends.</param>
/// <param name="Start">Where it begins.</param>
/// <param name="Hops">The paths between; none if those are the same.</param>
internal sealed record WayDown(int Site, PathPoint Start, FlightPath[] Hops);
