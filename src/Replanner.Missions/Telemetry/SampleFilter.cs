using Replanner.Missions.Execution;

namespace Replanner.Missions.Telemetry;

/// <summary>
/// Conditions one vehicle's samples, as a pure fold over them. A sample that cannot follow from what is believed
/// changes nothing. Several in a row that agree with each other are believed.
/// </summary>
internal sealed record SampleFilter
{
    // A reading persists once so many samples agree, over at least so long if they have times.
    private const int PersistingSamples = 3;
    private const double PersistingSeconds = 1;

    public static SampleFilter Empty { get; } = new();

    /// <summary>What is believed of the latest sample; null if nothing is.</summary>
    public Reading? Accepted { get; private init; }

    /// <summary>The latest accepted sample that had a time and a position.</summary>
    private Reading? Timed { get; init; }

    /// <summary>The latest accepted energy, and how many commands the vehicle had then completed.</summary>
    private (double Energy, long LastCompletedId)? Gauged { get; init; }

    /// <summary>The latest run of doubtful samples, unless a sample has since said otherwise.</summary>
    private Doubt? Doubtful { get; init; }

    public SampleFilter Next(Reading sample, MissionState mission, int index)
    {
        var vehicle = mission.Vehicles[index];
        sample = Metering.Applied(sample, vehicle);
        var plausibility = new Plausibility(mission.Kind.GuardOf(index).Model, vehicle, mission.Now);
        var hasNoFix = sample.Position is { } position && Plausibility.IsNoFix(position);
        var isAboveCeiling = plausibility.IsAboveCeiling(sample);
        if (!hasNoFix && !isAboveCeiling && plausibility.CanFollow(Anchor(plausibility, sample, vehicle), sample))
            return Accepting(sample, vehicle, Doubtful?.IsUntouchedBy(sample) == true ? Doubtful : null);

        var usable = hasNoFix ? sample with { Position = null } : sample;
        var doubt = new Doubt(usable.Time, usable, hasNoFix, Count: 1);
        if (Doubtful is { } run && run.HasNoFix == hasNoFix && plausibility.CanFollow(run.Latest, usable))
            doubt = run with { Latest = usable, Count = run.Count + 1 };
        if (!doubt.HasPersisted)
            return this with { Accepted = null, Doubtful = doubt };

        // No fix, or a battery that fills in flight, is never believed. The rest of such samples is, while they last.
        var believed = usable with { Energy = isAboveCeiling ? null : usable.Energy, IsSudden = true };
        return Accepting(believed, vehicle, hasNoFix || isAboveCeiling ? doubt : null);
    }

    /// <summary>What a sample is held against. A completion since the last energy may have been a recharge.</summary>
    private Reading Anchor(Plausibility plausibility, Reading sample, VehicleState vehicle)
    {
        var isEnergyCurrent = Gauged?.LastCompletedId == vehicle.LastCompletedId;
        var energy = isEnergyCurrent ? Gauged!.Value.Energy : vehicle.Gauge.Shown;
        return sample.Time > Timed?.Time
            ? Timed! with
            {
                Energy = energy,
            }
            : new Reading(energy, plausibility.BelievedPosition);
    }

    private SampleFilter Accepting(Reading reading, VehicleState vehicle, Doubt? doubt) =>
        new()
        {
            Accepted = reading,
            Doubtful = doubt,
            Timed = reading is { Time: not null, Position: not null } ? reading : Timed,
            Gauged = reading.Energy is { } energy ? (energy, vehicle.LastCompletedId) : Gauged,
        };

    private sealed record Doubt(double? FirstTime, Reading Latest, bool HasNoFix, int Count)
    {
        /// <summary>Samples whose clock stands still are only counted.</summary>
        public bool HasPersisted =>
            Count >= PersistingSamples && Latest.Time - FirstTime is not (> 0 and < PersistingSeconds);

        /// <summary>Whether a sample is of other things, as when a client sends position and energy apart.</summary>
        public bool IsUntouchedBy(Reading sample)
        {
            var sharesEnergy = Latest.Energy is not null && sample.Energy is not null;
            var sharesPosition = (HasNoFix || Latest.Position is not null) && sample.Position is not null;
            return !sharesEnergy && !sharesPosition;
        }
    }
}
