using System.Diagnostics;
using Grpc.Core;
using Replanner.Api;
using Replanner.V1;
using Replanner.Vehicles;

namespace Replanner.Load;

/// <summary>A simulated vehicle on a bare stream that never reconnects, so that any fault ends the run.</summary>
internal sealed class Pilot(AsyncDuplexStreamingCall<LinkRequest, LinkResponse> link, SimulatedVehicle vehicle)
    : IDisposable
{
    public Command Command { get; private set; } = new();

    public uint Hops { get; private set; }

    /// <summary>Creates the mission, or finds it, and says hello.</summary>
    public static async Task<Pilot> StartAsync(ChannelBase channel, MissionSpec spec, CancellationToken cancellation)
    {
        await new MissionService.MissionServiceClient(channel).CreateMissionAsync(
            new() { Spec = spec },
            cancellationToken: cancellation
        );
        var link = new VehicleService.VehicleServiceClient(channel).Link(cancellationToken: cancellation);
        var pilot = new Pilot(link, SimulatedVehicle.FleetOf(MissionDefinition.Read(spec))[0]);
        await pilot.AskAsync(
            new LinkRequest
            {
                Hello = new Hello { MissionId = spec.Id, VehicleId = "v1" },
            }
        );
        return pilot;
    }

    /// <summary>
    /// Carries out the command. Returns the wait for the next, and whether a replan came between them.
    /// </summary>
    public async Task<(double Microseconds, bool Replanned)> CompleteAsync()
    {
        var report = vehicle.CarryOut(Command);
        var completedId = Command.Id;
        if (report.Arrived is not null)
            Hops++;
        var start = Stopwatch.GetTimestamp();
        await AskAsync(report);
        var microseconds = Stopwatch.GetElapsedTime(start).TotalMicroseconds;

        // The hold during a replan takes a command id, even if it is never sent.
        return (microseconds, Replanned: Command.Id > completedId + 1);
    }

    public Task SampleAsync() =>
        link.RequestStream.WriteAsync(
            new LinkRequest
            {
                Sample = new Sample
                {
                    Energy = 500,
                    Position = new GeoPoint { LatitudeDeg = 47, LongitudeDeg = 8 },
                },
            }
        );

    public void Dispose() => link.Dispose();

    private async Task AskAsync(LinkRequest report)
    {
        await link.RequestStream.WriteAsync(report);
        do
        {
            if (!await link.ResponseStream.MoveNext())
                throw new IOException("the link ended");
            Command = link.ResponseStream.Current.Command;
        } while (Command.Hold is not null);
    }
}
