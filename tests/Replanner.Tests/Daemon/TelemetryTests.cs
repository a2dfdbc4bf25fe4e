using Microsoft.Extensions.Time.Testing;
using Microsoft.Reactive.Testing;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Telemetry;
using Replanner.Missions;
using Replanner.Missions.Telemetry;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Daemon;

/// <summary>The telemetry streams, in virtual time. The vehicle flies east at 10 m/s and 10 Wh/km.</summary>
public class TelemetryTests
{
    private static readonly Field Field = new();

    private readonly TestScheduler _scheduler = new();

    [Fact]
    public void A_vehicle_is_stale_from_the_first_beat_after_its_silence_until_it_is_heard()
    {
        List<double> staleSeconds = [];
        void Beat(bool isStale)
        {
            if (isStale)
                staleSeconds.Add(TimeSpan.FromTicks(_scheduler.Clock).TotalSeconds);
        }

        using var watch = new SilenceWatch(_scheduler, TimeSpan.FromSeconds(15), Beat);
        At(10.5, watch.Hear);
        At(28.5, watch.Hear);
        _scheduler.AdvanceTo(TimeSpan.FromSeconds(45).Ticks);

        Assert.Equal([26, 27, 28, 44, 45], staleSeconds);
    }

    [Fact]
    public void A_watch_that_is_disposed_beats_no_more_and_ignores_a_late_report()
    {
        var beats = 0;
        var watch = new SilenceWatch(_scheduler, TimeSpan.FromSeconds(15), _ => beats++);
        At(3.5, watch.Dispose);
        At(4.5, watch.Hear);
        _scheduler.AdvanceTo(TimeSpan.FromSeconds(30).Ticks);

        Assert.Equal(3, beats);
    }

    [Fact]
    public void Everyone_who_follows_a_link_gets_the_same_samples() =>
        Assert.Equal([0, 1, 3], Believed(followers: 3, Cruising(0), Cruising(1), Timed(2, 5000, 99.8), Cruising(3)));

    [Fact]
    public void A_jump_is_believed_once_three_samples_agree() =>
        Assert.Equal(
            [0, 3, 4],
            Believed(Cruising(0), Timed(1, 900, 99.9), Timed(2, 910, 99.8), Timed(3, 920, 99.7), Timed(4, 930, 99.6))
        );

    [Fact]
    public void Jumps_that_do_not_agree_are_never_believed() =>
        Assert.Equal(
            [0, 4],
            Believed(Cruising(0), Timed(1, 900, 99.9), Timed(2, -900, 99.8), Timed(3, 2000, 99.7), Cruising(4))
        );

    [Fact]
    public void A_burst_of_bad_samples_within_a_second_does_not_persist() =>
        Assert.Equal(
            [0, 4],
            Believed(Cruising(0), Timed(0.1, 1, 0), Timed(0.2, 2, 0), Timed(0.3, 3, 0), Cruising(0.4))
        );

    [Fact]
    public void A_clock_that_stands_still_shuts_out_nothing() =>
        Assert.Equal([0, 1, 2], Believed(Timed(0, 100, 99), Timed(0, 200, 98), Timed(0, 300, 97)));

    [Fact]
    public void A_low_energy_persists_though_positions_come_between()
    {
        Sample Energy() => new() { Energy = 30 };
        Sample Position() => new() { Position = Field.At(10, 0) };
        Sample[] samples = [Energy(), Position(), Energy(), Position(), Energy()];

        var energies = Follow(followers: 1, samples).Select(message => message.Value.Value.Reading.Energy);

        Assert.Equal([null, null, 30], energies);
    }

    [Fact]
    public void Sparse_samples_are_judged_by_their_own_time_however_fast_they_come() =>
        Assert.Equal([0, 1, 2], Believed(Cruising(0), Cruising(100), Cruising(250)));

    [Theory]
    [InlineData(80, true)]
    [InlineData(99.9, false)]
    public void Without_a_time_a_long_way_needs_the_energy_to_have_been_spent(double energy, bool isBelieved)
    {
        var sample = new Sample { Energy = energy, Position = Field.At(2000, 0) };
        Assert.Equal(isBelieved, Believed(sample).Count == 1);
    }

