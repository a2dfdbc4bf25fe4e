using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Daemon.Hosting;

namespace Replanner.Daemon;

/// <summary>The statuses with which calls are refused.</summary>
internal static class Refusal
{
    // A status travels in a header, and a client drops the whole connection if that is too long.
    private const int KeptAtEachEnd = 600;

    public static RpcException Of(StatusCode code, string message)
    {
        if (message.Length > 2 * KeptAtEachEnd)
            message = $"{message[..KeptAtEachEnd]}...{message[^KeptAtEachEnd..]}";
        return new RpcException(new Status(code, message));
    }

    /// <summary>For what is beyond a limit however idle the daemon is. gRPC's trailer says not to try again.</summary>
    public static RpcException NeverFits(string message) =>
        new(new Status(StatusCode.ResourceExhausted, message), new Metadata { { Backoff.Pushback, Backoff.Never } });

    public static RpcException TooLarge() =>
        NeverFits("the request is larger than the daemon's limit (--max-message-mb)");

    /// <summary>For a refusal that is written without gRPC's help.</summary>
    public static void CopyTrailers(RpcException refusal, HttpResponse response)
    {
        foreach (var trailer in refusal.Trailers)
            response.Headers[trailer.Key] = trailer.Value;
    }

    public static RpcException NoMission(string id) =>
        Of(StatusCode.NotFound, $"missionId: there is no mission {Fields.Quote(id)}");

    public static RpcException UnderWay(string id) =>
        Of(
            StatusCode.FailedPrecondition,
            $"mission \"{id}\" has a vehicle under way; cancel it and let it land, or delete by force"
        );

    public static RpcException Over(string id) =>
        Of(StatusCode.FailedPrecondition, $"mission \"{id}\" is over, and cannot be changed");

    /// <summary>For an operator's call.</summary>
    public static RpcException Isolated(string id, MissionFault fault) =>
        Of(
            fault.IsDamage ? StatusCode.DataLoss : StatusCode.FailedPrecondition,
            $"mission \"{id}\" is isolated: {fault.Reason}. Retry it or delete it"
        );

    /// <summary>
    /// For a vehicle's link. Every client knows this status: it flies its way home, and keeps trying to link.
    /// </summary>
    public static RpcException IsolatedLink(string id, MissionFault fault) =>
        Of(StatusCode.Unavailable, $"mission \"{id}\" is isolated: {fault.Reason}. Fly your way home");

    public static RpcException ShuttingDown() => Of(StatusCode.Unavailable, "the daemon is shutting down");
}
