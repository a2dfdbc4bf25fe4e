using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>Sends an impossible sample soon after a true one, and requires that no command changes.</summary>
internal sealed class BadSamples(Flight flight, Random random)
{
    private const double OldestTrueSampleSeconds = 21;

    /// <summary>Outside these shares of the capacity, an empty or a full gauge might be true.</summary>
    private const double LeastChargeForEmptyGauge = 0.25;
    private const double MostChargeForFullGauge = 0.7;

    public static bool Includes(Mishap mishap) =>
        mishap is Mishap.SampleWithoutFix or Mishap.SampleThatJumps or Mishap.GaugeEmpty or Mishap.GaugeFull;

    public bool TrySend(Mishap mishap, Radio radio)
    {
        var followsTrueSample = !radio.WasLastSampleBad && flight.Now - radio.SampledAt < OldestTrueSampleSeconds;
        if (!radio.IsLinked || !followsTrueSample || Spoil(mishap, radio) is not { } sample)
            return false;

        // What the passing of time and the end of staleness bring about is not the sample's doing.
        radio.BreakSilence();
        flight.Mission.Tick();
        flight.Observe();
        if (radio.Vehicle.IsDone)
            return false;

        var idsBefore = CommandIds();
        flight.Transcript.Add(radio.Vehicle, $"MISHAP {mishap}");

        // The vehicles are told nothing until this rule has been judged, so that it is the one that is named.
        flight.Transcript.Add(radio.Vehicle, new LinkRequest { Sample = sample });
        flight.Mission.Report(radio.Vehicle.Id, new LinkRequest { Sample = sample });
        radio.WasLastSampleBad = true;
        var idsAfter = CommandIds();
        Rule.BadSampleChangesNothing.Require(
            idsAfter == idsBefore,
            $"the command ids were {idsBefore} and are {idsAfter}: {flight.Mission.CommandOf(radio.Vehicle.Id)}"
        );
        flight.Observe();
        return true;
    }

    private string CommandIds() =>
        string.Join(", ", flight.World.Vehicles.Select(vehicle => flight.Mission.CommandOf(vehicle.Id).Id));

    /// <summary>Null if the daemon could not tell such a sample from a true one.</summary>
    private Sample? Spoil(Mishap mishap, Radio radio)
    {
        var vehicle = radio.Vehicle;
        var profile = vehicle.Profile;
        var sample = radio.TrueSample();
        switch (mishap)
        {
            case Mishap.SampleWithoutFix when flight.World.HasPositions:
                sample.Position = new GeoPoint { LatitudeDeg = 0, LongitudeDeg = 0 };
                return sample;
            case Mishap.SampleThatJumps when flight.World.HasPositions && CanTellJump(profile):
                sample.Position = flight.World.Projection.ToGeo(vehicle.Position + random.Offset(3000, 9000));
                return sample;
            case Mishap.GaugeEmpty when vehicle.EnergyWh > LeastChargeForEmptyGauge * profile.CapacityWh:
                sample.Energy = 0;
                return sample;
            case Mishap.GaugeFull
                when !vehicle.IsOnGround && vehicle.EnergyWh < MostChargeForFullGauge * profile.CapacityWh:
                sample.Energy = profile.CapacityWh;
                return sample;
            default:
                return null;
        }
    }

    /// <summary>A jump shows against the sample's time, or against the energy that a kilometre takes.</summary>
    private bool CanTellJump(VehicleProfile profile) =>
        !flight.World.IsAlongEdges
        && (profile.StampsSamples || profile is { HasBattery: true, Content: not SampleContent.PositionOnly });
}
