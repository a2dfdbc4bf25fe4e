namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>What a way costs by the model, kept apart by course so that it can be worked out for any wind.</summary>
internal sealed class Exposure(Cruise cruise)
{
    private readonly List<(double Energy, double East, double North, double Speed)> _courses = [];

    /// <summary>The part that no wind changes.</summary>
    public double Fixed { get; set; }

    /// <summary>The variance of the hops' own, independent errors.</summary>
    public double Variance { get; set; }

    /// <summary>The most that those errors can add.</summary>
    public double MostExcess { get; set; }

    public double CostIn(Wind wind)
    {
        var cost = Fixed;
        foreach (var (energy, east, north, speed) in _courses)
            cost += energy * cruise.At(speed).CostFactor(wind, east, north);
        return cost;
    }

    public void AddCourse(double energy, double east, double north, double speed = 0)
    {
        var length = double.Hypot(east, north);
        if (length > 0)
            _courses.Add((energy, east / length, north / length, speed));
    }
}
