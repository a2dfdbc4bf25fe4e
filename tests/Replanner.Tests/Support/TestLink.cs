using Grpc.Core;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>A vehicle that a test steers report by report.</summary>
internal sealed class TestLink(ChannelBase channel) : IDisposable
{
    private readonly AsyncDuplexStreamingCall<LinkRequest, LinkResponse> _call =
        new VehicleService.VehicleServiceClient(channel).Link(TestDaemon.Patience);

    public Task SendAsync(LinkRequest report) => _call.RequestStream.WriteAsync(report);

    public Task HelloAsync(string missionId, string vehicleId = "v1")
    {
        var hello = new Hello { MissionId = missionId, VehicleId = vehicleId };
        return SendAsync(new() { Hello = hello });
    }

    /// <summary>The next command other than a hold at a node.</summary>
    public async Task<Command> NextAsync()
    {
        while (await _call.ResponseStream.MoveNext())
        {
            if (_call.ResponseStream.Current.Command.Hold is null or { Reason.Length: > 0 })
                return _call.ResponseStream.Current.Command;
        }
        throw new InvalidOperationException("The link ended.");
    }

    /// <summary>The next command, even a hold.</summary>
    public async Task<Command> AnyNextAsync()
    {
        Assert.True(await _call.ResponseStream.MoveNext());
        return _call.ResponseStream.Current.Command;
    }

    public async Task<Command> ArriveAsync(Command goTo, double energy)
    {
        await SendArrivalAsync(goTo, energy);
        return await NextAsync();
    }

    public Task SendArrivalAsync(Command goTo, double energy) =>
        SendAsync(
            new()
            {
                Arrived = new()
                {
                    CommandId = goTo.Id,
                    NodeId = goTo.GoTo.NodeId,
                    Energy = energy,
                },
            }
        );

    public void Dispose() => _call.Dispose();
}
