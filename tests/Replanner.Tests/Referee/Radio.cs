using Google.Protobuf.Collections;
using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>A vehicle's end of the protocol: what it says, what it hears, and what it does without a link.</summary>
internal sealed class Radio(Vehicle vehicle, Flight flight)
{
    private const double StaleAfterSeconds = 15;

    private LinkRequest? _lastCompletion;
    private RepeatedField<Waypoint> _wayHome = [];
    private ulong _heardId;
    private double _reportedAt;
    private double _idleSince;
    private bool _isStale;
    private bool _hasReportedLoss;

    /// <summary>The daemon need heed `resumed` only under a goTo or a recharge, so it is owed until one.</summary>
    private bool _owesResumed;

    /// <summary>Whether it has said where it is, and neither moved nor been sent anywhere since.</summary>
    private bool _hasToldPosition = true;

    public Vehicle Vehicle => vehicle;

    public bool IsLinked { get; private set; } = true;

    /// <summary>False without a link, and until it has said all that follows a hello.</summary>
    public bool IsListening { get; private set; }

    /// <summary>Whether it has completed a command in this step, and is about to say so.</summary>
    public bool HasNews { get; set; }

    /// <summary>When the link last came back, or will.</summary>
    public double LinkReturnsAt { get; private set; } = double.NegativeInfinity;

    /// <summary>The Wh spent since the last recharge with no link and no command to carry out.</summary>
    public double UnguidedWh { get; private set; }

    /// <summary>Whether it has flown its way home, and not yet said so.</summary>
    public bool HasStrayed { get; private set; }

    public double SampledAt { get; private set; } = double.NegativeInfinity;

    public bool WasLastSampleBad { get; set; }

    /// <summary>Whether the daemon has been told where it is, or need only hold it and wait for a sample.</summary>
    public bool CanBeLocated
    {
        get
        {
            var sendsPositions = vehicle.Profile.SendsSamples && flight.World.HasPositions;
            return (IsListening && sendsPositions) || (IsLinked && _hasToldPosition);
        }
    }

    /// <summary>Whether it has nothing more to say or do.</summary>
    public bool IsSilentForGood => vehicle.IsDone && (_hasReportedLoss || !vehicle.IsEmpty);

    /// <summary>The moments at which the world must stop for it. Some may be past.</summary>
    public IEnumerable<double> Appointments =>
        [flight.Now + vehicle.SecondsUntilIdle, LinkReturnsAt, SampledAt + vehicle.Profile.SampleSeconds];

    private bool CanSample => IsLinked && vehicle.Profile.SendsSamples && !vehicle.IsDone && !vehicle.IsOutside;

    /// <summary>Moves the vehicle, and returns the completion that it has to report.</summary>
    public LinkRequest? Advance(double seconds)
    {
        var isUnguided = !IsLinked && vehicle.Task is null;
        _hasToldPosition &= vehicle.PathAhead.All(vehicle.Position.Equals);
        var energyBefore = vehicle.EnergyWh;
        var completion = vehicle.Advance(seconds);
        if (isUnguided)
            UnguidedWh += energyBefore - vehicle.EnergyWh;
        if (completion is null)
            return null;

        if (vehicle.EnergyWh > energyBefore)
            UnguidedWh = 0;
        _lastCompletion = completion;
        _idleSince = flight.Now;
        return completion;
    }

    public void Report(LinkRequest completion)
    {
        if (!IsLinked)
        {
            flight.Transcript.Add(vehicle, "is done with its command, unheard");
            return;
        }
        if (completion.Arrived is not null && !HasStrayed)
            _hasToldPosition = true;
        Send(completion);
    }

    /// <summary>Does what is due at this moment.</summary>
    public void Attend()
    {
        if (IsSilentForGood)
            return;
        if (!IsLinked && flight.Now >= LinkReturnsAt)
            Connect(withSample: true);
        if (!IsLinked)
            FlyHomeIfImpatient();
        else if (vehicle.IsEmpty)
            ReportLoss();
        else if (flight.Now >= SampledAt + vehicle.Profile.SampleSeconds)
            SendSample();

        if (!_isStale && flight.Now >= _reportedAt + StaleAfterSeconds)
            SetStale(true);
    }

    public void Disconnect(double seconds)
    {
        IsLinked = false;
        IsListening = false;
        LinkReturnsAt = flight.Now + seconds;
        _idleSince = flight.Now;
    }

    public void Connect(bool withSample)
    {
        IsLinked = true;
        IsListening = false;
        Send(
            new LinkRequest
            {
                Hello = new Hello { MissionId = flight.World.Spec.Id, VehicleId = vehicle.Id },
            }
        );
        if (_lastCompletion is not null)
        {
            if (vehicle.IsIdle && _lastCompletion.Arrived?.CommandId == _heardId)
                Report(_lastCompletion);
            else
                Send(_lastCompletion);
        }
        if (HasStrayed && !vehicle.IsDone)
        {
            vehicle.Stop();
            SendResumed(flight.Mission.CommandOf(vehicle.Id));
        }
        if (withSample)
            SendSample();
        IsListening = true;
        Hear(flight.Mission.CommandOf(vehicle.Id));
        JudgeAgain();
    }

    /// <summary>After a restart a linked vehicle says hello, and a silent one is found silent again.</summary>
    public void FollowRestart()
    {
        if (IsLinked && !vehicle.IsDone)
            Connect(withSample: false);
        else if (_isStale)
            SetStale(true);
    }

