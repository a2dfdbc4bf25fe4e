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

    /// <summary>The latest accepted sample that had a time, and how many commands the vehicle had completed.</summary>
    private (Reading Reading, long LastCompletedId)? Timed { get; init; }

    /// <summary>The run of doubtful samples that ends with the latest.</summary>
    private Doubt? Doubtful { get; init; }

    public SampleFilter Next(Reading sample, MissionState mission, int index)
    {
        var vehicle = mission.Vehicles[index];
        var plausibility = new Plausibility(mission.Kind.GuardOf(index).Model, vehicle, mission.Now);
        var hasNoFix = sample.Position is { } position && Plausibility.IsNoFix(position);
        var isAboveCeiling = plausibility.IsAboveCeiling(sample);
        var usable = hasNoFix ? sample with { Position = null } : sample;
        if (!hasNoFix && !isAboveCeiling && plausibility.CanFollow(Anchor(plausibility, sample, vehicle), sample))
            return Accepting(sample, vehicle, doubt: null);

        var doubt =
            Doubtful is { } run && plausibility.CanFollow(run.Latest, usable)
                ? new Doubt(run.FirstTime, usable, run.Count + 1)
                : new Doubt(usable.Time, usable, Count: 1);
        if (doubt.Count < PersistingSamples || usable.Time - doubt.FirstTime < PersistingSeconds)
            return this with { Accepted = null, Doubtful = doubt };

        // No fix, or a battery that fills in flight, is never believed. The rest of such samples is, while they last.
        if (isAboveCeiling)
            usable = usable with { Energy = plausibility.DeadReckoned(usable) };
        return Accepting(usable, vehicle, hasNoFix || isAboveCeiling ? doubt : null);
    }

    /// <summary>
    /// What a sample is held against. A completion since the last timed one may have been a recharge.
    /// </summary>
    private Reading Anchor(Plausibility plausibility, Reading sample, VehicleState vehicle)
    {
        var believed = plausibility.Believed;
        if (sample.Time is null || Timed is not var (timed, lastCompletedId) || sample.Time < timed.Time)
            return believed;
        var isEnergyCurrent = lastCompletedId == vehicle.LastCompletedId && timed.Energy is not null;
        return timed with { Energy = isEnergyCurrent ? timed.Energy : vehicle.Energy };
    }

    private SampleFilter Accepting(Reading reading, VehicleState vehicle, Doubt? doubt) =>
        new()
        {
            Accepted = reading,
            Doubtful = doubt,
            Timed = reading is { Time: not null, Position: not null } ? (reading, vehicle.LastCompletedId) : Timed,
        };

    private sealed record Doubt(double? FirstTime, Reading Latest, int Count);
}
