using System.Net;
using System.Net.Sockets;

namespace Replanner.Vehicles.Mavlink.Ports;

/// <summary>Listens and answers its latest senders, or talks to one address.</summary>
internal sealed class UdpPort : IPort
{
    private const int MaxPeers = 4;

    private readonly Socket _socket;
    private readonly List<EndPoint> _peers = [];
    private readonly bool _listens;
    private EndPoint _sender;

    public UdpPort(IPEndPoint address, bool listens)
    {
        _socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        _socket.Bind(listens ? address : new IPEndPoint(LocalAddressFor(address.Address), 0));
        if (!listens)
            _peers.Add(address);
        _listens = listens;
        _sender = address;
    }

    public int LocalPort => ((IPEndPoint)_socket.LocalEndPoint!).Port;

    public string? Fault { get; private set; }

    public int Read(Span<byte> into)
    {
        try
        {
            while (_socket.Poll(0, SelectMode.SelectRead))
            {
                var count = _socket.ReceiveFrom(into, ref _sender);
                if (_listens)
                    RememberPeer(_sender);
                if (count > 0 && (_listens || IsSameHost(_sender, _peers[0])))
                    return count;
            }
        }
        catch (SocketException fault)
        {
            Fault = fault.Message;
        }
        return 0;
    }

    public void Write(ReadOnlySpan<byte> frame)
    {
        foreach (var peer in _peers)
        {
            try
            {
                _socket.SendTo(frame, peer);
                Fault = null;
            }
            catch (SocketException fault)
            {
                Fault = fault.Message;
            }
        }
    }

    public void Dispose() => _socket.Dispose();

    /// <summary>A port that talks to loopback is not opened to the network.</summary>
    private static IPAddress LocalAddressFor(IPAddress remote)
    {
        if (IPAddress.IsLoopback(remote))
            return remote;
        return remote.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;
    }

    private static bool IsSameHost(EndPoint a, EndPoint b) => ((IPEndPoint)a).Address.Equals(((IPEndPoint)b).Address);

    /// <summary>
    /// Makes it the latest peer, dropping the one that has been silent longest if there are too many.
    /// </summary>
    private void RememberPeer(EndPoint peer)
    {
        _peers.Remove(peer);
        if (_peers.Count == MaxPeers)
            _peers.RemoveAt(0);
        _peers.Add(peer);
    }
}
