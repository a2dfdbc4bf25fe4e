using System.Net;
using System.Net.Sockets;

namespace Replanner.Vehicles.Mavlink.Ports;

/// <summary>One connection, made or accepted, and made again when it breaks.</summary>
internal sealed class TcpPort : IPort
{
    private const int RetryMilliseconds = 500;
    private const int ConnectMilliseconds = 5000;

    // Linux's TCP_USER_TIMEOUT: how long sent data may stay unacknowledged before the connection is dropped.
    private const int TcpUserTimeoutOption = 18;
    private const int UserTimeoutMilliseconds = 3000;

    private readonly IPEndPoint _address;
    private readonly Socket? _listener;
    private Socket? _socket;
    private Task _connecting = Task.CompletedTask;
    private long _triedAt = long.MinValue / 2;

    public TcpPort(IPEndPoint address, bool listens)
    {
        _address = address;
        _listener = listens ? new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) : null;
        _listener?.Bind(address);
        _listener?.Listen(1);
    }

    public string? Fault { get; private set; }

    public int Read(Span<byte> into)
    {
        try
        {
            if (Connected() is not { } socket || !socket.Poll(0, SelectMode.SelectRead))
                return 0;
            var count = socket.Receive(into);
            if (count == 0)
                throw new SocketException((int)SocketError.ConnectionReset);
            return count;
        }
        catch (SocketException fault)
        {
            Drop(fault.Message);
            return 0;
        }
    }

    public void Write(ReadOnlySpan<byte> frame)
    {
        if (_connecting.IsCompletedSuccessfully && _socket is { } socket && socket.Poll(0, SelectMode.SelectWrite))
            socket.Send(frame, SocketFlags.None, out _);
    }

    public void Dispose()
    {
        _socket?.Dispose();
        _listener?.Dispose();
    }

    private Socket? Connected()
    {
        var waited = Environment.TickCount64 - _triedAt;
        if (_listener?.Poll(0, SelectMode.SelectRead) == true)
        {
            // A peer that lost power never closed its old connection.
            _socket?.Dispose();
            _socket = Configure(_listener.Accept());
        }
        else if (_listener is null && _socket is null && waited > RetryMilliseconds)
        {
            _socket = Configure(new Socket(_address.AddressFamily, SocketType.Stream, ProtocolType.Tcp));
            _connecting = _socket.ConnectAsync(_address);
            _triedAt = Environment.TickCount64;
        }
        else if (_connecting.IsFaulted || (!_connecting.IsCompleted && waited > ConnectMilliseconds))
        {
            Drop(_connecting.Exception?.GetBaseException().Message ?? "no answer");
        }
        if (_socket is null || !_connecting.IsCompletedSuccessfully)
            return null;
        Fault = null;
        return _socket;
    }

    private static Socket Configure(Socket socket)
    {
        socket.NoDelay = true;

        // Commands that wait in the kernel through an outage must not arrive long after they were meant.
        if (OperatingSystem.IsLinux())
        {
            var timeout = BitConverter.GetBytes(UserTimeoutMilliseconds);
            socket.SetRawSocketOption((int)SocketOptionLevel.Tcp, TcpUserTimeoutOption, timeout);
        }
        return socket;
    }

    private void Drop(string cause)
    {
        _socket?.Dispose();
        _socket = null;
        _connecting = Task.CompletedTask;
        Fault = cause;
    }
}
