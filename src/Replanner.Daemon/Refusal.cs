using Grpc.Core;
using Replanner.Api;

namespace Replanner.Daemon;

/// <summary>The statuses with which calls are refused.</summary>
internal static class Refusal
{
    public static RpcException Of(StatusCode code, string message) => new(new Status(code, message));

    public static RpcException NoMission(string id) =>
        Of(StatusCode.NotFound, $"missionId: there is no mission {Fields.Quote(id)}");

    public static RpcException UnderWay(string id) =>
        Of(
            StatusCode.FailedPrecondition,
            $"mission \"{id}\" has a vehicle under way; cancel it and let it land, or delete by force"
        );

    public static RpcException ShuttingDown() => Of(StatusCode.Unavailable, "the daemon is shutting down");
}
