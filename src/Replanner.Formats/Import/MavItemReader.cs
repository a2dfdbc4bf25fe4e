using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>Decides what each MAVLink item of a file means for a patrol.</summary>
internal sealed class MavItemReader(MissionDraft draft, SourceFile file)
{
    private const int MaxNumbersInNote = 10;

    private readonly List<(string What, int Number)> _unused = [];
    private readonly List<MavItem> _actionsBeforeFirstWaypoint = [];
    private readonly List<MavItem> _polygonVertices = [];
    private Node? _lastWaypoint;

    // The first landing or return to launch since that waypoint.
    private MavItem? _ending;
    private bool _isInLandingSequence;

    public static void AddTo(MissionDraft draft, SourceFile file, IEnumerable<MavItem> items)
    {
        var reader = new MavItemReader(draft, file);
        foreach (var item in items)
            reader.Add(item);
        reader.Finish();
    }

    public void Add(MavItem item)
    {
        draft.Count(item.Where);
        if (MavCommand.IsFenceCircle(item.Command))
            AddFenceCircle(item);
        else if (MavCommand.IsFenceVertex(item.Command))
            AddFenceVertex(item);
        else if (item.Command == MavCommand.RallyPoint && item.HasPosition)
            draft.AddRallyPoint(item.Where, item.Position);
        else if (_isInLandingSequence)
            _unused.Add(("the landing sequence after the return to launch", item.Number));
        else if (MavCommand.IsWaypoint(item.Command) && item.HasPosition)
            AddWaypoint(item);
        else if (MavCommand.IsAction(item.Command))
            AddAction(item);
        else if (item.Command == MavCommand.ReturnToLaunch || MavCommand.IsLanding(item.Command))
            AddEnding(item);
        else
            AddUnused(item);
    }

    /// <summary>Refuses an unfinished polygon, and notes the items that were not imported.</summary>
    public void Finish()
    {
        if (_polygonVertices.Count > 0)
            throw IncompletePolygon();

        var strayActions = _actionsBeforeFirstWaypoint.Select(item =>
            (What: MavCommand.Name(item.Command), item.Number)
        );
        foreach (var kind in _unused.Concat(strayActions).GroupBy(item => item.What, item => item.Number))
        {
            var numbers = string.Join(", ", kind.Take(MaxNumbersInNote));
            var more = kind.Count() > MaxNumbersInNote ? $" and {kind.Count() - MaxNumbersInNote} more" : "";
            draft.NoteOneOfMany("commands", $"{file.Name}: not carried over: {kind.Key} (item {numbers}{more})");
        }
    }

    private void AddWaypoint(MavItem item)
    {
        if (_ending is not null)
            _unused.Add((MavCommand.Name(_ending.Command), _ending.Number));
        _ending = null;
        draft.Landing = null;

        _lastWaypoint = draft.AddWaypoint(item.Where, $"wp{item.Number}", item.Position);
        if (MavCommand.HasHoldTime(item.Command) && item.Param1 > 0)
            _lastWaypoint.HoldSeconds = item.Param1;
        _lastWaypoint.Actions.Add(_actionsBeforeFirstWaypoint.Select(action => action.ToAction()));
        _actionsBeforeFirstWaypoint.Clear();
        if (MavCommand.IsCircling(item.Command))
            _unused.Add(("circling at a waypoint", item.Number));
    }

    /// <summary>An action belongs to the waypoint before it, or to the first waypoint if there is none.</summary>
    private void AddAction(MavItem item)
    {
        if (_lastWaypoint is null)
            _actionsBeforeFirstWaypoint.Add(item);
        else
            _lastWaypoint.Actions.Add(item.ToAction());

        if (item.StartsCameraTrigger)
        {
            draft.NoteOneOfMany(
                "cameras",
                $"{file.Name}: item {item.Number} starts a camera that runs between waypoints; "
                    + "if their order matters, use --keep-order"
            );
        }
    }

    /// <summary>
    /// An autopilot goes no further than the first. A landing with no position is at the last waypoint.
    /// </summary>
    private void AddEnding(MavItem item)
    {
        if (_ending is not null || _lastWaypoint is null)
        {
            AddUnused(item);
            return;
        }

        _ending = item;
        if (!MavCommand.IsLanding(item.Command))
            return;
        if (item.HasPosition)
            draft.Ground ??= item.PositionWithoutAltitude;
        var place = item.HasPosition ? item.PositionWithoutAltitude : _lastWaypoint.Geo;
        draft.Landing = new GeoPoint { LatitudeDeg = place.LatitudeDeg, LongitudeDeg = place.LongitudeDeg };
    }

    private void AddUnused(MavItem item)
    {
        _isInLandingSequence = item.Command == MavCommand.LandStart && _ending?.Command == MavCommand.ReturnToLaunch;
        if (MavCommand.IsTakeOffOrLanding(item.Command) && item.HasPosition)
            draft.Ground ??= item.PositionWithoutAltitude;
        _unused.Add((MavCommand.Name(item.Command), item.Number));
    }

    private void AddFenceCircle(MavItem item) =>
        draft.Zones.Add(
            new Zone
            {
                Exclusion = item.Command == MavCommand.FenceCircleExclusion,
                Centre = item.PositionWithoutAltitude,
                RadiusM = item.Param1,
            }
        );

    /// <summary>Each vertex of a polygon is an item whose first parameter states how many there are.</summary>
    private void AddFenceVertex(MavItem item)
    {
        if (_polygonVertices is [var first, ..] && (first.Command != item.Command || first.Param1 != item.Param1))
            throw IncompletePolygon();
        _polygonVertices.Add(item);
        if (_polygonVertices.Count != item.Param1)
            return;

        draft.Zones.Add(
            new Zone
            {
                Exclusion = item.Command == MavCommand.FenceVertexExclusion,
                Polygon = { _polygonVertices.Select(vertex => vertex.PositionWithoutAltitude) },
            }
        );
        _polygonVertices.Clear();
    }

    private InvalidInputException IncompletePolygon()
    {
        var first = _polygonVertices[0];
        return new(first.Where, $"this polygon should have {first.Param1} corners, but has {_polygonVertices.Count}");
    }
}
