using Replanner.V1;

namespace Replanner.Formats.Import.Flights;

/// <summary>The waypoints of one file in its author's order, with the commands between them.</summary>
internal sealed class AuthoredPath(string source)
{
    public string Source => source;

    /// <summary>The commands before the first waypoint.</summary>
    public List<MavItem> Prelude { get; } = [];

    public List<AuthoredStop> Stops { get; } = [];

    /// <summary>The ranges of stops that the file calls surveys.</summary>
    public List<AuthoredSurvey> Surveys { get; } = [];

    /// <summary>All commands, each with the index of the stop before it; -1 for the prelude.</summary>
    public IEnumerable<(int Stop, MavItem Item)> Commands =>
        Prelude
            .Select(item => (-1, item))
            .Concat(Stops.SelectMany((stop, index) => stop.Commands.Select(item => (index, item))));
}

/// <summary>A waypoint, with the commands that follow it.</summary>
internal sealed record AuthoredStop(Node Node, MavItem Item)
{
    public List<MavItem> Commands { get; } = [];

    /// <summary>The metres a second that a command has set for the way here; null if none has.</summary>
    public double? Speed { get; set; }
}

/// <param name="First">The index of its first stop.</param>
/// <param name="Count">How many it has.</param>
/// <param name="PointsPerLine">Null if its lines differ in that.</param>
internal readonly record struct AuthoredSurvey(int First, int Count, int? PointsPerLine);
