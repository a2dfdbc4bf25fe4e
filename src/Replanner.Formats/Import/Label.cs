using System.Text;
using Replanner.Api;
using Replanner.Formats.Import.Zones;
using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>
/// How a shape that may be a zone is drawn. The less it looks like one, the plainer its name must be.
/// </summary>
internal enum Outline
{
    Polygon,
    Circle,
    Line,
}

/// <summary>
/// What a map or table calls something, and so what it is. One label may serve thousands of points or polygons, so
/// its words are read once.
/// </summary>
/// <param name="role">The file's own word for what it is, if it has one.</param>
/// <param name="name">Its name, if it has one.</param>
/// <param name="roleSource">Where the role was found, for a note.</param>
internal sealed class Label(string? role, string? name, string roleSource = "its role")
{
    private const int MaxIdLength = 100;

    private readonly ZoneClue _byRole = new(ZoneWords.In(role), roleSource);
    private readonly ZoneClue _byName = new(ZoneWords.In(name), "its name");
    private readonly bool _hasRole = !string.IsNullOrWhiteSpace(role);

    /// <summary>The name as an id; empty if there is none.</summary>
    public string Id { get; } = IdOf(name).Trim();

    /// <summary>What it is as a point, in lower case. With no role, a name of "home" makes it home.</summary>
    public string PointRole { get; } = PointRoleOf(role, name);

    /// <summary>What its other properties say.</summary>
    public ZoneClue ByProperty { get; init; }

    /// <summary>What the folder or layer that it is in says.</summary>
    public ZoneClue ByGroup { get; init; }

    /// <summary>Whether the file says outright that it is a place.</summary>
    public bool IsPlace => PointRole is "home" or "depot" or "rally" or "landing" || (_hasRole && IsTarget);

    /// <summary>What to tell of a target whose words suggest a zone; null if they do not.</summary>
    public string? DoubtAsTarget =>
        (Strongest.SaysNoFly, _hasRole) switch
        {
            (false, _) => null,
            (true, true) => $"read as a target by its role, though {Strongest.Source} suggests a zone",
            (true, false) => $"read as a target, though {Strongest.Source} suggests a zone; a zone needs a radius",
        };

    private bool IsTarget => PointRole is "target" or "waypoint";

    private ZoneClue Strongest => _byRole.Or(ByProperty).Or(_byName).Or(ByGroup);

    /// <summary>The beginning of a name, without what an id may not hold.</summary>
    public static string IdOf(ReadOnlySpan<char> name)
    {
        var id = new StringBuilder();
        for (var i = 0; i < name.Length && id.Length <= MaxIdLength; i++)
        {
            if (!char.IsControl(name[i]))
                id.Append(name[i]);
        }
        return UserText.Cut(id.ToString(), MaxIdLength);
    }

    public static InvalidInputException UnexplainedArea(string where) =>
        new(
            where,
            $"this is an area, not a route. Give its file with {ImportOptions.FenceFlag} or {ImportOptions.NoFlyFlag}, "
                + "or name it \"fence\" or \"no-fly\", to use it as one; "
                + "to survey it, plan the survey in a ground station"
        );

    /// <summary>Null if nothing says that it is a zone.</summary>
    public AreaReading? AsArea(Outline outline)
    {
        if (AsForbiddenPlace() is { } forbidden && !IsPlainFence)
            return forbidden;
        if (IsPlace && outline != Outline.Polygon)
            return null;
        if (Strongest.Word == ZoneWord.Unrestricted)
            return new AreaReading(AreaRole.Unrestricted, Strongest.Source);
        if (Strongest.SaysNoFly && !IsPlainFence)
            return new AreaReading(AreaRole.NoFly, Strongest.Source);

        var weakest = outline switch
        {
            Outline.Polygon => ZoneWord.FencePart,
            Outline.Circle => ZoneWord.SomeFence,
            _ => ZoneWord.Fence,
        };
        ZoneClue[] clues = [_byRole, ByProperty, _byName, ByGroup];
        var fence = Array.Find(clues, clue => clue.Word >= weakest && clue.Word <= ZoneWord.Fence);
        return fence.Word == ZoneWord.None ? null : new AreaReading(AreaRole.Fence, fence.Source);
    }

    /// <summary>Null unless the file forbids flying there, so that it must not be a target.</summary>
    public AreaReading? AsForbiddenPlace()
    {
        if (IsPlace && !IsTarget)
            return null;

        // A stated role outweighs the name, the folder and free text, so that a "no drones" sign can be inspected.
        var stated = ByProperty.IsFreeText ? default : ByProperty;
        var clue = IsPlace ? stated : Strongest;
        var isForbidden = clue.Word >= ZoneWord.Restricted || _byRole.SaysNoFly;
        return isForbidden ? new AreaReading(AreaRole.NoFly, clue.Source) : null;
    }

    /// <summary>A role of "fence" outweighs the name, and a name of just "fence" the folder.</summary>
    private bool IsPlainFence =>
        (!ByProperty.SaysNoFly || ByProperty.IsFreeText)
        && !_byRole.SaysNoFly
        && (_byRole.Word != ZoneWord.None || _byName.Word == ZoneWord.Fence);

    private static string PointRoleOf(string? role, string? name)
    {
        if (!string.IsNullOrWhiteSpace(role))
            return Fields.Shorten(role.Trim()).ToLowerInvariant();
        return "home".Equals(IdOf(name).Trim(), StringComparison.OrdinalIgnoreCase) ? "home" : "target";
    }
}
