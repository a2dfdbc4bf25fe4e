using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>The aircraft, with its true position and energy. It does exactly as it is told.</summary>
internal sealed class Vehicle(VehicleProfile profile, World world, Random random)
{
    public const string EmergencyLanding = "emergency-landing";

    private const double TransmitSeconds = 2;

    /// <summary>A stage with less time left than this is over.</summary>
    private const double InstantSeconds = 1e-6;

    private readonly List<Stage> _stages = [];

    /// <summary>The factor on the costs of the command under way.</summary>
    private double _costFactor = 1;

    public VehicleProfile Profile => profile;

    public string Id => profile.Id;

    public Point Position { get; private set; } = world.Places.GetValueOrDefault(profile.Start);

    public double EnergyWh { get; private set; } = profile.StartWh;

    public bool IsOnGround { get; private set; } = true;

    /// <summary>True until a vehicle without a station has reached its first cell.</summary>
    public bool IsOutside => LastNode.Length == 0;

    /// <summary>Whether it has been told to finish, or has fallen.</summary>
    public bool IsDone { get; private set; }

    public bool IsEmpty => profile.HasBattery && EnergyWh <= 0;

    public string LastNode { get; private set; } = profile.Start;

    /// <summary>The command that it is carrying out. Null while it waits, or flies its way home.</summary>
    public Command? Task { get; private set; }

    /// <summary>The places at which it has really been.</summary>
    public HashSet<string> Reached { get; } = [profile.Start];

    public bool IsIdle => _stages.Count == 0;

    public double SecondsUntilIdle => _stages.Sum(stage => stage.Seconds);

    /// <summary>Where it is, and the points that it has yet to fly to.</summary>
    public List<Point> PathAhead => [Position, .. _stages.Select(stage => stage.End)];

    /// <summary>False for a hop from a node at which it is not.</summary>
    public bool Accepts(Command command) =>
        command.GoTo is not { FromHere: false } goTo
        || goTo.FromNodeId == LastNode
        || goTo.FromNodeId == (world.PlaceAt(Position) ?? EmergencyLanding);

    /// <summary>Drops what it was doing for a new command.</summary>
    public void Take(Command command, double now)
    {
        Stop();
        switch (command.ActionCase)
        {
            case Command.ActionOneofCase.GoTo:
                Task = command;
                SetOut(command.GoTo, now);
                break;
            case Command.ActionOneofCase.Recharge:
                Task = command;
                Land();
                _stages.Add(new Stage(Position, profile.Model.RechargeSeconds, WhPerSecond: 0, IsFlown: false));
                break;
            case Command.ActionOneofCase.Transmit:
                Task = command;
                Stay(Position, TransmitSeconds, isFlown: !IsOnGround);
                break;
            case Command.ActionOneofCase.Finish:
                Land();
                IsDone = true;
                break;
            default:
                LandIfAtSite();
                break;
        }
    }

    /// <summary>Flies a way with no command, and lands at its end.</summary>
    public void FlyHome(IEnumerable<Point> way)
    {
        Stop();
        FlyThrough(way);
    }

    public void Stop()
    {
        _stages.Clear();
        Task = null;
        _costFactor = profile.SharedFactor * (1 + profile.Model.Uncertainty * random.Deviation());
    }

    /// <summary>Lets time pass. Returns the completion if that ends its command.</summary>
    public LinkRequest? Advance(double seconds)
    {
        var wasBusy = !IsIdle;
        var secondsLeft = FlyStages(seconds);
        var completion = wasBusy && IsIdle ? Complete() : null;
        if (!IsOnGround)
            Spend(profile.HoverWhPerSecond * secondsLeft);
        IsDone |= IsEmpty;
        return IsEmpty ? null : completion;
    }

