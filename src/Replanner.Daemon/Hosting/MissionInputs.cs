using System.Diagnostics.CodeAnalysis;
using Grpc.Core;
using Replanner.Daemon.Operations;
using Replanner.Missions;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// Gives a mission its inputs, and decides what follows if one fails. A step that fails has changed nothing, so a
/// mission that can do without that input goes on. One that cannot is isolated, and its vehicles fly their ways home.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore holds nothing to release.")]
internal sealed class MissionInputs(MissionHost host, MissionStepper stepper, HostServices services)
{
    // With so many of a vehicle's samples lost in a row, the guard is no longer watching it.
    private const int MostFailuresInARow = 10;

    private readonly SemaphoreSlim _changing = new(1);

    /// <summary>For an input that the mission cannot do without. Whether it changed anything that is stored.</summary>
    public async ValueTask<bool> ApplyAsync(MissionInput input)
    {
        try
        {
            return await MemoryRetries.TryAsync(() => stepper.StepAsync(input), services.Stopping);
        }
        catch (Exception fault) when (MissionFault.IsUnexpected(fault))
        {
            throw host.Isolate("a step failed", fault);
        }
    }

    /// <summary>For a vehicle's sample, tick or silence, of which another soon follows.</summary>
    public async ValueTask OfferAsync(int vehicle, MissionInput input)
    {
        try
        {
            await stepper.StepAsync(input);
            host.PresenceOf(vehicle).ForgetFailures(input.GetType());
        }
        catch (Exception fault) when (MissionFault.IsUnexpected(fault))
        {
            CountFailure(vehicle, input.GetType(), fault);
        }
    }

    /// <summary>An input has been passed over. Isolates the mission if that keeps happening to its kind.</summary>
    public void CountFailure(int vehicle, Type kind, Exception fault)
    {
        var failures = host.PresenceOf(vehicle).CountFailure(kind);
        if (failures == 1)
            services.Logger.StepFailed(host.Id, fault);
        if (failures < MostFailuresInARow)
            return;
        host.PresenceOf(vehicle).ForgetFailures(kind);
        throw host.Isolate("watching a vehicle failed", fault);
    }

    /// <summary>For a planner's answer. If it fails, the caller has another to give.</summary>
    public ValueTask<bool> FollowAsync(MissionInput.Planned plan) => stepper.StepAsync(plan);

    /// <summary>Changes take turns among themselves, and reports are answered meanwhile.</summary>
    public async Task ChangeAsync(V1.ChangeMissionRequest request)
    {
        await _changing.WaitAsync(services.Stopping);
        try
        {
            var before = await host.RecordAsync();
            using var revision = await services.Lanes.Changes.RunAsync(
                () => MissionRevision.OfChange(before, request, services.Memory),
                services.Stopping
            );
            if (revision is not null)
                await ReviseAsync(revision);
        }
        catch (Exception fault) when (MissionFault.IsUnexpected(fault))
        {
            services.Logger.ChangeFailed(host.Id, fault);
            var code = fault is OutOfMemoryException ? StatusCode.ResourceExhausted : StatusCode.Internal;
            var reason = MissionFault.Of("the change failed", fault).Reason;
            throw Refusal.Of(code, $"{reason}; the mission goes on without it");
        }
        finally
        {
            _changing.Release();
        }
    }

    private async Task ReviseAsync(MissionRevision revision)
    {
        await revision.StageAsync(services.Journal, host.Key);
        try
        {
            await stepper.StepAsync(revision.Input, revision);
        }
        catch
        {
            // If a commit has taken the staged spec over after all, the sweep leaves it.
            await services.Journal.SweepAsync(host.Key, revision.StoredSpec);
            throw;
        }
    }
}
