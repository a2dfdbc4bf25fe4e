using NetTopologySuite.Geometries;

namespace Replanner.Formats.Import.Zones;

internal enum AreaRole
{
    NoFly,
    Fence,

    /// <summary>Its file says that it does not keep a drone out.</summary>
    Unrestricted,
}

/// <summary>What an area was taken for.</summary>
/// <param name="Role">What it is.</param>
/// <param name="Source">What says so, as a note names it: "its name".</param>
internal sealed record AreaReading(AreaRole Role, string Source);

/// <summary>A zone as its file draws it. It covers all that any of its parts covers.</summary>
/// <param name="Where">Its place in the file.</param>
/// <param name="Name">Empty if it has none.</param>
/// <param name="Reading">What it is.</param>
/// <param name="Parts">At least one, unless it is unrestricted.</param>
internal sealed record Area(string Where, string Name, AreaReading Reading, IReadOnlyList<AreaPart> Parts)
{
    public bool IsNoFly => Reading.Role == AreaRole.NoFly;

    public int CornerCount => Parts.Sum(part => part.CornerCount);
}

/// <summary>A point or an open line that is called a zone, but encloses nothing.</summary>
internal sealed record AreaMark(string Where, string Name, AreaReading Reading, Coordinate[] Points);

/// <summary>A zone's floor and ceiling as its file states them, like "120 m AGL". Only notes use them.</summary>
internal sealed record VerticalLimits(string? Floor, string? Ceiling)
{
    /// <summary>Null if neither is stated.</summary>
    public static VerticalLimits? Of(string? floor, string? ceiling) =>
        floor is null && ceiling is null ? null : new VerticalLimits(floor, ceiling);

    public override string ToString() =>
        $"from {Api.Fields.Shorten(Floor ?? "the ground")} to {Api.Fields.Shorten(Ceiling ?? "any height")}";
}
