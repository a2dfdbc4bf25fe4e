using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Import.Flights;

/// <summary>Reads a file's mission items into its take-off, its <see cref="AuthoredPath"/> and its landing.</summary>
internal sealed class PathReader(MissionDraft draft, string source)
{
    private const int MaxNumbersInNote = 10;

    private readonly AuthoredPath _path = new(source);
    private readonly List<(string What, int Number)> _unused = [];

    // The first landing or return to launch since the last waypoint.
    private MavItem? _ending;

    // From the start of a landing sequence on.
    private List<MavItem>? _approach;
    private bool _hasApproach;

    public void Read(List<MavItem> items, IEnumerable<NumberedSurvey> surveys)
    {
        items = Jumps.Resolve(items, draft);
        Gates.MakeWaypoints(items);
        var lastLanding = items.FindLastIndex(item => MavCommand.IsLanding(item.Command));
        foreach (var (index, item) in items.Index())
        {
            if (_approach is not null)
                AddToApproach(item);
            else if (item.Command == MavCommand.LandStart && (index < lastLanding || _ending is not null))
                _approach = [item];
            else
                Add(item);
        }

        MarkSurveys(surveys);
        new PayloadTimeline(_path, draft).Walk();
        draft.Flight.Paths.Add(_path);
        NoteUnused();
    }

    private void Add(MavItem item)
    {
        if (MavCommand.IsWaypoint(item.Command) && item.HasPosition)
            AddWaypoint(item);
        else if (MavCommand.HasHoldTime(item.Command) && item.Param1 > 0)
            AddCommand(item.As(MavCommand.Delay, item.Param1));
        else if (item.Command is MavCommand.Delay or MavCommand.ConditionDelay && item.Param1 >= 0)
            AddCommand(item);
        else if (MavCommand.IsAction(item.Command))
            AddCommand(item);
        else if (item.Command == MavCommand.ReturnToLaunch || MavCommand.IsLanding(item.Command))
            AddEnding(item);
        else if (item.Command is MavCommand.Takeoff or MavCommand.VtolTakeoff)
            AddTakeOff(item);
        else if (item.Command == MavCommand.VtolTransition)
            draft.Flight.NoteTransition();
        else if (MavWords.ChangesTheFlight(item))
            draft.RefuseUnlessAccepted(item.Where, MavWords.Of(item), "take it out of the file");
        else
            _unused.Add((MavWords.Of(item), item.Number));
    }

    private void AddWaypoint(MavItem item)
    {
        if (_ending is not null)
            _unused.Add(($"{MavWords.Of(_ending)} with waypoints after it", _ending.Number));
        _ending = null;
        draft.Landing = null;

        var place = item.Position;
        if (item.Altitude == 0 && place.AltitudeFrame != AltitudeFrame.SeaLevel)
        {
            place = _path.Stops is [.., var last]
                ? Api.WayWriter.At(new(item.Latitude, item.Longitude), last.Node.Geo)
                : item.PositionWithoutAltitude;
            _unused.Add(("an altitude of 0, in place of which that of the waypoint before holds", item.Number));
        }
        var id = item.Name.Length > 0 ? item.Name : $"wp{item.Number}";
        _path.Stops.Add(new AuthoredStop(draft.AddWaypoint(item.Where, id, place, item.Reward), item));

        if (MavCommand.IsCircling(item.Command))
            _unused.Add((MavWords.Of(item), item.Number));
        if (item.Command == MavCommand.SplineWaypoint)
            _unused.Add(("a curve, in place of which the way is straight", item.Number));
        if (item.Command == MavCommand.Waypoint && (item.Parameters[1] > 0 || Math.Abs(item.Parameters[2]) > 0))
            _unused.Add(("a waypoint's own radius of acceptance or passing", item.Number));
    }

