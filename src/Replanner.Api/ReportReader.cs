using Replanner.Missions;
using Replanner.Planning;
using Replanner.V1;
using Report = Replanner.V1.LinkRequest.ReportOneofCase;

namespace Replanner.Api;

/// <summary>Turns a vehicle's report into an input of the step function.</summary>
internal static class ReportReader
{
    private const int LongestNote = 500;

    public static MissionInput Read(LinkRequest request, int vehicle) =>
        request.ReportCase switch
        {
            Report.Arrived => new MissionInput.Arrived(
                vehicle,
                (long)request.Arrived.CommandId,
                Fields.Id(request.Arrived.NodeId, "nodeId"),
                request.Arrived.Energy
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
                Fields.Under("position", () => PatrolReader.ReadPosition(request.Resumed.Position ?? new GeoPoint()))
            ),
            Report.Found => new MissionInput.Found(vehicle, Fields.Id(request.Found.NodeId, "nodeId")),
            Report.Lost => new MissionInput.Lost(vehicle),
            _ => throw new ArgumentOutOfRangeException(nameof(request)),
        };

    /// <summary>Null if the sample cannot bear on a decision.</summary>
    public static MissionInput? Read(Sample sample, int vehicle) =>
        sample is { HasEnergy: true, Grounded: false, Stale: false, Position: { } point }
            ? new MissionInput.Sampled(vehicle, sample.Energy, PatrolReader.ReadPosition(point))
            : null;

    public static Sample Check(Sample sample, double capacity)
    {
        if (sample.Note.Length > LongestNote)
            throw new InvalidInputException("note", $"is longer than {LongestNote} characters");

        // A full battery's gauge may read a little high, which must not cost the vehicle its link.
        if (
            sample.Energy > capacity
            && sample.Energy <= (1 + Missions.Patrol.PatrolLearning.ReadingTolerance) * capacity
        )
        {
            sample.Energy = capacity;
        }

        Require.Energy(sample.Energy, capacity, "energy");
        if (sample.Position is { } position)
            Fields.Under("position", () => PatrolReader.ReadPosition(position));
        return sample;
    }

    /// <summary>The report's field name, as the start of a fault's path.</summary>
    public static string FieldOf(LinkRequest request) =>
        LinkRequest.Descriptor.FindFieldByNumber((int)request.ReportCase).JsonName;
}
