using Replanner.Missions;
using Replanner.Missions.Telemetry;
using Replanner.Planning;
using Replanner.V1;
using Report = Replanner.V1.LinkRequest.ReportOneofCase;

namespace Replanner.Api;

/// <summary>Turns a vehicle's report into an input of the step function, or a sample into a reading.</summary>
internal static class ReportReader
{
    private const int LongestNote = 500;
    private const double MostWindMps = 100;

    public static MissionInput Read(LinkRequest request, int vehicle) =>
        request.ReportCase switch
        {
            Report.Arrived => new MissionInput.Arrived(
                vehicle,
                (long)request.Arrived.CommandId,
                Fields.Id(request.Arrived.NodeId, "nodeId"),
                request.Arrived.Energy,
                request.Arrived.HasConsumed ? Require.NonNegative(request.Arrived.Consumed, "consumed") : null
            ),
            Report.Blocked => new MissionInput.Blocked(
                vehicle,
                (long)request.Blocked.CommandId,
                request.Blocked.HasEnergy ? request.Blocked.Energy : null
            ),
            Report.Recharged => new MissionInput.Recharged(
                vehicle,
                (long)request.Recharged.CommandId,
                request.Recharged.Energy
            ),
            Report.Transmitted => new MissionInput.Transmitted(vehicle, (long)request.Transmitted.CommandId),
            Report.Resumed => new MissionInput.Resumed(
                vehicle,
                (long)request.Resumed.CommandId,
                request.Resumed.Energy,
                ReadPosition(request.Resumed.Position ?? new GeoPoint())
            ),
            Report.Found => new MissionInput.Found(vehicle, Fields.Id(request.Found.NodeId, "nodeId")),
            Report.Lost => new MissionInput.Lost(vehicle),
            _ => throw new ArgumentOutOfRangeException(nameof(request)),
        };

    /// <param name="sample">As it came.</param>
    /// <param name="capacity">That of the vehicle's battery; 0 if it has none.</param>
    public static Reading Read(Sample sample, double capacity)
    {
        if (sample.Note.Length > LongestNote)
            throw new InvalidInputException("note", $"is longer than {LongestNote} characters");
        if (!double.IsFinite(sample.TimeSeconds))
            throw new InvalidInputException("timeSeconds", $"must be a finite number, not {sample.TimeSeconds}");

        var energy = sample.HasEnergy ? ReadEnergy(sample.Energy, capacity) : (double?)null;
        return new Reading(energy, sample.Position is null ? null : ReadPosition(sample.Position))
        {
            Time = sample.HasTimeSeconds ? sample.TimeSeconds : null,
            IsGrounded = sample.Grounded,
            Consumed = sample.HasConsumed && capacity > 0 ? Require.NonNegative(sample.Consumed, "consumed") : null,
            Wind = ReadWind(sample.Wind),
        };
    }

    public static MissionInput.Hello Read(Hello hello, int vehicle) =>
        new(vehicle, hello.HasSampleGapSeconds ? Require.Positive(hello.SampleGapSeconds, "sampleGapSeconds") : null);

    /// <summary>The other way round, for simulated vehicles.</summary>
    public static Sample Write(Reading reading)
    {
        var sample = new Sample
        {
            Position = reading.Position is { } position ? WayWriter.Write(position) : null,
            Grounded = reading.IsGrounded,
        };
        if (reading.Energy is { } energy)
            sample.Energy = energy;
        if (reading.Time is { } time)
            sample.TimeSeconds = time;
        return sample;
    }

    /// <summary>The report's field name, as the start of a fault's path.</summary>
    public static string FieldOf(LinkRequest request) =>
        LinkRequest.Descriptor.FindFieldByNumber((int)request.ReportCase).JsonName;

    /// <summary>With no closure, as a fleet sends thousands of these a second.</summary>
    private static GeoPosition ReadPosition(GeoPoint point)
    {
        try
        {
            return PatrolReader.ReadPosition(point);
        }
        catch (InvalidInputException fault)
        {
            throw fault.Under("position.");
        }
    }

    /// <summary>A wind that cannot be true is passed over, as it must not cost the vehicle its link.</summary>
    private static Planning.Patrol.FreeFlight.Wind? ReadWind(Wind? wind) =>
        wind is { SpeedMps: >= 0 and <= MostWindMps } && double.IsFinite(wind.FromDeg)
            ? Planning.Patrol.FreeFlight.Wind.From(wind.FromDeg, wind.SpeedMps)
            : null;

    /// <summary>A full battery's gauge may read a little high, which must not cost the vehicle its link.</summary>
    private static double ReadEnergy(double energy, double capacity)
    {
        if (capacity == 0)
            return Require.NonNegative(energy, "energy");
        var isJustOverFull = energy > capacity && energy <= (1 + Reading.Tolerance) * capacity;
        return isJustOverFull ? capacity : Require.Energy(energy, capacity, "energy");
    }
}
