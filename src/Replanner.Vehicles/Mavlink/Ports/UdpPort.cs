using System.Net;
using System.Net.Sockets;

namespace Replanner.Vehicles.Mavlink.Ports;

/// <summary>Listens and answers its latest senders, or talks to one address.</summary>
internal sealed class UdpPort : IPort
{
    private const int MostPeers = 4;

    private readonly Socket _socket;
    private readonly List<EndPoint> _peers = [];
    private readonly bool _listens;
    private EndPoint _sender;

    public UdpPort(IPEndPoint address, bool listens)
    {
        _socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        var any = address.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;
        _socket.Bind(
            listens ? address : new IPEndPoint(IPAddress.IsLoopback(address.Address) ? address.Address : any, 0)
        );
        _peers.AddRange(listens ? [] : [address]);
        (_listens, _sender) = (listens, address);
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
                if (_listens && !_peers.Remove(_sender) && _peers.Count == MostPeers)
                    _peers.RemoveAt(0);
                if (_listens)
                    _peers.Add(_sender);
                if (count > 0 && (_listens || ((IPEndPoint)_sender).Address.Equals(((IPEndPoint)_peers[0]).Address)))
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
}
