using System.Runtime.CompilerServices;
using Grpc.Core;
using Replanner.V1;

namespace Replanner.Api.Client;

internal static class MissionWatch
{
    /// <summary>
    /// A mission's events from a sequence number to its end, with no gap or repeat however often the link breaks.
    /// A daemon that is busy is waited for without end.
    /// </summary>
    public static async IAsyncEnumerable<Event> FollowAsync(
        this MissionService.MissionServiceClient missions,
        string missionId,
        ulong from,
        Action<string>? note = null,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        var backoff = new Backoff(note);
        var isOutageNoted = false;

        // Each round is one stream. The wait comes after the broken stream has been disposed of.
        for (; ; await backoff.WaitAsync(cancellation))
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
                catch (RpcException refusal) when (Backoff.IsBusy(refusal))
                {
                    backoff.NoteBusy(refusal);
                    break;
                }
                catch (RpcException fault) when (Backoff.IsPassing(fault))
                {
                    if (!isOutageNoted)
                        note?.Invoke("lost the daemon; reconnecting");
                    isOutageNoted = true;
                    break;
                }

                var happened = watch.ResponseStream.Current.Event;
                from = happened.Sequence + 1;
                isOutageNoted = false;
                backoff.Reset();
                yield return happened;
            }
        }
    }
}
