using Replanner.Api;

namespace Replanner.Formats.Import.Zones;

/// <summary>What one thing in a file says of a shape.</summary>
/// <param name="Word">What it says.</param>
/// <param name="Source">The thing, as a note names it: "its name".</param>
internal readonly record struct ZoneClue(ZoneWord Word, string Source)
{
    // Without spaces or marks, in lower case. A shapefile cuts them to ten letters.
    private static readonly HashSet<string> KindKeys =
    [
        .. "type class category kind zone zonetype zoneclass areatype airspace airspacetype fencetype".Split(' '),
        .. "featuretype localtype typecode status layer folder group usage designation access sym".Split(' '),
    ];

    public bool SaysNoFly => Word is ZoneWord.Obstacle or ZoneWord.Restricted or ZoneWord.Prohibited;

    /// <summary>Whether it is from a description or the like, which a stated role outweighs.</summary>
    public bool IsFreeText { get; private init; }

    /// <summary>
    /// That of a file's name. The first file of a mission may be called after a zone in it, and still hold the route.
    /// </summary>
    public static ZoneClue OfFile(SourceFile file, MissionDraft draft) =>
        ZoneWords.ForbidsAll(file.Name)
            ? new ZoneClue(draft.HasPlaces ? ZoneWord.Prohibited : ZoneWord.Obstacle, "its file's name")
            : default;

    /// <summary>That of a folder, document or layer; null if its name leaves it to those around it.</summary>
    public static ZoneClue? OfGroup(string kind, string? name) =>
        ZoneWords.InGroupName(name) is { } word ? new ZoneClue(word, $"the {kind} {Fields.Quote(name!)}") : null;

    /// <summary>That of a property of a feature, or of a cell in a row.</summary>
    public static ZoneClue OfProperty(string name, string value)
    {
        var stated = WordOf(name, value.Trim());
        var word = stated ?? ZoneWords.InFreeText(value);
        return word == ZoneWord.None
            ? default
            : new ZoneClue(word, $"{Fields.Shorten(name)} {Fields.Quote(value)}") { IsFreeText = stated is null };
    }

    /// <summary>The one that counts for more; this one if they are equal.</summary>
    public ZoneClue Or(ZoneClue other) => other.Word > Word ? other : this;

    /// <summary>Null for free text.</summary>
    private static ZoneWord? WordOf(string name, string value)
    {
        var key = ZoneWords.KeyOf(name);
        var words = ZoneWords.WordsOf(value);
        var isYes = words is "true" or "yes" or "y" or "t" or "1";
        var isNo = words is "false" or "no" or "n" or "f" or "0";
        if (key == "inclusion" && isNo)
            return ZoneWord.Prohibited;
        if (isYes)
            return ZoneWords.In(name);

        var isRestriction = key is "restriction" or "restrictions" or "restrictio" or "restrict";
        if (!isRestriction && !KindKeys.Contains(key))
            return null;

        return words switch
        {
            "no restriction" when isRestriction || value == "NO_RESTRICTION" => ZoneWord.Unrestricted,
            "conditional" or "uspace" or "u space" => isRestriction ? ZoneWord.Restricted : ZoneWord.Obstacle,

            // The letters of prohibited and restricted airspace.
            "p" or "r" => ZoneWord.Obstacle,
            _ => ZoneWords.In(value),
        };
    }
}