    [Fact]
    public void While_the_receiver_has_no_fix_only_the_energy_is_believed()
    {
        var noFix = new GeoPoint { LatitudeDeg = 0, LongitudeDeg = 0 };
        var samples = Enumerable.Range(0, 5).Select(second => new Sample(Cruising(second)) { Position = noFix });

        var readings = Follow(followers: 1, [.. samples]).Select(message => message.Value.Value.Reading);

        Assert.Equal([99.8, 99.7, 99.6], readings.Select(reading => Math.Round(reading.Energy!.Value, 1)));
        Assert.All(readings, (Reading reading) => Assert.Null(reading.Position));
    }

    [Theory]
    [InlineData(-3600)]
    [InlineData(3600)]
    public void Setting_the_wall_clock_moves_neither_a_missions_time_nor_a_streams(int seconds)
    {
        var time = new SettableWallClock();
        var clock = new MissionClock(time, time.GetUtcNow().AddSeconds(-100), reached: 0);
        var scheduler = new MonotonicScheduler(time);
        var before = scheduler.Now;

        time.Step = TimeSpan.FromSeconds(seconds);
        time.Advance(TimeSpan.FromSeconds(7));

        Assert.Equal(107, clock.Now, precision: 6);
        Assert.Equal(TimeSpan.FromSeconds(7), scheduler.Now - before);
    }

    [Fact]
    public void A_mission_that_is_loaded_under_an_earlier_wall_clock_keeps_the_time_it_had_reached()
    {
        var time = new FakeTimeProvider();
        Assert.Equal(500, new MissionClock(time, time.GetUtcNow().AddSeconds(-100), reached: 500).Now);
    }

    private static Sample Cruising(double seconds) => Timed(seconds, east: 10 * seconds, energy: 100 - seconds / 10);

    private static Sample Timed(double seconds, double east, double energy) =>
        new()
        {
            TimeSeconds = seconds,
            Position = Field.At(east, 0),
            Energy = energy,
        };

    private List<int> Believed(params Sample[] samples) => Believed(followers: 1, samples);

    /// <summary>The indices of the samples that are let through.</summary>
    private List<int> Believed(int followers, params Sample[] samples) =>
        [.. Follow(followers, samples).Select(message => Array.IndexOf(samples, message.Value.Value.Message))];

    /// <summary>Pushes the samples to a mission a millisecond apart, as a simulator would.</summary>
    private IList<Recorded<System.Reactive.Notification<BelievedSample>>> Follow(int followers, Sample[] samples)
    {
        using var flight = new Rehearsal(Field.Mission((3000, 0))).Run(steps: 1);
        using var stream = new SampleStream(vehicle: 0, () => flight.State);
        var observers = Enumerable
            .Range(0, followers)
            .Select(_ => _scheduler.CreateObserver<BelievedSample>())
            .ToList();
        observers.ForEach(observer => stream.Believed.Subscribe(observer));
        stream.Believed.Subscribe(sample => flight.Apply(new MissionInput.Sampled(0, sample.Reading)));
        foreach (var (index, sample) in samples.Index())
            At((index + 1) / 1000.0, () => stream.Push(sample));

        _scheduler.Start();

        Assert.All(observers, observer => Assert.Equal(observers[0].Messages, observer.Messages));
        return observers[0].Messages;
    }

    private void At(double seconds, Action action) =>
        _scheduler.ScheduleAbsolute(action, TimeSpan.FromSeconds(seconds).Ticks, (_, due) =>
        {
            due();
            return System.Reactive.Disposables.Disposable.Empty;
        });

    /// <summary>A wall clock that can be set while the monotonic one runs on.</summary>
    private sealed class SettableWallClock : TimeProvider
    {
        private readonly FakeTimeProvider _steady = new();

        public TimeSpan Step { get; set; }

        public override long TimestampFrequency => _steady.TimestampFrequency;

        public override DateTimeOffset GetUtcNow() => _steady.GetUtcNow() + Step;

        public override long GetTimestamp() => _steady.GetTimestamp();

        public void Advance(TimeSpan time) => _steady.Advance(time);
    }
}
