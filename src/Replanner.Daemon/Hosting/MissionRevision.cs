using Grpc.Core;
using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.V1;

namespace Replanner.Daemon.Hosting;

/// <summary>A change that has been checked and is ready to be made.</summary>
internal sealed record MissionRevision(MissionRecord Record, MissionInput Input, ChangeMissionRequest Request)
{
    private const int RequestsRemembered = 64;

    /// <summary>The changed mission's share of the daemon's size.</summary>
    public IDisposable? Size { get; set; }

    /// <summary>Null for a retry of a change that has been made.</summary>
    public static MissionRevision? Prepare(MissionRecord before, ChangeMissionRequest request, Quota size)
    {
        var fingerprint = Fingerprint.Of(request);
        var mayBeRetry = request.RequestId.Length > 0 || request.HasExpectedRevision;
        if (mayBeRetry && before.History.Changes.Contains(fingerprint))
            return null;
        CheckChangeable(before, request);

        var editor = new SpecEditor(before.Definition.Spec, request.Changes);
        var sizeAfter = Limits.SizeOf(editor.Spec);
        var growth = sizeAfter - Limits.SizeOf(before.Definition.Spec);
        if (growth > 0)
            size.Take(growth).Dispose();
        var share = size.Take(sizeAfter, regardless: true);
        try
        {
            var definition = MissionDefinition.Reread(editor.Spec);
            var record = before with { Definition = definition, History = Remembering(before.History, fingerprint) };
            return new MissionRevision(record, editor.AsInput(definition), request) { Size = share };
        }
        catch
        {
            share.Dispose();
            throw;
        }
    }

    /// <summary>Adds to the step's first event what only the request knows.</summary>
    public void Complete(Event[] events)
    {
        events[0].MissionChanged.Revision = Record.History.Revision;
        events[0].MissionChanged.Changes.Add(Request.Changes);
    }

    private static void CheckChangeable(MissionRecord mission, ChangeMissionRequest request)
    {
        var revision = mission.History.Revision;
        if (request.HasExpectedRevision && request.ExpectedRevision != revision)
        {
            throw Refusal.Of(
                StatusCode.Aborted,
                $"expectedRevision: the mission is at revision {revision}, "
                    + $"not {request.ExpectedRevision}; read it again"
            );
        }
        if (mission.State.Outcome != Missions.Outcome.None)
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                $"mission \"{request.MissionId}\" is over, and cannot be changed"
            );
        }
    }

    private static StoredHistory Remembering(StoredHistory earlier, string fingerprint)
    {
        var history = earlier.Clone();
        history.Revision++;
        history.Changes.Add(fingerprint);
        if (history.Changes.Count > RequestsRemembered)
            history.Changes.RemoveAt(0);
        return history;
    }
}
