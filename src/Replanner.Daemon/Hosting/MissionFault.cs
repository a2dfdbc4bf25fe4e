using Grpc.Core;
using Replanner.Daemon.Storage;
using Replanner.Planning;

namespace Replanner.Daemon.Hosting;

/// <summary>Why a mission is isolated.</summary>
/// <param name="Reason">For a person to read.</param>
/// <param name="IsDamage">Whether something that it had stored is lost.</param>
/// <param name="IsForMemory">Whether it only lacked memory, which may come free.</param>
internal sealed record MissionFault(string Reason, bool IsDamage = false, bool IsForMemory = false)
{
    /// <param name="failure">What went wrong, such as "a step failed".</param>
    /// <param name="cause">Only the log has its details, unless they were written for an operator.</param>
    public static MissionFault Of(string failure, Exception cause) =>
        cause switch
        {
            JournalException { IsDamage: true } damage => new($"{failure}, as {damage.Damage}", IsDamage: true),
            InsufficientMemoryException => new($"{failure}, as {cause.Message}", IsForMemory: true),
            OutOfMemoryException => new($"{failure} for lack of memory", IsForMemory: true),
            InvalidInputException => new($"{failure}, because of {cause.Message}"),
            _ => new($"{failure} with an internal error, which is in the daemon's log"),
        };

    /// <summary>False for a refusal, for the end of a call, and for the journal, which is no mission's fault.</summary>
    public static bool IsUnexpected(Exception fault) =>
        fault is not (RpcException or InvalidInputException or OperationCanceledException or JournalException);
}
