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
    public static MissionRevision? Prepare(
        MissionRecord before,
        ChangeMissionRequest request,
        Quota size,
        Func<int, Planning.GeoPosition?> positionOf
    )
    {
        var (history, fingerprint) = (before.History.Clone(), Fingerprint.Of(request));
        if ((request.RequestId.Length > 0 || request.HasExpectedRevision) && history.Changes.Contains(fingerprint))
            return null;
        if (request.HasExpectedRevision && request.ExpectedRevision != history.Revision)
        {
            throw Refusal.Of(
                StatusCode.Aborted,
                $"expectedRevision: the mission is at revision {history.Revision}, not {request.ExpectedRevision}; read it again"
            );
        }

        if (before.State.Outcome != Missions.Outcome.None)
        {
            throw Refusal.Of(
                StatusCode.FailedPrecondition,
                $"mission \"{request.MissionId}\" is over, and cannot be changed"
            );
        }

        history.Revision++;
        history.Changes.Add(fingerprint);
        if (history.Changes.Count > RequestsRemembered)
            history.Changes.RemoveAt(0);

        var editor = new SpecEditor(before.Definition.Spec, request.Changes);
        var spec = editor.Spec;
        if (Limits.SizeOf(spec) - Limits.SizeOf(before.Definition.Spec) is > 0 and var growth)
            size.Take(growth).Dispose();
        var share = size.Take(Limits.SizeOf(spec), regardless: true);
        try
        {
            var definition = MissionDefinition.Reread(spec);
            return new MissionRevision(
                before with
                {
                    Definition = definition,
                    History = history,
                },
                editor.AsInput(definition, positionOf),
                request
            )
            {
                Size = share,
            };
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
}
