using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.Vehicles.Mavlink.Ports;

namespace Replanner.Tests.Vehicles;

public class PortTests
{
    [Theory]
    [InlineData("udpin://0.0.0.0:14540", "udpin://0.0.0.0:14540")]
    [InlineData("udp://:14540", "udpin://0.0.0.0:14540")]
    [InlineData("udp:127.0.0.1:14550", "udpin://127.0.0.1:14550")]
    [InlineData("udpout:drone.local:14555", "udpout://drone.local:14555")]
    [InlineData("tcp:127.0.0.1:5760", "tcpout://127.0.0.1:5760")]
    [InlineData("tcpin://[::1]:5760", "tcpin://::1:5760")]
    [InlineData("serial:///dev/ttyAMA0:921600", "serial:///dev/ttyAMA0:921600")]
    [InlineData("/dev/ttyUSB0,115200", "serial:///dev/ttyUSB0:115200")]
    [InlineData(
        "/dev/serial/by-path/pci-0:14.0-usb-0:2:1.0",
        "serial:///dev/serial/by-path/pci-0:14.0-usb-0:2:1.0:57600"
    )]
    [InlineData("COM3", "serial://COM3:57600")]
    public void Both_tools_spellings_are_understood(string text, string meaning) =>
        Assert.Equal(meaning, $"{ConnectionString.Parse(text)}");

    [Theory]
    [InlineData("14540")]
    [InlineData("udpin://127.0.0.1")]
    [InlineData("tcp://127.0.0.1:70000")]
    public void Others_are_refused_with_examples(string text) =>
        Assert.Contains("udpin://", Assert.Throws<InvalidInputException>(() => ConnectionString.Parse(text)).Message);

    [Theory]
    [InlineData("udp")]
    [InlineData("tcp")]
    public async Task Bytes_pass_both_ways_and_again_after_the_listener_has_restarted(string protocol)
    {
        var port = TestDaemon.FreePort();
        using var caller = ConnectionString.Parse($"{protocol}out://127.0.0.1:{port}").Open();
        for (var round = 0; round < 2; round++)
        {
            using var listener = ConnectionString.Parse($"{protocol}in://127.0.0.1:{port}").Open();
            await PassAsync(caller, listener);
            await PassAsync(listener, caller);
        }
    }

    [Fact]
    public async Task A_serial_device_may_appear_late()
    {
        Repository.NeedProgram("socat");
        using var folder = new TemporaryFolder();
        using var one = ConnectionString.Parse($"serial://{folder["a"]}:57600").Open();
        using var other = ConnectionString.Parse(folder["b"]).Open();
        Assert.Equal(0, one.Read(new byte[8192]));
        Assert.NotNull(one.Fault);

        using var cable = ChildProcess.Start(
            "socat",
            $"pty,raw,echo=0,link={folder["a"]}",
            $"pty,raw,echo=0,link={folder["b"]}"
        );
        await PassAsync(one, other);
        await PassAsync(other, one);
    }

    private static Task PassAsync(IPort from, IPort to) =>
        TestDaemon.UntilAsync(() =>
        {
            var buffer = new byte[8192];
            from.Read(buffer);
            from.Write([0xFD, 0x0A, 0x0D, 0x11]);
            return Task.FromResult(to.Read(buffer) >= 4 && buffer is [0xFD, 0x0A, 0x0D, 0x11, ..]);
        });
}
