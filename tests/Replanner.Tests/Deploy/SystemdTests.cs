using System.Net.Sockets;
using System.Text;
using Replanner.Tests.Support;

namespace Replanner.Tests.Deploy;

public class SystemdTests
{
    [Fact]
    public async Task The_daemon_says_that_it_is_ready_alive_and_stopping()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs Linux");
        using var folder = new TemporaryFolder();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified)
        {
            ReceiveTimeout = 60_000,
        };
        systemd.Bind(new UnixDomainSocketEndPoint(folder["notify"]));
        var buffer = new byte[100];
        string Hear() => Encoding.ASCII.GetString(buffer, 0, systemd.Receive(buffer));

        var port = TestDaemon.FreePort();
        using var serve = ChildProcess.StartIn(
            folder.Path,
            new()
            {
                ["NOTIFY_SOCKET"] = folder["notify"],
                ["WATCHDOG_USEC"] = "400000",
                ["REPLANNER_DATA_DIR"] = "data",
                ["REPLANNER_LISTEN"] = $"127.0.0.1:{port}",
            },
            [.. ChildProcess.Executable, "serve"]
        );
        Assert.Equal("READY=1", Hear());
        new TcpClient("127.0.0.1", port).Dispose();
        Assert.Equal(["WATCHDOG=1", "WATCHDOG=1", "WATCHDOG=1"], [Hear(), Hear(), Hear()]);

        await serve.TerminateAsync();
        Assert.Equal("STOPPING=1", Enumerable.Range(0, 1000).Select(_ => Hear()).First(word => word != "WATCHDOG=1"));
        await serve.OutputAsync();
    }
}