    /// <summary>Stops listening until the next hello.</summary>
    public void LoseStream() => IsListening = false;

    public Sample TrueSample()
    {
        var sample = new Sample { Grounded = vehicle.IsOnGround };
        if (flight.World.HasPositions)
            sample.Position = flight.World.Projection.ToGeo(vehicle.Position);
        if (vehicle.Profile.HasBattery)
            sample.Energy = vehicle.EnergyWh;
        if (vehicle.Profile.StampsSamples)
            sample.TimeSeconds = flight.Now;
        return sample;
    }

    public void SendSample()
    {
        if (!CanSample)
            return;
        SampledAt = flight.Now;
        WasLastSampleBad = false;
        if (flight.World.HasPositions)
            _hasToldPosition = true;
        var sample = TrueSample();
        if (vehicle.Profile.Content == SampleContent.EnergyThenPosition)
            Send(new LinkRequest { Sample = new Sample(sample) { Position = null } });
        if (vehicle.Profile.Content != SampleContent.PositionAndEnergy)
            sample.ClearEnergy();
        Send(new LinkRequest { Sample = sample });
    }

    /// <summary>Any report ends staleness, before its content is looked at.</summary>
    public void BreakSilence()
    {
        _reportedAt = flight.Now;
        if (_isStale)
            SetStale(false);
    }

    /// <summary>Takes the daemon's current command, if it is news.</summary>
    public void Hear(Command command)
    {
        if (!IsListening || HasNews || vehicle.IsDone)
            return;
        if (command.Id > _heardId)
            HearNew(command);
        else if (command.Id == vehicle.Task?.Id || command.Hold is not null)
            HearWayHome(command);
    }

    /// <summary>Judges what is left of its command against the zones as they are now.</summary>
    public void JudgeAgain()
    {
        if (!IsListening || vehicle.IsDone)
            return;
        flight.Paths.JudgeCommand(vehicle, Rule.StandingPathKeepsToFence);
        JudgeWayHome();
    }

    private void HearNew(Command command)
    {
        _heardId = command.Id;
        flight.Transcript.Add(vehicle, command);
        if (_owesResumed && NeedsResumed(command))
        {
            SendResumed(command);
            return;
        }
        if (!vehicle.Accepts(command))
        {
            flight.Transcript.Add(vehicle, $"ignores it, as it last reached \"{vehicle.LastNode}\"");
            return;
        }

        flight.Tally.CountCommand(command, vehicle);
        flight.Landings.JudgeCommand(this, command);
        vehicle.Take(command, flight.Now);
        _hasToldPosition &= command.GoTo is null;
        flight.Paths.JudgeCommand(vehicle, Rule.NewPathKeepsToFence);
        _wayHome = command.WayHome;
        JudgeWayHome();
        if (vehicle.IsEmpty)
            flight.Landings.JudgeEmptyBattery(this);
    }

    private void HearWayHome(Command command)
    {
        if (command.WayHome.SequenceEqual(_wayHome))
            return;
        _wayHome = command.WayHome;
        flight.Transcript.Add(vehicle, command);
        JudgeWayHome();
    }

    private void JudgeWayHome()
    {
        if (!_owesResumed && !vehicle.IsDone)
            flight.Paths.JudgeWayHome(vehicle, _wayHome);
    }

    private static bool NeedsResumed(Command command) => command.GoTo is not null || command.Recharge is not null;

    /// <summary>The command that this answers is not flown: a newer one follows.</summary>
    private void SendResumed(Command current)
    {
        if (current.Finish is not null)
            return;
        if (NeedsResumed(current))
        {
            _heardId = current.Id;
            _owesResumed = false;
        }
        HasStrayed = false;
        _wayHome = [];
        _hasToldPosition = true;
        var resumed = new Resumed
        {
            CommandId = current.Id,
            Position = flight.World.Projection.ToGeo(vehicle.Position),

            // The energy must be above 0, even where it is not heeded.
            Energy = vehicle.Profile.HasBattery ? vehicle.EnergyWh : 1,
        };
        Send(new LinkRequest { Resumed = resumed });
    }

    private void FlyHomeIfImpatient()
    {
        var isHovering = vehicle is { IsIdle: true, IsOnGround: false, IsDone: false };
        if (!isHovering || _wayHome.Count == 0 || flight.Now < _idleSince + vehicle.Profile.PatienceSeconds)
            return;
        flight.Transcript.Add(vehicle, "flies its way home");
        flight.Tally.Count("ways home flown");
        vehicle.FlyHome(_wayHome.Select(flight.World.Locate));
        HasStrayed = true;
        _owesResumed = true;
    }

    private void ReportLoss()
    {
        _hasReportedLoss = true;
        Send(new LinkRequest { Lost = new Lost() });
    }

    private void SetStale(bool isStale)
    {
        _isStale = isStale;
        flight.Transcript.Add(vehicle, isStale ? "is stale" : "is heard again");
        flight.Mission.SetStale(vehicle.Id, isStale);
        flight.Observe();
    }

    private void Send(LinkRequest report)
    {
        // The answer to the end of staleness cannot overtake the report that ends it.
        var wasListening = IsListening;
        IsListening = false;
        BreakSilence();
        IsListening = wasListening;

        flight.Transcript.Add(vehicle, report);
        flight.Mission.Report(vehicle.Id, report);
        flight.Observe();
    }
}
