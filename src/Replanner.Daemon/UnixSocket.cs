using System.Net.Sockets;

namespace Replanner.Daemon;

internal static class UnixSocket
{
    /// <summary>
    /// Removes the socket file of a daemon that was killed. Anything else at the path is left, and binding then fails.
    /// </summary>
    public static void RemoveIfAbandoned(UnixDomainSocketEndPoint endpoint)
    {
        var path = endpoint.ToString();
        if (!File.Exists(path) || !IsSocket(path))
            return;
        using var probe = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            probe.Connect(endpoint);
        }
        catch (SocketException refused) when (refused.SocketErrorCode == SocketError.ConnectionRefused)
        {
            File.Delete(path);
        }
    }

    /// <summary>
    /// Binds a socket that only the daemon's user and group can use. Setting the mode after binding is safe, since
    /// nobody can connect before the listening begins.
    /// </summary>
    public static Socket Bind(UnixDomainSocketEndPoint endpoint)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        socket.Bind(endpoint);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(
                endpoint.ToString(),
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.GroupWrite
            );
        }

        return socket;
    }

    // .NET does not tell a file's type, but a socket is empty and cannot be opened.
    private static bool IsSocket(string path)
    {
        try
        {
            File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (IOException)
        {
            return new FileInfo(path).Length == 0;
        }
    }
}
