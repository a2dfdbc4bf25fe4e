using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Grpc.Net.Client;
using Replanner.Planning;

namespace Replanner.Api.Client;

/// <summary>How a client proves who it is, and knows the daemon.</summary>
/// <param name="Token">Sent with every call.</param>
/// <param name="Authorities">Trusted for the daemon's certificate, in place of the system's.</param>
/// <param name="Certificate">The client's own.</param>
/// <param name="Insecure">Whether a token may cross a network unencrypted.</param>
internal sealed record ClientCredentials(
    string? Token = null,
    X509Certificate2Collection? Authorities = null,
    X509Certificate2? Certificate = null,
    bool Insecure = false
)
{
    public override string ToString() => nameof(ClientCredentials);
}

/// <summary>How our own clients reach a daemon.</summary>
internal static class DaemonAddress
{
    public const string Default = "127.0.0.1:7451";
    public const string UnixPrefix = "unix:";

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(10);

    // A quiet connection is pinged after this long, and dropped after as long again.
    private static readonly TimeSpan Keepalive = TimeSpan.FromSeconds(10);

    /// <summary>Takes HOST:PORT, a URL, or unix:PATH.</summary>
    public static GrpcChannel Connect(string address, ClientCredentials? credentials = null)
    {
        credentials ??= new ClientCredentials();
        var socket = address.StartsWith(UnixPrefix, StringComparison.Ordinal) ? SocketAt(address, "--server") : null;
        var scheme = credentials is { Authorities: null, Certificate: null } ? "http" : "https";
        var uri = ParseUrl(socket is null ? address : "localhost", scheme);
        if (credentials is { Token: not null, Insecure: false } && uri is { Scheme: "http", IsLoopback: false })
        {
            throw new InvalidInputException(
                "--server",
                "the token would cross the network unencrypted; use https, or pass --insecure"
            );
        }

        var client = new HttpClient(CreateHandler(socket, credentials)) { Timeout = Timeout.InfiniteTimeSpan };
        client.DefaultRequestHeaders.Authorization = credentials.Token is { } token
            ? new AuthenticationHeaderValue("Bearer", token)
            : null;
        return GrpcChannel.ForAddress(
            uri,
            new GrpcChannelOptions
            {
                MaxReceiveMessageSize = null,
                HttpClient = client,
                DisposeHttpClient = true,
            }
        );
    }

    public static UnixDomainSocketEndPoint SocketAt(string address, string field)
    {
        try
        {
            return new UnixDomainSocketEndPoint(Path.GetFullPath(address[UnixPrefix.Length..]));
        }
        catch (ArgumentException)
        {
            throw new InvalidInputException(field, "a socket's path must have from 1 to about 100 characters");
        }
    }

    private static Uri ParseUrl(string address, string defaultScheme)
    {
        var url = address.Contains("://", StringComparison.Ordinal) ? address : $"{defaultScheme}://{address}";
        if (Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https")
            return uri;
        throw new InvalidInputException(
            "--server",
            $"{Fields.Quote(address)} is not HOST:PORT, an http or https URL, or unix:PATH"
        );
    }

    private static SocketsHttpHandler CreateHandler(UnixDomainSocketEndPoint? path, ClientCredentials credentials)
    {
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            EnableMultipleHttp2Connections = true,
            ConnectTimeout = ConnectTimeout,
            KeepAlivePingDelay = Keepalive,
            KeepAlivePingTimeout = Keepalive,
        };
        handler.SslOptions.ClientCertificates = credentials.Certificate is { } own ? [own] : null;
        handler.SslOptions.CertificateChainPolicy = credentials.Authorities is { } authorities
            ? Certificates.Trusting(authorities)
            : null;
        if (path is not null)
            handler.ConnectCallback = (_, cancellation) => ConnectAsync(path, cancellation);
        return handler;
    }

    private static async ValueTask<Stream> ConnectAsync(UnixDomainSocketEndPoint path, CancellationToken cancellation)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            await socket.ConnectAsync(path, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
