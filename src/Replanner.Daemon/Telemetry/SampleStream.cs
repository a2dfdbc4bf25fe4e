using System.Reactive.Linq;
using System.Reactive.Subjects;
using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Telemetry;
using Replanner.V1;

namespace Replanner.Daemon.Telemetry;

/// <summary>
/// The samples of one link, conditioned once and fanned out to all who follow them. It delivers on the thread that
/// pushes, so a sample keeps its place among the link's other reports.
/// </summary>
internal sealed class SampleStream : IDisposable
{
    private readonly Subject<BelievedSample> _checked = new();
    private readonly Func<MissionState> _mission;
    private readonly int _vehicle;

    /// <param name="vehicle">Whose samples they are.</param>
    /// <param name="mission">The mission as it stands, against which each is judged.</param>
    public SampleStream(int vehicle, Func<MissionState> mission)
    {
        _vehicle = vehicle;
        _mission = mission;
        Believed = _checked
            .Where(sample => !sample.Message.Stale)
            .Scan(new Judged(SampleFilter.Empty, new Sample()), Judge)
            .Where(judged => judged.Filter.Accepted is not null)
            .Select(judged => new BelievedSample(judged.Message, judged.Filter.Accepted!))
            .Publish()
            .RefCount();
    }

    public IObservable<BelievedSample> Believed { get; }

    /// <exception cref="Planning.InvalidInputException">It is malformed, not merely implausible.</exception>
    public void Push(Sample sample)
    {
        var capacity = _mission().Kind.GuardOf(_vehicle).Model.Capacity;
        _checked.OnNext(new BelievedSample(sample, ReportReader.Read(sample, capacity)));
    }

    public void Dispose() => _checked.Dispose();

    private Judged Judge(Judged earlier, BelievedSample sample) =>
        new(earlier.Filter.Next(sample.Reading, _mission(), _vehicle), sample.Message);

    private readonly record struct Judged(SampleFilter Filter, Sample Message);
}

/// <summary>A sample as it came, and what is believed of it.</summary>
internal readonly record struct BelievedSample(Sample Message, Reading Reading);
