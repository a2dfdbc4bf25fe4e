using System.Reactive.Disposables;
using System.Reactive.Linq;
using Grpc.Core;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Missions.Telemetry;
using Replanner.V1;

namespace Replanner.Daemon.Telemetry;

/// <summary>Takes one link's samples to where they are needed: the mission's status, and its executive.</summary>
internal sealed class VehicleFeed : IDisposable
{
    private readonly MissionHost _host;
    private readonly int _vehicle;
    private readonly VehiclePresence _presence;
    private readonly SampleStream _samples;
    private readonly CompositeDisposable _subscriptions;

    // Both are set only while a sample is pushed.
    private MissionState? _mission;
    private Reading? _deciding;

    public VehicleFeed(MissionHost host, int vehicle)
    {
        _host = host;
        _vehicle = vehicle;
        _presence = host.PresenceOf(vehicle);
        _samples = new SampleStream(vehicle, () => _mission!);

        // With nothing known between the nodes no sample can decide anything, so none need be a step.
        var deciding = _samples.Believed.Where(_ => _mission!.Kind.GuardOf(vehicle).Model.Paths is not null);
        _subscriptions =
        [
            deciding.Subscribe(sample => _deciding = sample.Reading),
            _samples.Believed.Subscribe(_presence.Believe),
        ];
    }

    /// <summary>Completes once the mission has taken the sample in.</summary>
    public async ValueTask PushAsync(Sample sample)
    {
        if (Condition(sample, await _host.RecordAsync()) is { } reading)
            await _host.Inputs.OfferAsync(_vehicle, new MissionInput.Sampled(_vehicle, reading));
    }

    public void Dispose()
    {
        _subscriptions.Dispose();
        _samples.Dispose();
    }

    /// <summary>What the executive must hear of the sample, if anything.</summary>
    private Reading? Condition(Sample sample, MissionRecord record)
    {
        _mission = record.State;
        try
        {
            _samples.Push(sample);
            _presence.Record(sample);
            _presence.ForgetFailures(typeof(Sample));
            return _deciding;
        }
        catch (Exception fault) when (MissionFault.IsUnexpected(fault))
        {
            // A fault ends the stream of samples, so the vehicle must link again for a new one.
            _host.Inputs.CountFailure(_vehicle, typeof(Sample), fault);
            throw Refusal.Of(StatusCode.Unavailable, "a sample could not be judged; link again");
        }
        finally
        {
            _mission = null;
            _deciding = null;
        }
    }
}
