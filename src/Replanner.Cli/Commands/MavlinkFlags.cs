using System.CommandLine;
using Replanner.Formats;
using Replanner.Planning;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Ports;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Cli.Commands;

/// <summary>The flags that say how to reach an autopilot.</summary>
internal sealed class MavlinkFlags
{
    private readonly Option<string> _address = new("--mavlink")
    {
        HelpName = "ADDRESS",
        Description =
            "udpin://HOST:PORT, udpout://HOST:PORT, tcp://HOST:PORT, tcpin://HOST:PORT or serial:///dev/DEVICE:BAUD",
    };

    private readonly Option<int?> _system = new("--system")
    {
        HelpName = "N",
        Description = "The vehicle's MAVLink system id [default: the first one heard]",
    };
    private readonly Option<string> _key = new("--signing-key-file")
    {
        HelpName = "FILE",
        Description = "Sign, and accept only signed frames: 64 hex digits or a passphrase",
    };

    public MavlinkFlags(Command command) => Flags.AddTo(command, _address, _system, _key);

    public AutopilotSession Open(ParseResult parsed)
    {
        var address = ConnectionString.Parse(
            parsed.GetValue(_address) ?? throw new InvalidInputException(_address.Name, "is required")
        );
        var system = parsed.GetValue(_system) is { } id
            ? (byte?)Require.Between(id, 1, byte.MaxValue, _system.Name)
            : null;
        var signing = parsed.GetValue(_key) is { } path
            ? new Signing(Signing.KeyOf(SourceFile.Read(path, []).Text.Trim()), TimeProvider.System)
            : null;
        var port = address.Open();

        // Port 0 asks for a free one, which the note must name.
        if (port is UdpPort udp && address.Number == 0)
            address = address with { Number = udp.LocalPort };
        parsed.Note($"MAVLink on {address}");
        return new AutopilotSession(port, new MavlinkEndpoint(port, signing, system), parsed);
    }
}
