using Replanner.Formats.Import.Flights;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>Sorts the MAVLink items of a file into its fence, its rally points and its flight.</summary>
internal sealed class MavItemReader(MissionDraft draft, SourceFile file)
{
    private readonly List<MavItem> _polygonVertices = [];
    private readonly List<MavItem> _flight = [];

    /// <summary>Which of the items the file calls surveys.</summary>
    public List<NumberedSurvey> Surveys { get; } = [];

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
        else
            _flight.Add(item);
    }

    /// <summary>Refuses an unfinished polygon, and reads the flight.</summary>
    public void Finish()
    {
        if (_polygonVertices.Count > 0)
            throw IncompletePolygon();
        new PathReader(draft, file.Name).Read(_flight, Surveys);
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
