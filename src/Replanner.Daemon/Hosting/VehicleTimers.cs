using Grpc.Core;
using Replanner.Daemon.Storage;
using Replanner.Daemon.Telemetry;
using Replanner.Missions;
using Replanner.Missions.Execution;

namespace Replanner.Daemon.Hosting;

/// <summary>
/// Lets a mission see time pass for each vehicle that has joined: one goes stale, or has waited in the air too long.
/// </summary>
internal sealed class VehicleTimers(MissionHost host, HostServices services) : IDisposable
{
    private readonly Dictionary<int, SilenceWatch> _watches = [];
    private readonly HashSet<int> _stepping = [];
    private bool _isDisposed;

    /// <summary>The vehicle has reported, or its silence is to be counted from now.</summary>
    public void Hear(int vehicle)
    {
        lock (_watches)
        {
            if (_watches.TryGetValue(vehicle, out var watch))
                watch.Hear();
            else if (!_isDisposed)
                _watches[vehicle] = new(services.Scheduler, services.Options.StaleAfter, stale => Beat(vehicle, stale));
        }
    }

    public void Dispose()
    {
        lock (_watches)
        {
            _isDisposed = true;
            foreach (var watch in _watches.Values)
                watch.Dispose();
            _watches.Clear();
        }
    }

    private void Beat(int index, bool isSilent)
    {
        try
        {
            if (services.Stopping.IsCancellationRequested)
                Dispose();
            else if (InputDue(index, isSilent) is { } input && TryBeginStep(index))
                _ = Task.Run(() => StepAsync(index, input));
        }
        catch (OutOfMemoryException)
        {
            // On a timer's thread this would end the process. The next beat tries again.
        }
    }

    private MissionInput? InputDue(int index, bool isSilent)
    {
        if (
            host.RecordIfLoaded?.State is not { } state
            || state.Vehicles[index] is not { Joined: true, IsDone: false } vehicle
        )
        {
            return null;
        }

        if (isSilent && !vehicle.IsStale)
            return new MissionInput.Silence(index, IsStale: true);

        var isWaitingAloft = vehicle.Phase is VehiclePhase.Holding or VehiclePhase.Locating;
        return isWaitingAloft && state.Kind.GuardOf(index).Model.Paths is not null
            ? new MissionInput.Tick(index)
            : null;
    }

    /// <summary>Beats do not pile up behind a mission that is busy.</summary>
    private bool TryBeginStep(int index)
    {
        lock (_stepping)
            return _stepping.Add(index);
    }

    private async Task StepAsync(int index, MissionInput input)
    {
        try
        {
            await host.Inputs.OfferAsync(index, input);
        }
        catch (Exception fault) when (fault is JournalException or RpcException or OperationCanceledException)
        {
            // The journal's faults are logged where it is watched, or the mission is gone. The next beat tries again.
        }
        catch (Exception fault)
        {
            host.Isolate("watching a vehicle failed", fault);
        }
        finally
        {
            lock (_stepping)
                _stepping.Remove(index);
        }
    }
}
