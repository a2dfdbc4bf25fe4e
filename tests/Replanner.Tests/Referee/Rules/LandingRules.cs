using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>Judges where and why vehicles come down, and counts what no daemon could have prevented.</summary>
internal sealed class LandingRules(Flight flight)
{
    /// <summary>With less time than this since its link came back, a vehicle may be beyond saving.</summary>
    private const double RescueSeconds = 10;

    private readonly World _world = flight.World;
    private readonly Dictionary<string, IssuedFinish> _finishes = [];

    /// <summary>The vehicles that a zone has covered while the daemon had them wait on the ground.</summary>
    private readonly HashSet<string> _grounded = [];

    public bool IsAnySiteAllowed => _world.LandingSites.Any(site => !_world.Airspace.Forbids(_world.Places[site]));

    /// <summary>A finish is judged by what the daemon could know when it decided, not when it is heard.</summary>
    public void NoteIssued(Radio radio, Command command)
    {
        if (command.Finish is not null && !_finishes.ContainsKey(radio.Vehicle.Id))
            _finishes[radio.Vehicle.Id] = new IssuedFinish(radio.CanBeLocated, [.. _world.LandingSites]);
    }

    /// <summary>Call when the world has changed, before the daemon is told.</summary>
    public void NoteGrounded()
    {
        foreach (var radio in flight.Radios.Where(radio => radio.IsListening))
        {
            var vehicle = radio.Vehicle;
            var waitsAtNode = vehicle.Task?.GoTo is null && _world.PlaceAt(vehicle.Position) == vehicle.LastNode;
            if (vehicle.IsOnGround && waitsAtNode && _world.Airspace.Forbids(vehicle.Position))
                _grounded.Add(vehicle.Id);
        }
    }

    /// <summary>Call after a change before which there was a landing site.</summary>
    public void JudgeWarnings(ChangeMissionResponse response)
    {
        var isAnyoneFlying = flight.Radios.Any(radio =>
            radio.Vehicle is { IsOnGround: false, IsDone: false } && !_finishes.ContainsKey(radio.Vehicle.Id)
        );
        if (isAnyoneFlying && !IsAnySiteAllowed)
            Rule.LastSiteLostIsWarnedOf.Require(response.Warnings.Count > 0, "no landing site is left, and no warning");
    }

    /// <summary>Call before the vehicle takes the command.</summary>
    public void JudgeCommand(Radio radio, Command command)
    {
        var vehicle = radio.Vehicle;
        if (command.Finish is { } finish)
            JudgeFinish(radio, finish);
        var leaves = command.GoTo is { } goTo && !_world.PointsOf(goTo).All(vehicle.Position.IsAt);
        if (leaves && _grounded.Contains(vehicle.Id))
            throw new ViolationException(Rule.NobodyTakesOffInZone, $"{vehicle.Id} is on the ground in a zone");
        if (command.Recharge is { } recharge)
        {
            Rule.RechargeIsWhereVehicleIs.Require(
                _world.PlaceAt(vehicle.Position) == recharge.NodeId,
                $"{vehicle.Id} is to recharge at {recharge.NodeId}, and is at {vehicle.Position}"
            );
        }
    }

    /// <summary>A daemon can always have a vehicle land where it is, unless it is unheard or in a zone.</summary>
    public void JudgeEmptyBattery(Radio radio)
    {
        var vehicle = radio.Vehicle;
        flight.Transcript.Add(vehicle, "HAS RUN EMPTY");
        var wasOutOfReach = flight.Now < radio.LinkReturnsAt + RescueSeconds;
        if (wasOutOfReach && radio.UnguidedWh > 0)
            Excuse("ran empty while waiting for its link");
        else if (vehicle.Task?.GoTo is not null && _world.Airspace.Forbids(vehicle.Position))
            Excuse("ran empty on its way out of a zone");
        else
            throw new ViolationException(Rule.NoBatteryIsEmptied, $"{vehicle.Id} ran empty at {vehicle.Position}");
    }

    private void JudgeFinish(Radio radio, Finish finish)
    {
        var vehicle = radio.Vehicle;
        if (vehicle.IsOutside)
            return;
        var issued = _finishes[vehicle.Id];
        if (!vehicle.IsOnGround && _world.Airspace.Forbids(vehicle.Position))
            JudgeLandingInZone(vehicle, issued);
        if (issued.LandingSites.Any(site => _world.Places[site].IsAt(vehicle.Position)))
        {
            JudgeEnd(radio, finish);
            return;
        }
        if (radio.HasStrayed)
        {
            Excuse("told to finish before it could say that it had flown its way home");
            return;
        }

        flight.Tally.Count("landings away from a site");
        Rule.LandingAwayHasReason.Require(
            finish.Reason.Length > 0,
            $"{vehicle.Id} finishes at {vehicle.Position}, which is no landing site, and is not told why"
        );
        if (new PlainReach(_world, vehicle).FindLandingSite() is not { } reachable)
            return;
        Rule.NobodyIsStrandedNeedlessly.Require(
            !issued.CouldBeLocated,
            $"{vehicle.Id} finishes at {vehicle.Position} with {vehicle.EnergyWh:F1} Wh, and could reach {reachable}"
        );
        Excuse("stranded, as it could not be located");
    }

    /// <summary>One that has never left its start has not landed anywhere.</summary>
    private void JudgeEnd(Radio radio, Finish finish)
    {
        var vehicle = radio.Vehicle;
        var stated = _world.Spec.Patrol?.Vehicles.FirstOrDefault(other => other.Id == vehicle.Id);
        if (stated is not { End.Length: > 0 } || radio.HasStrayed || _world.Places[stated.Start].IsAt(vehicle.Position))
            return;

        var isAtEnd = _world.Places[stated.End].IsAt(vehicle.Position);
        flight.Tally.Count(isAtEnd ? "landings at an end" : "landings at a site that is not the end");
        Rule.LandingAwayHasReason.Require(
            isAtEnd || finish.Reason.Length > 0,
            $"{vehicle.Id} finishes at {vehicle.Position}, and is not told why not at its end, {stated.End}"
        );
    }

    private void JudgeLandingInZone(Vehicle vehicle, IssuedFinish issued)
    {
        if (!issued.CouldBeLocated)
            Excuse("landed in a zone, as it could not be located");
        else if (!new PlainReach(_world, vehicle).CanLeaveZone())
            Excuse("landed in a zone, for want of the energy to leave it");
        else
            throw new ViolationException(Rule.NobodyLandsInZone, $"{vehicle.Id} lands in a zone at {vehicle.Position}");
    }

    private void Excuse(string excuse)
    {
        flight.Transcript.Add(null, $"excused: {excuse}");
        flight.Tally.Count($"excused: {excuse}");
    }

    private sealed record IssuedFinish(bool CouldBeLocated, List<string> LandingSites);
}
