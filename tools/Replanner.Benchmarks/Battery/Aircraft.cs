using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;

namespace Replanner.Benchmarks.Battery;

/// <summary>The aircraft that every pilot flies. It shares no code with Replanner.</summary>
internal sealed class Aircraft
{
    private const double SampleGapShare = 0.01;
    private const double GustSeconds = 20;

    // By the share of the battery used. The first part follows the real flights, which show 80 % after a fortieth of
    // their energy; towards the end it reads too high.
    private static readonly IInterpolation BentGauge = Interpolate.Linear(
        [0, 0.02, 0.2, 0.4, 0.6, 0.85, 1],
        [1, 0.8, 0.56, 0.42, 0.34, 0.22, 0]
    );

    private readonly Site _site;
    private readonly Day _day;
    private readonly Random _random;
    private readonly Point _windError;
    private Point _gust;
    private double _luck = 1;

    public Aircraft(Site site, Day day, Random random)
    {
        _site = site;
        _day = day;
        _random = random;
        _windError = Day.DrawWind(random, day.WindErrorMps ?? 0);
        Energy = site.CapacityWh;
        LowestEnergy = Energy;
    }

    /// <summary>A hundredth of a battery, which is 5 s on one of 100 Wh.</summary>
    public double SampleGapSeconds => SampleGapShare * _site.CapacityWh / Day.StatedWh(1);

    public Point Position { get; private set; }

    public double Energy { get; private set; }

    public double LowestEnergy { get; private set; }

    public double Seconds { get; private set; }

    public int Batteries { get; private set; } = 1;

    public bool IsEmpty => Energy <= 0;

    public double Gauge =>
        _day.HasBentGauge ? _site.CapacityWh * BentGauge.Interpolate(1 - Energy / _site.CapacityWh) : Energy;

    public double? Clock => _day.SendsTimes ? Seconds : null;

    public double? Consumed => _day.MeasuresCurrent ? _site.CapacityWh - Energy : null;

    public Point? MeasuredWind => _day.WindErrorMps is null ? null : Wind + _windError;

    private Point Wind => _day.Wind.Turned(double.DegreesToRadians(_day.WindTurnDegPerHour) * Seconds / 3600) + _gust;

    /// <summary>Each hop, and each turn back, has its own luck.</summary>
    public void BeginHop()
    {
        do
        {
            _luck = Normal.Sample(_random, 1, Site.HopUncertainty / 2);
        } while (Math.Abs(_luck - 1) > Site.HopUncertainty);
    }

    /// <summary>Flies until its next sample. True once it is there.</summary>
    public bool FlyTowards(Point goal)
    {
        var way = goal - Position;
        if (way == default)
            return true;

        var secondsLeft = way.Length / Day.GroundSpeed(way, Wind);
        var seconds = Math.Min(SampleGapSeconds, secondsLeft);
        Position = seconds == secondsLeft ? goal : Position + seconds / secondsLeft * way;
        Seconds += seconds;
        Energy = Math.Max(0, Energy - _luck * _day.Drain * Day.StatedWh(seconds));
        LowestEnergy = Math.Min(LowestEnergy, Energy);

        var kept = Math.Exp(-seconds / GustSeconds);
        _gust = kept * _gust + Day.DrawWind(_random, _day.GustMps * Math.Sqrt(1 - kept * kept));
        return Position == goal;
    }

    public void SwapBattery()
    {
        Energy = _site.CapacityWh;
        Batteries++;
    }
}
