using System.Buffers;
using System.Buffers.Binary;
using System.IO.Pipelines;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Security;

namespace Replanner.Daemon.Services;

/// <summary>
/// Looks at the length of a request that may carry a mission, before any of it is buffered. A large one must have
/// memory to be received in, and is parsed off the thread pool.
/// </summary>
internal sealed class LargeRequests(HostServices services)
{
    // A gRPC message begins with a byte of flags, and then its length.
    private const int PrefixBytes = 5;
    private const int LargeBytes = 256 << 10;

    // For the bytes, and for the least that they are parsed into.
    private const long MemoryPerByte = 3;

    public async Task AdmitAsync(HttpContext http, RequestDelegate next)
    {
        var length = MayCarryMission(http.Request) ? await PeekLengthAsync(http.Request.BodyReader) : 0;
        if (length > services.Options.Limits.MessageBytes)
            await RefuseAsync(http, Refusal.TooLarge());
        else if (length > LargeBytes)
            await await BeginLargeAsync(http, length, next);
        else
            await next(http);
    }

    private static Task RefuseAsync(HttpContext http, RpcException refusal)
    {
        Refusal.CopyTrailers(refusal, http.Response);
        return Gate.Refuse(http, refusal.StatusCode, refusal.Status.Detail);
    }

    private static bool MayCarryMission(HttpRequest request) =>
        request.Path.Value
            is "/replanner.v1.MissionService/CreateMission"
                or "/replanner.v1.MissionService/PlanMission"
                or "/replanner.v1.MissionService/ChangeMission";

    /// <summary>0 if there is no prefix, which the service then refuses.</summary>
    private static async ValueTask<long> PeekLengthAsync(PipeReader body)
    {
        var buffer = await BufferAsync(body, PrefixBytes);
        var examined = buffer.Slice(0, Math.Min(PrefixBytes, buffer.Length));
        var prefix = examined.ToArray();
        body.AdvanceTo(buffer.Start, examined.End);
        return prefix.Length < PrefixBytes ? 0 : BinaryPrimitives.ReadUInt32BigEndian(prefix.AsSpan(1));
    }

    /// <summary>
    /// Waits for so many bytes, or for the end, and takes none. The caller must advance the body, and not to before
    /// what has been examined here: that would take back flow-control credit which the client has been given.
    /// </summary>
    private static async ValueTask<ReadOnlySequence<byte>> BufferAsync(PipeReader body, long bytes)
    {
        while (true)
        {
            var read = await body.ReadAsync();
            if (read.IsCompleted || read.IsCanceled || read.Buffer.Length >= bytes)
                return read.Buffer;
            body.AdvanceTo(read.Buffer.Start, read.Buffer.End);
        }
    }

    /// <summary>Completes once the request has been parsed, with the rest of its call.</summary>
    private async Task<Task> BeginLargeAsync(HttpContext http, long length, RequestDelegate next)
    {
        try
        {
            using var memory = services.Memory.TakeForRequest(MemoryPerByte * length);

            // With the whole request at hand, the service parses it before it first waits for anything.
            var body = http.Request.BodyReader;
            var whole = await BufferAsync(body, PrefixBytes + length + 1);
            body.AdvanceTo(whole.Start, whole.End);
            return await services.Lanes.Parsing.RunAsync(() => next(http), http.RequestAborted);
        }
        catch (RpcException refusal)
        {
            return RefuseAsync(http, refusal);
        }
    }
}
