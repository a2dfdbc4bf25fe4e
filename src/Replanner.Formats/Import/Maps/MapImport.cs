using Replanner.Formats.Import.Zones;
using Replanner.Planning;

namespace Replanner.Formats.Import.Maps;

/// <summary>Decides what each feature of one map is, whatever its format: a zone, or places.</summary>
internal sealed class MapImport(SourceFile file, MissionDraft draft)
{
    private readonly List<MapPlace> _places = [];
    private readonly ZoneClue _byFile = ZoneClue.OfFile(file, draft);

    public UnusedNames Unused { get; } = new();

    /// <summary>Whether it is QGroundControl's picture of a plan.</summary>
    public bool IsPlanPicture { get; init; }

    public void Add(MapFeature feature)
    {
        var properties = feature.Properties;
        if (properties.Role == Export.MapWriter.RouteRole)
            return;
        var label = new Label(properties.Role, properties.Name)
        {
            ByProperty = properties.Clue,
            ByGroup = feature.Group.Word == ZoneWord.None ? _byFile : feature.Group,
        };
        var radius = properties.RadiusMetres();
        if (TryAddArea(feature, label, radius))
            return;

        if (radius is not null)
            properties.LeaveRadiusUnused();
        if ((draft.Stated ?? label.AsForbiddenPlace()) is not { } reading)
        {
            AddPlaces(feature, label);
            return;
        }
        foreach (var shape in feature.Shapes.Where(shape => shape.Points.Length > 0))
            draft.Areas.AddMark(new AreaMark(shape.Where, label.Id, reading, shape.Points));
    }

    /// <summary>Places are handed over last, as what one is may depend on the others.</summary>
    public void Finish()
    {
        var places = DrawnRoute.WithEachPlaceOnce(_places, IsPlanPicture, file.Name, draft);
        var heights = new MapHeights(places);
        foreach (var place in places)
            draft.AddPlace(file, place.Where, place.Label, heights.PointOf(place), place.Reward);
        heights.AddNotesTo(draft.Notes, file.Name);
        Unused.AddNoteTo(draft, file.Name);
    }

    private static IEnumerable<AreaPart> PartsOf(MapShape shape, Outline outline, double? radius)
    {
        radius = shape.RadiusMetres ?? radius;
        var parts = (outline, shape.Kind) switch
        {
            (Outline.Circle, ShapeKind.Point) => [AreaPart.Circle(shape.Where, shape.Points[0], radius!.Value)],
            (Outline.Circle, _) => Rings.Corridor(shape.Where, shape.Points, radius!.Value),
            _ => [AreaPart.Polygon(shape.Where, shape.Lines)],
        };
        return parts.Select(part => part with { Limits = shape.Limits });
    }

    /// <summary>How a shape encloses something; null if it does not.</summary>
    private Outline? OutlineOf(MapShape shape, double? radius)
    {
        if (shape.Kind == ShapeKind.Polygon)
            return Outline.Polygon;
        if (shape.Kind == ShapeKind.Line && Rings.IsLoop(shape.Points))
            return Outline.Line;
        if ((shape.RadiusMetres ?? radius) is not null)
            return shape.Kind == ShapeKind.Point || shape.Points.Length > 1 ? Outline.Circle : null;

        // A fence may have been walked with a GPS, which was stopped short of the start.
        var isWalked = shape is { Kind: ShapeKind.Line, Points.Length: > 2 } && draft.Stated?.Role == AreaRole.Fence;
        return isWalked ? Outline.Line : null;
    }

    private bool TryAddArea(MapFeature feature, Label label, double? radius)
    {
        var shapes = feature.Shapes.ToLookup(shape => OutlineOf(shape, radius));
        if (shapes.Min(group => group.Key) is not { } plainest)
            return TryLeaveOutUnrestricted(feature, label);

        if (draft.ReadingOf(label, plainest) is not { } reading)
        {
            // A route may well end where it began, and a target may have a radius of acceptance.
            if (plainest == Outline.Line || (plainest == Outline.Circle && label.IsPlace))
                return false;
            if (!IsPlanPicture)
                throw Label.UnexplainedArea(feature.Where);
            draft.NoteOneOfMany("outlines", $"{feature.Where}: not carried over: the outline of a survey");
            return true;
        }

        var parts = new List<AreaPart>();
        foreach (var group in shapes.Where(group => group.Key is not null))
            parts.AddRange(group.SelectMany(shape => PartsOf(shape, group.Key!.Value, radius)));
        draft.Areas.Add(new Area(feature.Where, label.Id, reading, parts));
        feature.Properties.LeaveAltitudeUnused();

        // A point that is drawn with an area carries its name on the map. A line may be more of the zone.
        foreach (var line in shapes[null].Where(shape => shape.Points.Length > 1 && reading.Role == AreaRole.NoFly))
            draft.Areas.AddMark(new AreaMark(line.Where, label.Id, reading, line.Points));
        return true;
    }

    /// <summary>A geozone that restricts nothing is no place to visit either.</summary>
    private bool TryLeaveOutUnrestricted(MapFeature feature, Label label)
    {
        if (label.AsArea(Outline.Line) is not { Role: AreaRole.Unrestricted } reading)
            return false;
        draft.Areas.Add(new Area(feature.Where, label.Id, reading, Parts: []));
        return true;
    }

    private void AddPlaces(MapFeature feature, Label label)
    {
        var properties = feature.Properties;
        var vertexLabel = feature.NamesVertices ? label : new Label(properties.Role, name: null);
        var altitude = properties.Altitude();
        var reward = properties.Reward();
        foreach (var shape in feature.Shapes)
        {
            var isVertex = shape.Kind != ShapeKind.Point;
            if (isVertex && label.AsArea(Outline.Polygon) is { } zone)
                NoteRoute(shape, zone);
            foreach (var point in shape.Points)
            {
                if (_places.Count == MissionDraft.MostItems)
                {
                    throw new InvalidInputException(
                        shape.Where,
                        $"too many places; free flight takes at most {Api.PatrolReader.MostFreeFlightNodes}, with home"
                    );
                }

                _places.Add(
                    new MapPlace(shape.Where, isVertex ? vertexLabel : label, point, isVertex)
                    {
                        Heights = shape.Heights == HeightMode.Unstated ? properties.Heights : shape.Heights,
                        Frame = properties.Frame,
                        Altitude = altitude,
                        Reward = reward,
                    }
                );
            }
        }
    }

    private void NoteRoute(MapShape line, AreaReading zone)
    {
        var flag = zone.Role == AreaRole.Fence ? ImportOptions.FenceFlag : ImportOptions.NoFlyFlag;
        draft.NoteOneOfMany(
            "lines",
            $"{line.Where}: this line is read as places to visit; if it bounds a zone, give its file with {flag}"
        );
    }
}
