using Grpc.Core;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

public class LinkTests
{
    private static MissionSpec Line => Patrols.Spec("s-a:10 a-b:10 b-t:10 t*");

    [Fact]
    public async Task A_stream_must_begin_with_the_hello_of_a_known_vehicle()
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(Line);
        using var noMission = await daemon.LinkAsync("nope");
        using var noVehicle = await daemon.LinkAsync(id, "v9");
        using var noHello = new TestLink(daemon.Channel);
        await noHello.SendAsync(new() { Lost = new() });
        Assert.Contains("\"nope\"", await RefusedAsync(StatusCode.NotFound, noMission.NextAsync));
        Assert.Contains("\"v9\"", await RefusedAsync(StatusCode.NotFound, noVehicle.NextAsync));
        await RefusedAsync(StatusCode.InvalidArgument, noHello.NextAsync);
        Assert.Equal(MissionPhase.Waiting, (await daemon.StatusAsync(id)).Phase);
    }

    [Theory]
    [InlineData(
        """{"arrived": {"commandId": 2, "nodeId": "t", "energy": 90}}""",
        "arrived.nodeId: command 2 leads to \"a\""
    )]
    [InlineData(
        """{"arrived": {"commandId": 2, "nodeId": "a", "energy": "NaN"}}""",
        "arrived.energy: must be a finite number"
    )]
    [InlineData(
        """{"arrived": {"commandId": 7, "nodeId": "a", "energy": 90}}""",
        "arrived.commandId: there is no command 7"
    )]
    [InlineData("""{"transmitted": {"commandId": 2}}""", "transmitted.commandId: command 2 is a goTo")]
    [InlineData("""{"sample": {"energy": 500}}""", "sample.energy: 500 is more than the capacity")]
    [InlineData(
        """{"sample": {"position": {"latitudeDeg": 1, "longitudeDeg": 200}}}""",
        "sample.position.longitudeDeg"
    )]
    [InlineData("""{"hello": {"missionId": "other", "vehicleId": "v1"}}""", "hello.vehicleId")]
    [InlineData("{}", "report: is empty")]
    public async Task A_bad_report_ends_its_stream_and_changes_nothing(string report, string message)
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(Line);
        using var link = await daemon.LinkAsync(id);
        var command = await link.NextAsync();
        await link.SendAsync(LinkRequest.Parser.ParseJson(report));
        Assert.StartsWith(message, await RefusedAsync(StatusCode.InvalidArgument, link.NextAsync));

        using var again = await daemon.LinkAsync(id);
        Assert.Equal(command, await again.NextAsync());
    }

    [Fact]
    public async Task A_repeated_completion_and_a_sample_get_no_answer()
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(Line);
        using var link = await daemon.LinkAsync(id);
        var first = await link.NextAsync();
        var second = await link.ArriveAsync(first, 90);
        await link.SendAsync(
            new()
            {
                Arrived = new()
                {
                    CommandId = first.Id,
                    NodeId = "a",
                    Energy = 20,
                },
            }
        );
        await link.SendAsync(
            new()
            {
                Sample = new()
                {
                    Energy = 85,
                    Position = new() { LatitudeDeg = 47, LongitudeDeg = 8 },
                },
            }
        );
        await link.HelloAsync(id);
        Assert.Equal(second, await link.NextAsync());

        var vehicle = (await daemon.StatusAsync(id)).Vehicles[0];
        Assert.Equal(
            ("a", 85, 47, true),
            (vehicle.NodeId, vehicle.Energy, vehicle.Position.LatitudeDeg, vehicle.Connected)
        );
        Assert.Equal("t", (await link.ArriveAsync(second, 80)).GoTo.NodeId);
        Assert.Equal(80, (await daemon.StatusAsync(id)).Vehicles[0].Energy);
    }
}
