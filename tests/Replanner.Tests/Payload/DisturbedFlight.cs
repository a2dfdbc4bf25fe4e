using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Telemetry;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;
using Command = Replanner.V1.Command;

namespace Replanner.Tests.Payload;

/// <summary>
/// A vehicle that goes by the commands' messages alone, while its hops are closed, its battery sags, commands are lost
/// and the daemon restarts.
/// </summary>
internal sealed class DisturbedFlight(MissionSpec spec, int seed) : IDisposable
{
    private const double SampleMetres = 20;
    private const double Watts = 700;
    private const double SagWh = 8;
    private const int MostSteps = 20_000;
    private const int MostDisturbances = 8;

    private readonly Rehearsal _daemon = new(spec, absent: 0);
    private readonly Random _random = new(seed);
    private readonly Queue<Waypoint> _ahead = [];
    private Command _command = new();
    private double _energy = spec.Patrol.Vehicles[0].Capacity;
    private int _disturbances;
    private string? _closedHop;

    public Interpreter Vehicle { get; } = new(RandomMission.UsualSpeed);

    /// <summary>How often it was sent elsewhere with something switched on.</summary>
    public int BrokenOff { get; private set; }

    public int Restarts { get; private set; }

    public V1.Outcome Fly()
    {
        _daemon.Apply(new MissionInput.Hello(0, SampleGapSeconds: 4));
        for (var step = 0; step < MostSteps; step++)
        {
            while (_daemon.State.PendingRequests.FirstOrDefault() is { } request)
                _daemon.Apply(request.Solve(Deadline.None));
            var current = CommandWriter.WriteCurrent(_daemon.State, 0, _daemon.Definition);
            if (current.Id != _command.Id)
                Begin(current);

            if (current.Finish is { } finish)
            {
                Vehicle.Land();
                return finish.Outcome;
            }
            if (current.Recharge is not null)
                Recharge();
            else if (current.GoTo is not null)
                FlyOn();
            else
                Sample();
        }
        throw new InvalidOperationException("The flight does not end.");
    }

    public void Dispose() => _daemon.Dispose();

    private static Spot SpotOf(GeoPoint geo, Spot here) =>
        Spot.At(geo.LatitudeDeg, geo.LongitudeDeg, geo.AltitudeFrame == AltitudeFrame.Home ? geo.AltitudeM : here.Up);

    private void Begin(Command command)
    {
        _command = command;
        BrokenOff += Vehicle.IsWorking ? 1 : 0;
        Do(
            command.GoTo?.LeavingActions
                ?? command.Hold?.LeavingActions
                ?? command.Recharge?.LeavingActions
                ?? command.Finish.LeavingActions,
            0
        );
        Assert.False(Vehicle.IsWorking, $"something is still on after the start of {command}");

        _ahead.Clear();
        if (command.GoTo is not { } goTo)
            return;
        foreach (var point in goTo.Via)
            _ahead.Enqueue(point);
        _ahead.Enqueue(
            new Waypoint
            {
                Geo = goTo.Geo,
                Actions = { goTo.Actions },
                HoldSeconds = goTo.HoldSeconds,
            }
        );
    }

    private void Do(IEnumerable<NodeAction> actions, double holdSeconds)
    {
        Spend(holdSeconds);
        foreach (var action in actions)
        {
            Vehicle.Wait(action.DelaySeconds);
            holdSeconds -= action.DelaySeconds;
            var parameters = Enumerable.Range(1, 7).Select(number => action.Parameters.GetValueOrDefault((uint)number));
            Vehicle.Do(
                new Item((int)action.Command, action.AltitudeFrame == AltitudeFrame.Home ? 3 : 2, [.. parameters])
            );
        }
        Assert.True(holdSeconds > -1e-9, "the delays are longer than the hold");
        Vehicle.Wait(holdSeconds);
    }

    private void Recharge()
    {
        Vehicle.Land();
        _energy = spec.Patrol.Vehicles[0].Capacity;
        _daemon.Apply(new MissionInput.Recharged(0, (long)_command.Id, _energy));
    }

    private void FlyOn()
    {
        var point = _ahead.Peek();
        var goal = SpotOf(point.Geo, Vehicle.Position);
        var metres = Vehicle.Position.MetresTo(goal);
        var reaches = metres < 1.5 * SampleMetres;
        Spend((reaches ? metres : SampleMetres) / Vehicle.Speed);
        Vehicle.FlyTo(reaches ? goal : Vehicle.Position.Towards(goal, SampleMetres / metres));
        if (!reaches)
        {
            Sample();
            Disturb();
            return;
        }

        Do(_ahead.Dequeue().Actions, point.HoldSeconds);
        if (_ahead.Count > 0)
            return;
        _daemon.Apply(new MissionInput.Arrived(0, (long)_command.Id, _command.GoTo.NodeId, _energy));
        if (_closedHop is not null && _daemon.State.Outcome == default)
            _daemon.Change($$"""{"openEdge": {{_closedHop}}}""");
        _closedHop = null;
    }

    private void Spend(double seconds)
    {
        _daemon.Now += seconds;
        _energy -= seconds * Watts / 3600;
    }

    private void Sample()
    {
        var position = new GeoPosition(Vehicle.Position.Latitude, Vehicle.Position.Longitude);
        _daemon.Apply(new MissionInput.Sampled(0, new Reading(_energy, position)));
    }

    private void Disturb()
    {
        var isCurrent = _daemon.State.Vehicles[0].Current.Id == (long)_command.Id;
        if (!isCurrent || !Vehicle.IsWorking || _disturbances == MostDisturbances || _random.Next(10) > 0)
            return;

        _disturbances++;
        var kind = _random.Next(4);
        if (kind == 0 && _energy > spec.Patrol.Safety.Reserve + 3 * SagWh)
        {
            _energy -= SagWh;
            Sample();
            return;
        }
        if (kind <= 2)
        {
            Restarts++;
            _daemon.Restart();
        }

        // After a restart the vehicle is first stopped, and that command may never reach it.
        if (kind >= 2 && _closedHop is null && _command.GoTo.FromNodeId != _command.GoTo.NodeId)
        {
            _closedHop = $$"""{"from": "{{_command.GoTo.FromNodeId}}", "to": "{{_command.GoTo.NodeId}}"}""";
            _daemon.Change($$"""{"closeEdge": {{_closedHop}}}""");
            if (_random.Next(2) == 0)
                Sample();
        }
    }
}
