using System.Runtime.CompilerServices;
using Grpc.Core;
using Replanner.V1;

namespace Replanner.Api.Client;

internal static class MissionWatch
{
    /// <summary>A mission's events from a sequence number to its end, with no gap or repeat however often the link breaks.</summary>
    public static async IAsyncEnumerable<Event> FollowAsync(
        this MissionService.MissionServiceClient missions,
        string missionId,
        ulong from,
        Action<string>? note = null,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        for (var (backoff, isNoted) = (new Backoff(), false); ; await backoff.WaitAsync(cancellation))
        {
            using var watch = missions.WatchMission(
                new() { MissionId = missionId, FromSequence = from },
                cancellationToken: cancellation
            );
            while (true)
            {
                try
                {
                    if (!await watch.ResponseStream.MoveNext(cancellation))
                        yield break;
                }
                catch (RpcException fault) when (Backoff.IsPassing(fault))
                {
                    if (!isNoted)
                        note?.Invoke("lost the daemon; reconnecting");
                    isNoted = true;
                    break;
                }
                (from, isNoted) = (watch.ResponseStream.Current.Event.Sequence + 1, false);
                backoff.Reset();
                yield return watch.ResponseStream.Current.Event;
            }
        }
    }
}
