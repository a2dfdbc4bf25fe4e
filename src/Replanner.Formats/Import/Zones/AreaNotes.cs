using Replanner.Api;

namespace Replanner.Formats.Import.Zones;

/// <summary>Says how a file's areas were read: each of a few, and many by their kinds.</summary>
internal static class AreaNotes
{
    private const int MostOneByOne = 8;
    private const int MostNames = 3;

    public static IEnumerable<string> Of(string file, List<Area> areas) =>
        areas.Count <= MostOneByOne ? areas.Select(Describe) : Summarise(file, areas);

    public static string NameOf(Area area) => area.Name.Length > 0 ? Fields.Quote(area.Name) : area.Where;

    private static string Describe(Area area)
    {
        var subject = area.Name.Length > 0 ? $"{Fields.Quote(area.Name)} is " : "";
        var (role, source) = area.Reading;
        if (role == AreaRole.Unrestricted)
            return $"{area.Where}: {subject}left out, by {source}: it restricts nothing here";
        var what = role == AreaRole.NoFly ? "a no-fly zone" : "a fence to stay in";
        return $"{area.Where}: {subject}read as {what}, by {source}: {ShapeOf(area)}";
    }

    private static string ShapeOf(Area area)
    {
        var holeCount = area.Parts.Sum(part => part.Holes.Length);
        var shape = area.Parts switch
        {
            [{ IsCircle: true } circle] => $"a circle of radius {Wording.Distance(circle.RadiusMetres)}",
            [var polygon] => $"a polygon of {polygon.Shell.Length - 1} corners",
            _ => area.IsNoFly ? $"{area.Parts.Count} parts" : $"any of {area.Parts.Count} parts",
        };
        var holes = holeCount == 0 ? "" : $" with {Wording.Count(holeCount, "hole")}";
        var limits = area.Parts is [{ Limits: { } stated }] ? $", stated {stated}" : "";
        return shape + holes + limits;
    }

    private static IEnumerable<string> Summarise(string file, List<Area> areas)
    {
        foreach (var ofRole in areas.GroupBy(area => area.Reading.Role))
        {
            var what = ofRole.Key switch
            {
                AreaRole.NoFly => "read as no-fly",
                AreaRole.Fence => "read as a fence to stay in",
                _ => "left out, as restricting nothing here",
            };
            var sources = ofRole
                .CountBy(area => area.Reading.Source)
                .OrderByDescending(source => source.Value)
                .Select(source => $"{source.Value} by {source.Key}")
                .ToList();
            var names = ofRole.Where(area => area.Name.Length > 0).Take(MostNames).Select(NameOf).ToList();
            var examples = names.Count == 0 ? "" : $", such as {string.Join(", ", names)}";
            var count = Wording.Count(ofRole.Count(), "area");
            yield return $"{file}: {count} {what}{examples}: {Wording.List(sources, MostOneByOne)}";
        }
    }
}
