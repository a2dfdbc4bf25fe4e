using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Replanner.Daemon.Storage;
using Replanner.Missions;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// Takes a mission's steps. Each is worked out from the present record with no lock held, and takes its turn only to
/// be committed. If another input has got in first it is worked out again, which is quick, as what was slow is cached.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphores hold nothing to release.")]
internal sealed class MissionStepper(MissionHost host, HostServices services)
{
    // A step that is slow every time would never get past a stream of samples. After so many tries it keeps its turn.
    private const int MostTriesOutOfTurn = 3;

    // So much of one large mission's work runs at once, however many vehicles it has.
    private const int MostThreads = 4;

    private static readonly TimeSpan QuickStep = TimeSpan.FromMilliseconds(10);

    private readonly SemaphoreSlim _turn = new(1);
    private readonly SemaphoreSlim _threads = new(MostThreads);

    /// <summary>Set whenever the mission is loaded.</summary>
    public MissionClock? Clock { get; set; }

    public async Task StartAsync(MissionRevision first)
    {
        Clock = MissionClock.Of(first.Onto(before: null), services.Options.Time);
        await first.StageAsync(services.Journal, host.Key);
        var step = await ComputeAsync(first.Size, () => WorkOut(before: null, first.Input, first));
        await InTurnAsync(async () =>
        {
            await services.Journal.CommitAsync(step.Entry!);
            host.Publish(step);
        });
    }

    /// <summary>Whether the input changed anything that is stored.</summary>
    /// <param name="input">Its time is filled in here.</param>
    /// <param name="revision">The spec that it brings, if it is a change.</param>
    public async ValueTask<bool> StepAsync(MissionInput input, MissionRevision? revision = null)
    {
        for (var tries = 1; ; tries++)
        {
            host.ThrowIfDeleted();
            var before = host.IsFinished ? null : await host.RecordAsync();
            if (before?.State.Outcome != Outcome.None)
                return revision is null ? false : throw Refusal.Over(host.Id);

            var size = revision?.Size ?? before.Size;
            var (step, isQuick) = await ComputeAsync(size, () => Timed(before, input, revision));
            if (ReferenceEquals(step.Record, before))
                return false;

            await _turn.WaitAsync(CancellationToken.None);
            try
            {
                if (host.RecordIfLoaded is not { } present)
                    continue;
                if (!ReferenceEquals(present, before))
                {
                    // A change brings a new problem, of which nothing is cached yet.
                    var willBeQuick = isQuick && ReferenceEquals(present.Definition, before.Definition);
                    if (!willBeQuick && tries < MostTriesOutOfTurn)
                        continue;
                    step = await OffPoolAsync(size, () => WorkOut(present, input, revision));
                }

                await CommitAsync(step, present);
                return step.Entry is not null;
            }
            finally
            {
                _turn.Release();
            }
        }
    }

    /// <summary>Runs while no step is being committed.</summary>
    public async Task InTurnAsync(Func<Task> work)
    {
        await _turn.WaitAsync(CancellationToken.None);
        try
        {
            await work();
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>A small mission's work is done on the spot, since handing it over would take longer.</summary>
    public ValueTask<T> ComputeAsync<T>(MissionSize size, Func<T> work) =>
        size.IsLarge ? ComputeInLaneAsync(size, work) : new(work());

    private async ValueTask<T> ComputeInLaneAsync<T>(MissionSize size, Func<T> work)
    {
        await _threads.WaitAsync(services.Stopping);
        try
        {
            return await OffPoolAsync(size, work);
        }
        finally
        {
            _threads.Release();
        }
    }

    private ValueTask<T> OffPoolAsync<T>(MissionSize size, Func<T> work) =>
        size.IsLarge ? new(services.Lanes.Steps.RunAsync(work, services.Stopping)) : new(work());

    private (MissionStep Step, bool IsQuick) Timed(MissionRecord before, MissionInput input, MissionRevision? revision)
    {
        var start = Stopwatch.GetTimestamp();
        var step = WorkOut(before, input, revision);
        return (step, Stopwatch.GetElapsedTime(start) < QuickStep);
    }

    private MissionStep WorkOut(MissionRecord? before, MissionInput input, MissionRevision? revision) =>
        MissionStep.Of(host, before, input with { Now = Clock!.Now }, revision, services.Options);

    private async ValueTask CommitAsync(MissionStep step, MissionRecord before)
    {
        try
        {
            if (step.Entry is not null)
                await services.Journal.CommitAsync(step.Entry);
        }
        catch
        {
            // A commit that reports failure may yet have reached the disk, so the next cannot build on what is there.
            host.Publish(new MissionStep(before with { MustBeRewritten = true }, Entry: null, [], []));
            throw;
        }

        try
        {
            host.Publish(step);
        }
        catch (Exception fault)
        {
            // It is stored, and cannot be taken again. A retry loads it, and starts the searches that it asked for.
            throw host.Isolate("showing a step failed", fault);
        }
    }
}
