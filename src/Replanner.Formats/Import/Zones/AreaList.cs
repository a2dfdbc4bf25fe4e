using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Zones;

/// <summary>
/// The areas of all files. They have limits of their own, far above those for places, as most of a country's zones
/// never get into the mission.
/// </summary>
internal sealed class AreaList
{
    public const int MostParts = 200_000;
    public const int MostCorners = 2_000_000;

    private readonly List<Area> _ofFile = [];
    private readonly List<AreaMark> _fenceCorners = [];
    private long _cornerCount;

    /// <summary>Each finished file that had fences or no-fly zones, with them.</summary>
    public List<(string Name, List<Area> Areas)> Files { get; } = [];

    /// <summary>What is called no-fly and has no extent.</summary>
    public List<AreaMark> Marks { get; } = [];

    /// <summary>Of all parts and marks so far.</summary>
    public int Count { get; private set; }

    /// <summary>Whether a file has had a zone, even one that restricts nothing.</summary>
    public bool HasAny => Count > 0;

    public void Add(Area area)
    {
        Admit(area.Where, Math.Max(1, area.Parts.Count), area.Parts.Sum(part => part.IsCircle ? 1 : part.CornerCount));
        _ofFile.Add(area);
    }

    public void AddMark(AreaMark mark)
    {
        Admit(mark.Where, parts: 1, mark.Points.Length);
        (mark.Reading.Role == AreaRole.Fence ? _fenceCorners : Marks).Add(mark);
    }

    /// <summary>For a reader that makes many corners of a few words, before it has a whole area.</summary>
    public void RequireRoom(string where, long corners)
    {
        if (_cornerCount + corners > MostCorners)
        {
            throw new InvalidInputException(
                where,
                $"the zones have more than {MostCorners} corners, which is the limit"
            );
        }
    }

    /// <summary>Takes over a ground station's zones too, and notes how each of the file's areas was read.</summary>
    public void FinishFile(string name, MissionDraft draft)
    {
        JoinFenceCorners(name, draft.Notes);
        foreach (var (index, zone) in draft.Zones.Index())
            Add(AreaOf(zone, $"{name}, zone {index + 1}", draft.Stated));
        var isStatedFence = draft.Stated?.Role == AreaRole.Fence && draft.Zones.Count == 0;
        draft.Zones.Clear();
        draft.Notes.AddRange(AreaNotes.Of(name, _ofFile));

        var areas = _ofFile.FindAll(area => area.Reading.Role != AreaRole.Unrestricted);
        _ofFile.Clear();
        if (isStatedFence)
            UniteFences(areas);
        if (areas.Count > 0)
            Files.Add((name, areas));
    }

    private static Area AreaOf(Zone zone, string where, AreaReading? stated)
    {
        var own = new AreaReading(zone.Exclusion ? AreaRole.NoFly : AreaRole.Fence, "its type");
        var part = zone.Centre is { } centre
            ? AreaPart.Circle(where, Rings.CoordinateOf(centre), zone.RadiusM)
            : AreaPart.Polygon(where, zone.Polygon.Select(Rings.CoordinateOf).ToArray());
        return new Area(where, Name: "", stated is { Role: AreaRole.NoFly } ? stated : own, [part]);
    }

    /// <summary>The file as a whole is the fence, so each of its areas is a part of it.</summary>
    private static void UniteFences(List<Area> areas)
    {
        var fences = areas.FindAll(area => !area.IsNoFly);
        if (fences.Count < 2)
            return;
        areas.RemoveAll(area => !area.IsNoFly);
        areas.Add(fences[0] with { Parts = [.. fences.SelectMany(fence => fence.Parts)] });
    }

    /// <summary>A fence's file with only points, such as a table, lists the corners.</summary>
    private void JoinFenceCorners(string name, List<string> notes)
    {
        if (_fenceCorners is not [var first, ..])
            return;
        if (_ofFile.Exists(area => area.Reading.Role == AreaRole.Fence))
        {
            notes.Add($"{name}: not carried over: {Wording.Count(_fenceCorners.Count, "point")}; only its areas are");
        }
        else
        {
            var part = AreaPart.Polygon(name, _fenceCorners.SelectMany(corner => corner.Points).ToArray());
            Add(new Area(name, Name: "", first.Reading, [part]));
            notes.Add($"{name}: its points were joined in their order");
        }
        _fenceCorners.Clear();
    }

    private void Admit(string where, int parts, int corners)
    {
        RequireRoom(where, corners);
        _cornerCount += corners;
        Count += parts;
        if (Count > MostParts)
            throw new InvalidInputException(where, $"there are more than {MostParts} zones, which is the limit");
    }
}
