using System.Runtime.CompilerServices;
using System.Security.Cryptography.X509Certificates;
using Grpc.Core;
using Grpc.Net.Client;
using Replanner.V1;

namespace Replanner.Api.Client;

/// <summary>
/// A connection to a daemon. Its calls carry their mission's id as metadata, so that a proxy can pick the daemon by it.
/// </summary>
public sealed class DaemonClient : IDisposable
{
    private readonly GrpcChannel _channel;

    /// <param name="address">HOST:PORT, an http or https URL, or unix:PATH.</param>
    /// <param name="token">Sent with every call; over a network it needs https.</param>
    /// <param name="authorities">Trusted for the daemon's certificate, in place of the system's.</param>
    /// <param name="certificate">The client's own, with its key.</param>
    /// <exception cref="Planning.InvalidInputException">
    /// The address is malformed, or the token would travel unencrypted.
    /// </exception>
    public DaemonClient(
        string address = DaemonAddress.Default,
        string? token = null,
        X509Certificate2Collection? authorities = null,
        X509Certificate2? certificate = null
    )
    {
        _channel = DaemonAddress.Connect(address, new ClientCredentials(token, authorities, certificate));
        Missions = _channel.Missions(Note);
    }

    /// <summary>Is told, in a line, when and why a call waits. By default that goes to standard error.</summary>
    public Action<string>? OnWait { get; set; } = Console.Error.WriteLine;

    /// <summary>
    /// The mission service. A spec with no id is given one here. A call that finds the daemon at one of its limits is
    /// repeated for 30 seconds, or up to its deadline.
    /// </summary>
    public MissionService.MissionServiceClient Missions { get; }

    /// <summary>A mission's events to its end, with no gap or repeat however often the link breaks.</summary>
    public async IAsyncEnumerable<Event> WatchAsync(
        string missionId,
        ulong fromSequence = 0,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        await foreach (var happened in Missions.FollowAsync(missionId, fromSequence, Note, cancellation))
            yield return happened;
    }

    /// <summary>Opens a vehicle's stream. Its first report must be a hello for the same mission.</summary>
    public AsyncDuplexStreamingCall<LinkRequest, LinkResponse> Link(
        string missionId,
        CancellationToken cancellation = default
    ) => _channel.Link(missionId, cancellation);

    public void Dispose() => _channel.Dispose();

    private void Note(string line) => OnWait?.Invoke(line);
}
