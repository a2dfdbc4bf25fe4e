using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>What goes wrong in one flight, and when.</summary>
internal sealed class Mishaps
{
    private const int MostMishaps = 5;
    private const double LongestGapSeconds = 110;

    /// <summary>A mishap this soon after another finds the vehicle still dealing with it.</summary>
    private const double CloseGapSeconds = 15;

    /// <summary>How many mishaps are drawn at one moment in search of one that can happen.</summary>
    private const int Attempts = 6;

    private const double FreshSampleShare = 0.75;
    private const double LongestOutageSeconds = 100;

    private static readonly Mishap[] Timed =
    [
        .. Enum.GetValues<Mishap>().Where(mishap => mishap != Mishap.PlannerFailure),
        // These come more often than the rest.
        Mishap.ZoneAhead,
        Mishap.ZoneAhead,
        Mishap.ZoneAhead,
        Mishap.ZoneOverVehicle,
        Mishap.ZoneOverGoal,
        Mishap.GaugeFull,
        Mishap.ClosedHopUnderWay,
        Mishap.LostLink,
    ];

    private readonly Flight _flight;
    private readonly World _world;
    private readonly Random _random;
    private readonly BadSamples _badSamples;
    private int _left;
    private readonly double _plannerFailsAt = double.PositiveInfinity;

    public Mishaps(Flight flight, Random random)
    {
        _flight = flight;
        _world = flight.World;
        _random = random;
        _badSamples = new BadSamples(flight, random);
        var isCalm = random.Chance(_world.IsAmple ? 0.6 : 0.05);
        _left = isCalm ? 0 : random.Next(1, MostMishaps + 1);
        ScheduleNext();
        if (HasPlannerPerVehicle && random.Chance(_world.IsAmple ? 0.6 : 0.15))
            _plannerFailsAt = random.Pick([0, random.Between(0, LongestGapSeconds)]);
    }

    public double NextAt { get; private set; }

    /// <summary>Whether anything has happened that is a fair reason to leave a target out.</summary>
    public bool MayCostTargets { get; private set; }

    public bool HasPlannerFailed { get; private set; }

    /// <summary>With `lookahead`, and in the other kinds, a request may be the whole fleet's.</summary>
    private bool HasPlannerPerVehicle => _world.Spec is { Patrol.Vehicles.Count: > 1, Planner: not "lookahead" };

    public void StrikeIfDue()
    {
        if (_flight.Now < NextAt)
            return;
        for (var i = 0; i < Attempts && !_flight.IsMissionOver; i++)
        {
            var mishap = _random.Pick(Timed);
            var radio = _random.Pick(_flight.Radios);
            if (radio.Vehicle.IsDone || !TryStrike(mishap, radio))
                continue;
            _flight.Tally.Count(Tally.NameOf(mishap));
            MayCostTargets |= !BadSamples.Includes(mishap);
            _flight.DelayPlans();
            break;
        }
        _left--;
        ScheduleNext();
    }

    /// <summary>Fails the oldest plan request, once in a flight, while another vehicle can take over.</summary>
    public bool TryFailPlanner()
    {
        if (HasPlannerFailed || _flight.Now < _plannerFailsAt || _flight.Radios.Any(radio => radio.Vehicle.IsDone))
            return false;
        if (!_flight.Mission.FailOne())
            return false;
        HasPlannerFailed = true;
        _flight.Transcript.Add(null, "MISHAP a planner fails");
        _flight.Tally.Count(Tally.NameOf(Mishap.PlannerFailure));
        return true;
    }

    private void ScheduleNext()
    {
        var longestGap = _random.Chance(0.35) ? CloseGapSeconds : LongestGapSeconds;
        NextAt = _left > 0 ? _flight.Now + _random.Between(1, longestGap) : double.PositiveInfinity;
    }

    /// <summary>False if that cannot happen to this mission or vehicle now.</summary>
    private bool TryStrike(Mishap mishap, Radio radio) =>
        mishap switch
        {
            Mishap.ClosedHop => TryCloseHop(DrawHop()),
            Mishap.ClosedHopUnderWay => TryCloseHop(HopUnderWay(radio.Vehicle)),
            Mishap.ClosedDepot => TryCloseDepot(),
            Mishap.Cancel => TryCancel(),
            Mishap.Restart => Restart(),
            Mishap.LostLink => TryCutLink(radio),
            _ when BadSamples.Includes(mishap) => _badSamples.TrySend(mishap, radio),
            _ => TryAddZone(mishap, radio.Vehicle),
        };

