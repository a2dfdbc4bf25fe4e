using System.Reactive.Disposables;
using System.Reactive.Linq;
using Replanner.Daemon.Hosting;
using Replanner.Missions;
using Replanner.V1;

namespace Replanner.Daemon.Telemetry;

/// <summary>Takes one link's samples to where they are needed: the mission's status, and its executive.</summary>
internal sealed class VehicleFeed : IDisposable
{
    private readonly VehiclePresence _presence;
    private readonly SampleStream _samples;
    private readonly CompositeDisposable _subscriptions;
    private Task _step = Task.CompletedTask;

    public VehicleFeed(MissionHost host, int vehicle)
    {
        _presence = host.PresenceOf(vehicle);
        _samples = new SampleStream(vehicle, () => host.Record.State);

        // With nothing known between the nodes no sample can decide anything, so none need wait for the mission.
        var deciding = _samples.Believed.Where(_ => host.Record.State.Kind.GuardOf(vehicle).Model.Paths is not null);
        _subscriptions =
        [
            deciding.Subscribe(sample => _step = host.ApplyAsync(new MissionInput.Sampled(vehicle, sample.Reading))),
            _samples.Believed.Subscribe(_presence.Believe),
        ];
    }

    /// <summary>Completes once the mission has taken the sample in.</summary>
    public Task PushAsync(Sample sample)
    {
        _step = Task.CompletedTask;
        _samples.Push(sample);
        _presence.Record(sample);
        return _step;
    }

    public void Dispose()
    {
        _subscriptions.Dispose();
        _samples.Dispose();
    }
}
