using Replanner.Missions.Guard;
using Replanner.Planning;

namespace Replanner.Missions.Execution;

/// <summary>
/// A straight part of a hop between two samples with times. A wind changes the time that it takes and a drain does not,
/// so it tells the two apart.
/// </summary>
/// <param name="Piece">The piece of the path that it lies on.</param>
/// <param name="From">Where it begins.</param>
/// <param name="FromTime">When, on the vehicle's clock.</param>
internal sealed record TimedStretch(int Piece, GeoPosition From, double FromTime)
{
    private const double ShortestSeconds = 10;

    public GeoPosition To { get; init; } = From;

    public double Seconds { get; init; }

    /// <summary>A stretch up to a sample: a longer one if that is on the same piece, and else a new one.</summary>
    public static TimedStretch UpTo(Fix fix, double time, TimedStretch? earlier) =>
        earlier?.Piece == (int)fix.Progress && time >= earlier.FromTime + earlier.Seconds
            ? earlier with
            {
                To = fix.Position,
                Seconds = time - earlier.FromTime,
            }
            : new TimedStretch((int)fix.Progress, fix.Position, time);

    public Belief Teach(Belief belief, TravelModel model)
    {
        var (east, north) = From.OffsetOf(To);
        var metres = double.Hypot(east, north);
        if (Seconds < ShortestSeconds || metres == 0)
            return belief;
        return belief.Pacing(east / metres, north / metres, Seconds * model.Paths!.Model.Speed / metres, Seconds);
    }
}
