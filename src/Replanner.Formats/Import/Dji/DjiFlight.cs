using Replanner.Formats.Import.Maps;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Dji;

/// <summary>Gathers the MAVLink items that a DJI route stands for, and what is to be said about it.</summary>
internal sealed class DjiFlight(MissionDraft draft, DjiElement root)
{
    // They number or describe a route, and change nothing in the air.
    private static readonly string[] Bookkeeping =
    [
        "name",
        "open",
        "visibility",
        "description",
        "Style",
        "styleUrl",
        "author",
        "createTime",
        "updateTime",
        "templateId",
        "waylineId",
        "distance",
        "duration",
        "actionId",
        "actionGroupId",
        "actionGroupMode",
    ];

    private readonly List<MavItem> _items = [];
    private readonly HashSet<string> _notes = [];
    private double _speedMps;
    private bool _isRecording;
    private bool _holdsHeading;

    public MissionDraft Draft => draft;

    /// <summary>For the waypoint that was added last.</summary>
    public MavItemMaker Make { get; private set; } = new(root.Where, 0);

    public void Add(MavItem item) => _items.Add(item);

    /// <param name="where">Its place in the file.</param>
    /// <param name="point">Where it is.</param>
    /// <param name="headingDeg">Null unless the waypoint has one of its own.</param>
    public void AddWaypoint(string where, GeoPoint point, double? headingDeg)
    {
        Make = new MavItemMaker(where, Make.Number + 1);
        Add(headingDeg is { } heading ? Make.Facing(point, heading) : Make.At(MavCommand.Waypoint, point));
    }

    /// <summary>For the way on. Null leaves it as it is.</summary>
    public void SetSpeed(double? metresPerSecond)
    {
        if (metresPerSecond is not { } speed || speed <= 0 || speed == _speedMps)
            return;
        _speedMps = speed;
        Add(Make.Speed(speed));
    }

    public void Face(double headingDeg)
    {
        Add(Make.Yaw(headingDeg));
        _holdsHeading = true;
    }

    /// <summary>Lets the nose follow the way again.</summary>
    public void FreeHeading()
    {
        if (_holdsHeading)
            Add(Make.FreeHeading());
        _holdsHeading = false;
    }

    public void Record(bool isOn)
    {
        if (isOn != _isRecording)
            Add(Make.Video(isOn));
        _isRecording = isOn;
    }

    public void Hover(double seconds) => Add(Make.Delay(Require.NonNegative(seconds, $"{Make.Where}: time to hover")));

    /// <summary>Said once, however often it applies.</summary>
    public void Note(string note)
    {
        if (_notes.Add(note))
            draft.NoteOneOfMany("dji", $"{root.File.Name}: {note}");
    }

    public void NoteCurves() => Note("not carried over: curves, in place of which the way is straight");

    /// <param name="ending">What the route does after its last waypoint, in DJI's word.</param>
    public void Finish(string? ending)
    {
        if (Make.Number == 0)
            throw root.File.Fault("is a DJI route with no waypoints");

        var word = ending?.ToLowerInvariant();
        if (word is "autoland")
            Add(Make.Command(MavCommand.Land));
        else if (word is not (null or "gohome"))
            Note($"the flight ends at home, and not with {Api.Fields.Quote(ending!)} as in the file");
        MavItemReader.AddTo(draft, root.File, _items);

        var unused = new UnusedNames();
        foreach (var name in root.UnaskedNames().Except(Bookkeeping))
            unused.Add(name);
        unused.AddNoteTo(draft, root.File.Name);
    }
}