    /// <summary>What is done on the ground must not be done in the air.</summary>
    private void AddCommand(MavItem item)
    {
        draft.Flight.NoteCommand(item);
        if (item is { Command: MavCommand.ConditionDelay, Param1: > 0 })
            _unused.Add(("flying on during a delay, in place of which the aircraft hovers", item.Number));
        if (item is { Command: MavCommand.ImageStartCapture, Parameters: [_, > 0, > 1, ..] })
            _unused.Add(("the way along which a counted series of photos runs; it only begins there", item.Number));
        if (_ending is null)
            (_path.Stops is [.., var last] ? last.Commands : _path.Prelude).Add(item);
        else if (MavCommand.IsLanding(_ending.Command) && item.Command is MavCommand.Gripper or MavCommand.Winch)
            draft.RefuseUnlessAccepted(item.Where, $"{MavWords.Of(item)} after a landing", "release from a waypoint");
        else if (PayloadChannels.Of(item).Effect != Effect.SwitchesOff)
            _unused.Add(($"{MavWords.Of(item)} after {MavWords.Of(_ending)}", item.Number));
        else
            _path.Stops[^1].Commands.Add(item);
    }

    private void AddTakeOff(MavItem item)
    {
        if (_ending is not null && MavCommand.IsLanding(_ending.Command))
        {
            draft.RefuseUnlessAccepted(
                _ending.Where,
                "a landing between two waypoints",
                "import each flight by itself"
            );
            _ending = null;
            draft.Landing = null;
        }
        else if (_path.Stops.Count > 0)
        {
            _unused.Add(("a take-off after a waypoint", item.Number));
        }
        else
        {
            if (item.HasPosition)
                draft.Ground ??= item.PositionWithoutAltitude;
            draft.Flight.NoteTakeOff(item);
        }
    }

    /// <summary>
    /// An autopilot goes no further than the first. A landing with no position is at the last waypoint.
    /// </summary>
    private void AddEnding(MavItem item)
    {
        if (item.HasPosition && MavCommand.IsLanding(item.Command))
            draft.Ground ??= item.PositionWithoutAltitude;
        if (_ending is not null || _path.Stops.Count == 0)
        {
            _unused.Add((MavWords.Of(item), item.Number));
            return;
        }

        _ending = item;
        if (!MavCommand.IsLanding(item.Command))
            return;
        draft.Flight.NoteLanding(item);
        var place = item.HasPosition ? item.PositionWithoutAltitude : _path.Stops[^1].Node.Geo;
        draft.Landing = new GeoPoint { LatitudeDeg = place.LatitudeDeg, LongitudeDeg = place.LongitudeDeg };
    }

    private void AddToApproach(MavItem item)
    {
        _approach!.Add(item);
        if (!MavCommand.IsLanding(item.Command))
            return;

        var range = Invariant($"items {_approach[0].Number} to {item.Number}");
        if (_hasApproach)
        {
            draft.NoteOneOfMany("approaches", $"{source}: not carried over: another landing sequence ({range})");
        }
        else
        {
            draft.Flight.NoteApproach(_approach);
            draft.Notes.Add(
                $"{source}: the landing sequence ({range}) holds no targets. It is not carried over into the daemon's "
                    + "commands; an export repeats it for an aircraft with wings"
            );
            if (_ending is null)
                AddEnding(item);
        }
        _hasApproach = true;
        _approach = null;
    }

    private void MarkSurveys(IEnumerable<NumberedSurvey> surveys)
    {
        var next = 0;
        foreach (var survey in surveys)
        {
            while (next < _path.Stops.Count && _path.Stops[next].Item.Number < survey.FirstItem)
                next++;
            var first = next;
            while (next < _path.Stops.Count && _path.Stops[next].Item.Number <= survey.LastItem)
                next++;
            if (next - first >= 2)
                _path.Surveys.Add(new AuthoredSurvey(first, next - first, survey.PointsPerLine(next - first)));
        }
    }

    private void NoteUnused()
    {
        var unfinished = (_approach ?? []).Select(item => ("a landing sequence with no landing", item.Number));
        foreach (var kind in _unused.Concat(unfinished).GroupBy(item => item.Item1, item => item.Number))
        {
            var numbers = Wording.List([.. kind.Select(number => $"{number}")], MaxNumbersInNote);
            draft.NoteOneOfMany("commands", $"{source}: not carried over: {kind.Key} (item {numbers})");
        }
    }
}

/// <summary>The items that a file calls a survey, by their numbers.</summary>
/// <param name="FirstItem">Inclusive.</param>
/// <param name="LastItem">Inclusive.</param>
/// <param name="PointsPerLine">Given the number of its waypoints; null if its lines differ in that.</param>
internal sealed record NumberedSurvey(int FirstItem, int LastItem, Func<int, int?> PointsPerLine);