    private void SetOut(GoTo goTo, double now)
    {
        var points = world.PointsOf(goTo);
        if (IsOutside)
        {
            Position = points[^1];
            Stay(Position, 0, isFlown: false);
            return;
        }

        var wait = (goTo.Orbit?.DepartSeconds ?? now) - now;
        if (wait > InstantSeconds)
            Stay(Position, wait, isFlown: !IsOnGround);
        var staysOnGround = IsOnGround && points.All(Position.IsAt) && world.LandingSiteAt(Position) is not null;
        if (staysOnGround)
        {
            Stay(Position, goTo.HoldSeconds, isFlown: false);
            return;
        }

        FlyThrough(points);
        var untilLeaving = (goTo.Orbit?.LeaveSeconds ?? now) - now - SecondsUntilIdle;
        Stay(points[^1], Math.Max(goTo.HoldSeconds, untilLeaving), isFlown: true);
        if (_stages[0].IsFlown)
            TakeOff();
    }

    private void FlyThrough(IEnumerable<Point> points)
    {
        var from = Position;
        foreach (var to in points)
        {
            var seconds = world.SecondsToFly(from, to, profile.Model.CruiseSpeedMps);
            _stages.Add(new Stage(to, seconds, profile.CruiseWhPerSecond, IsFlown: true));
            from = to;
        }
    }

    private void Stay(Point point, double seconds, bool isFlown) =>
        _stages.Add(new Stage(point, seconds, isFlown ? profile.HoverWhPerSecond : 0, isFlown));

    /// <summary>Returns the seconds that are left over.</summary>
    private double FlyStages(double seconds)
    {
        while (_stages is [var stage, ..])
        {
            if (stage.IsFlown)
                TakeOff();
            if (stage.Seconds > seconds + InstantSeconds)
            {
                Spend(stage.WhPerSecond * seconds);
                Position = Position.Towards(stage.End, seconds / stage.Seconds);
                _stages[0] = stage with { Seconds = stage.Seconds - seconds };
                return 0;
            }

            Spend(stage.WhPerSecond * stage.Seconds);
            Position = stage.End;
            seconds = Math.Max(0, seconds - stage.Seconds);
            _stages.RemoveAt(0);
            if (world.PlaceAt(Position) is { } place)
                Reached.Add(place);
        }
        return seconds;
    }

    private LinkRequest? Complete()
    {
        var task = Task;
        Task = null;
        switch (task?.ActionCase)
        {
            case Command.ActionOneofCase.GoTo:
                return new LinkRequest { Arrived = Arrive(task) };
            case Command.ActionOneofCase.Recharge:
                Charge(task.Recharge.NodeId);
                return new LinkRequest
                {
                    Recharged = new Recharged { CommandId = task.Id, Energy = EnergyWh },
                };
            case Command.ActionOneofCase.Transmit:
                return new LinkRequest { Transmitted = new Transmitted { CommandId = task.Id } };
            default:
                Land();
                return null;
        }
    }

    private Arrived Arrive(Command command)
    {
        if (command.GoTo.NodeId != EmergencyLanding)
            LastNode = command.GoTo.NodeId;
        IsOnGround &= world.LandingSiteAt(Position) is not null;
        LandIfAtSite();
        return new Arrived
        {
            CommandId = command.Id,
            NodeId = command.GoTo.NodeId,
            Energy = EnergyWh,
        };
    }

    /// <summary>A depot that has been closed gives nothing.</summary>
    private void Charge(string depot)
    {
        if (!world.Depots.TryGetValue(depot, out var gain))
            return;
        var spread = gain.HasMax ? gain.Max - gain.Mean : 0;
        EnergyWh = Math.Min(profile.CapacityWh, EnergyWh + gain.Mean + spread * random.Deviation());
    }

    /// <summary>The stated model has a cost of taking off only at a depot and at the start.</summary>
    private void TakeOff()
    {
        if (!IsOnGround)
            return;
        IsOnGround = false;
        if (world.PlaceAt(Position) is { } place && (place == profile.Start || world.Depots.ContainsKey(place)))
            Spend(profile.Model.TakeOffWh);
    }

    private void LandIfAtSite()
    {
        if (world.LandingSiteAt(Position) is not null)
            Land();
    }

    private void Land()
    {
        if (!IsOnGround)
            Spend(profile.Model.LandingWh);
        IsOnGround = true;
    }

    private void Spend(double meanWh) => EnergyWh = Math.Max(0, EnergyWh - meanWh * _costFactor);

    /// <summary>What is left of a straight line or a wait, at its mean power.</summary>
    private readonly record struct Stage(Point End, double Seconds, double WhPerSecond, bool IsFlown);
}
