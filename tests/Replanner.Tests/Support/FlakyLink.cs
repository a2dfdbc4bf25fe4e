using System.Net;
using System.Net.Sockets;

namespace Replanner.Tests.Support;

/// <summary>A TCP relay on loopback that a test can cut, or turn into a link that swallows everything.</summary>
internal sealed class FlakyLink : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<TcpClient> _open = [];

    public FlakyLink(string target)
    {
        _listener.Start();
        _ = RelayAsync(IPEndPoint.Parse(target));
    }

    public string Address => $"{_listener.LocalEndpoint}";

    public bool IsSilent { get; set; }

    public void Cut()
    {
        lock (_open)
        {
            _open.ForEach(client => client.Dispose());
            _open.Clear();
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private async Task RelayAsync(IPEndPoint target)
    {
        while (true)
        {
            var near = await _listener.AcceptTcpClientAsync();
            var far = new TcpClient();
            await far.ConnectAsync(target);
            near.NoDelay = true;
            far.NoDelay = true;
            _ = Task.WhenAll(
                CopyAsync(near.GetStream(), far.GetStream()),
                CopyAsync(far.GetStream(), near.GetStream())
            );
            lock (_open)
                _open.AddRange(near, far);
        }
    }

    private async Task CopyAsync(Stream from, Stream to)
    {
        var buffer = new byte[16 << 10];
        while (true)
        {
            var count = await from.ReadAsync(buffer);
            if (count == 0)
                return;
            if (!IsSilent)
                await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
