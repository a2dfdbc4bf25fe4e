using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Vehicles.Mavlink.Ports;

/// <summary>An autopilot's address, as MAVSDK or pymavlink writes it.</summary>
/// <param name="Scheme">udpin, udpout, tcpin, tcpout or serial.</param>
/// <param name="Place">A host or a device.</param>
/// <param name="Number">A port or a baud rate.</param>
internal sealed partial record ConnectionString(string Scheme, string Place, int Number)
{
    private const string Flag = "--mavlink";
    private const int DefaultBaud = 57600;

    public static ConnectionString Parse(string text)
    {
        if (Serial().Match(text) is { Success: true } serial)
        {
            return new(
                "serial",
                serial.Groups["device"].Value,
                serial.Groups["baud"].Success ? NumberOf(serial.Groups["baud"]) : DefaultBaud
            );
        }

        if (Network().Match(text) is not { Success: true } match || NumberOf(match.Groups["port"]) > ushort.MaxValue)
        {
            throw new InvalidInputException(
                Flag,
                $"{Fields.Quote(text)} is not like udpin://127.0.0.1:14540, udpout://HOST:PORT, "
                    + "tcp://HOST:5760 or serial:///dev/ttyUSB0:57600"
            );
        }

        // In both tools plain "udp" listens, unless MAVSDK is given another machine; plain "tcp" connects.
        var host = match.Groups["host"].Value.Trim('[', ']');
        var scheme = match.Groups["scheme"].Value.ToLowerInvariant() switch
        {
            "udp" => match.Groups["slashes"].Success && host is not ("" or "0.0.0.0") ? "udpout" : "udpin",
            "tcp" => "tcpout",
            var other => other,
        };
        if (host.Length == 0)
            host = Listens(scheme) ? "0.0.0.0" : "127.0.0.1";
        return new(scheme, host, NumberOf(match.Groups["port"]));
    }

    /// <exception cref="IOException">It cannot listen there, or the host is not known.</exception>
    public IPort Open()
    {
        if (Scheme == "serial")
            return new SerialLine(Place, Number);
        try
        {
            var address = IPAddress.TryParse(Place, out var literal)
                ? literal
                : Dns.GetHostAddresses(Place).OrderBy(found => found.AddressFamily).First();
            var endpoint = new IPEndPoint(address, Number);
            var listens = Listens(Scheme);
            return Scheme is "udpin" or "udpout" ? new UdpPort(endpoint, listens) : new TcpPort(endpoint, listens);
        }
        catch (SocketException fault)
        {
            throw new IOException($"cannot open {this}: {fault.Message}", fault);
        }
    }

    public override string ToString() => $"{Scheme}://{Place}:{Number}";

    private static bool Listens(string scheme) => scheme is "udpin" or "tcpin";

    private static int NumberOf(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        @"^(?<scheme>(udp|tcp)(in|out)?):(?<slashes>//)?(?<host>\[[0-9a-f:.]+\]|[\w.-]{0,253}):(?<port>[0-9]{1,5})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Network();

    [GeneratedRegex(
        @"^(serial:(//)?)?(?<device>/.+?|COM[0-9]+)([:,](?<baud>[1-9][0-9]{2,6}))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Serial();
}
