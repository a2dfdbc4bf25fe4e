using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>Decides what each MAVLink item of a file means for a patrol.</summary>
internal sealed class MavItems(Drawing drawing, SourceFile file)
{
    private const int NumbersShown = 10;

    private readonly List<(string What, int Number)> _unused = [];
    private readonly List<MavItem> _early = [];
    private readonly List<MavItem> _corners = [];
    private Node? _last;

    public static void AddTo(Drawing drawing, SourceFile file, IEnumerable<MavItem> items)
    {
        var reader = new MavItems(drawing, file);
        foreach (var item in items)
            reader.Add(item);
        reader.Finish();
    }

    public void Add(MavItem item)
    {
        if (MavCommands.IsFence(item.Command) && item.Command != 5000)
        {
            AddToFence(item);
        }
        else if (item.Command == MavCommands.RallyPoint && item.HasPosition)
        {
            drawing.AddRallyPoint(item.Position);
        }
        else if (MavCommands.IsWaypoint(item.Command) && item.HasPosition)
        {
            _last = drawing.AddWaypoint($"wp{item.Number}", item.Position);
            _last.HoldSeconds = item.Command is 16 or 19 or 82 && item.Parameters[0] > 0 ? item.Parameters[0] : 0;
            _last.Actions.Add(_early.Select(early => early.AsAction));
            _early.Clear();
            if (item.Command is 17 or 18 or 31)
                _unused.Add(("circling at a waypoint", item.Number));
        }
        else if (MavCommands.IsAction(item.Command))
        {
            // One that comes before all waypoints is done at the first.
            _last?.Actions.Add(item.AsAction);
            _early.AddRange(_last is null ? [item] : []);
            if (item is { Command: MavCommands.TriggerDistance, Parameters: [> 0, ..] })
            {
                drawing.Notes.Add(
                    $"{file.Name}: item {item.Number} starts a camera that runs between waypoints; if their order matters, use --keep-order"
                );
            }
        }
        else
        {
            if (MavCommands.IsTakeOffOrLanding(item.Command) && item.HasPosition)
                drawing.Ground ??= Drawing.Point(item.Where, item.Parameters[4], item.Parameters[5]);
            _unused.Add((MavCommands.Name(item.Command), item.Number));
        }
    }

    public void Finish()
    {
        if (_corners is [var first, ..])
        {
            throw new InvalidInputException(
                first.Where,
                $"this polygon should have {first.Parameters[0]} corners, but has {_corners.Count}"
            );
        }

        foreach (
            var kind in _unused
                .Concat(_early.Select(item => (What: MavCommands.Name(item.Command), item.Number)))
                .GroupBy(item => item.What, item => item.Number)
        )
        {
            var more = kind.Count() > NumbersShown ? $" and {kind.Count() - NumbersShown} more" : "";
            drawing.Notes.Add(
                $"{file.Name}: not carried over: {kind.Key} (item {string.Join(", ", kind.Take(NumbersShown))}{more})"
            );
        }
    }

    /// <summary>Each corner of a polygon is an item that states how many there are; a circle is one item, with its radius.</summary>
    private void AddToFence(MavItem item)
    {
        static GeoPoint Flat(MavItem corner) => Drawing.Point(corner.Where, corner.Parameters[4], corner.Parameters[5]);
        if (item.Command is 5003 or 5004)
        {
            drawing.Zones.Add(
                new Zone
                {
                    Exclusion = item.Command == 5004,
                    Centre = Flat(item),
                    RadiusM = item.Parameters[0],
                }
            );
            return;
        }
        if (_corners is [var first, ..] && (first.Command, first.Parameters[0]) != (item.Command, item.Parameters[0]))
            Finish();
        _corners.Add(item);
        if (_corners.Count == item.Parameters[0])
        {
            drawing.Zones.Add(new Zone { Exclusion = item.Command == 5002, Polygon = { _corners.Select(Flat) } });
            _corners.Clear();
        }
    }
}