    private bool TryAddZone(Mishap mishap, Vehicle vehicle)
    {
        var radiusM = _random.Between(25, 220);
        if (_world.IsAlongEdges || DrawZoneCentre(mishap, vehicle, radiusM) is not { } centre)
            return false;
        var shape = _random.ShapeAbout(centre + _random.Offset(0, 0.3 * radiusM), radiusM);
        var zone = new Zone(shape.ToZone(_world.Projection)) { Exclusion = true };
        return TryChange($"{mishap}: {shape}", new Change { AddZone = zone }, () => _world.Airspace.Zones.Add(shape));
    }

    private Point? DrawZoneCentre(Mishap mishap, Vehicle vehicle, double radiusM)
    {
        var path = vehicle.PathAhead;
        switch (mishap)
        {
            case Mishap.ZoneAhead when path.Count > 1:
                var (from, to) = path.Zip(path.Skip(1)).MaxBy(line => line.First.DistanceTo(line.Second));
                var ahead = from.Towards(to, _random.Between(0.3, 0.8));
                return ahead.DistanceTo(vehicle.Position) > radiusM ? ahead : null;
            case Mishap.ZoneOverVehicle when !vehicle.IsOutside:
                return vehicle.Position;
            case Mishap.ZoneOverGoal when path.Count > 1:
                return path[^1];
            case Mishap.ZoneOverLandingSite:
                return _world.Places[_random.Pick([.. _world.LandingSites])];
            case Mishap.ZoneElsewhere:
                return _random.Pick([.. _world.Places.Values]) + _random.Offset(0, 400);
            default:
                return null;
        }
    }

    private Hop DrawHop()
    {
        if (!_world.IsAlongEdges)
        {
            List<string> places = [.. _world.Places.Keys];
            return new Hop { From = _random.Pick(places), To = _random.Pick(places) };
        }
        var edge = _random.Pick(_world.Spec.Patrol.Edges);
        return new Hop { From = edge.From, To = edge.To };
    }

    private static Hop? HopUnderWay(Vehicle vehicle) =>
        vehicle.Task?.GoTo is { } goTo ? new Hop { From = vehicle.LastNode, To = goTo.NodeId } : null;

    private bool TryCloseHop(Hop? hop)
    {
        if (_world.Spec.Patrol is null || hop is null || !_world.IsOpenHop(hop.From, hop.To))
            return false;
        return TryChange($"the hop from {hop.From} to {hop.To} is closed", new Change { CloseEdge = hop }, () =>
            _world.ClosedHops.UnionWith([(hop.From, hop.To), (hop.To, hop.From)])
        );
    }

    private bool TryCloseDepot()
    {
        if (_world.Spec.Patrol is null || _world.Depots.Count == 0)
            return false;
        var depot = _random.Pick([.. _world.Depots.Keys]);
        return TryChange($"the depot {depot} is closed", new Change { CloseDepot = depot }, () =>
            _world.Depots.Remove(depot)
        );
    }

    private bool TryChange(string description, Change change, Action makeTrue)
    {
        if (!TryAnnounce(description))
            return false;
        var hadLandingSite = _flight.Landings.IsAnySiteAllowed;
        makeTrue();
        _flight.Landings.NoteGrounded();
        var response = _flight.Mission.Change(change);
        foreach (var warning in response.Warnings)
            _flight.Transcript.Add(null, $"warning: {warning}");
        if (hadLandingSite)
            _flight.Landings.JudgeWarnings(response);
        _flight.Observe();
        foreach (var radio in _flight.Radios)
            radio.JudgeAgain();
        return true;
    }

    private bool TryCancel()
    {
        if (!TryAnnounce("the mission is cancelled"))
            return false;
        _flight.Mission.Cancel();
        _flight.Observe();
        return true;
    }

    /// <summary>Most vehicles sample just before an operator acts. False if that ends the mission.</summary>
    private bool TryAnnounce(string description)
    {
        foreach (var radio in _flight.Radios.Where(_ => _random.Chance(FreshSampleShare)))
            radio.SendSample();
        if (_flight.IsMissionOver)
            return false;
        _flight.Transcript.Add(null, $"MISHAP {description}");
        foreach (var radio in _flight.Radios)
            _flight.Transcript.Add(radio.Vehicle, "is here");
        return true;
    }

    private bool Restart()
    {
        _flight.Transcript.Add(null, "MISHAP the daemon restarts");
        foreach (var radio in _flight.Radios)
            radio.LoseStream();
        _flight.Mission.Restart();
        _flight.Observe();
        foreach (var radio in _flight.Radios)
            radio.FollowRestart();
        return true;
    }

    private bool TryCutLink(Radio radio)
    {
        if (!radio.IsLinked)
            return false;
        var seconds = _random.Between(5, LongestOutageSeconds);
        _flight.Transcript.Add(radio.Vehicle, $"MISHAP loses its link for {seconds:F0} s");
        radio.Disconnect(seconds);
        return true;
    }
}
