using System.Text;
using System.Text.RegularExpressions;

namespace Replanner.Formats.Import.Zones;

/// <summary>What some words say of a shape. The later a member, the more it counts.</summary>
internal enum ZoneWord
{
    None,

    /// <summary>"Fence post", "fence line": a thing on the ground, unless it is drawn as a polygon.</summary>
    FencePart,

    /// <summary>"North fence": to stay in if it is an area, and to fly along if it is a line.</summary>
    SomeFence,

    /// <summary>"Fence", "geofence", "inclusion".</summary>
    Fence,

    /// <summary>"Obstacle", "hazard": to stay out of if it has an extent. A mere point may be one to inspect.</summary>
    Obstacle,

    /// <summary>A geozone that only informs.</summary>
    Unrestricted,

    /// <summary>"Restricted", "no entry": never a target.</summary>
    Restricted,

    /// <summary>"No-fly", "prohibited": the same, and plain enough to count in any property.</summary>
    Prohibited,
}

/// <summary>The words by which files say what a zone is. They are matched whole, so "defence" is no fence.</summary>
internal static partial class ZoneWords
{
    private const int LongestText = 1000;
    private const int LongestMarkup = 20_000;

    private const string ProhibitedWords =
        @"\w*nofly|no (fly(?! ?(over|by|er))|flights?\b|drones?\b|ua[sv]\b|go\b)|no(flight|drone|go)(s|zone|area)?\b"
        + @"|no over ?flights?\b|(drones?|flights?|flying|uas|uavs?) (are |is )?(ban(ned)?|not (allowed|permitted))\b"
        + @"|(do not|don t|dont) (fly|enter|overfly)|nfzs?\b|prohibi|forbidden|keep ?out|stay out|\w*exclusion"
        + @"|\w*flugverbot|sperr(gebiet|zone)|interdit|vietat[ao]|proibid[ao]|verbo[dt]en";

    public static ZoneWord In(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return ZoneWord.None;
        var words = WordsOf(text);
        if (!AnyWord().IsMatch(words))
            return ZoneWord.None;

        words = Denied().Replace(words, "");
        if (Prohibited().Match(words) is { Success: true } prohibited)
            return IsOnlyNear(words, prohibited) ? ZoneWord.Obstacle : ZoneWord.Prohibited;
        if (Restricted().Match(words) is { Success: true } restricted)
            return IsOnlyNear(words, restricted) ? ZoneWord.Obstacle : ZoneWord.Restricted;
        if (PlainFence().IsMatch(words))
            return ZoneWord.Fence;
        if (FencePart().IsMatch(words))
            return ZoneWord.FencePart;
        if (SomeFence().IsMatch(words))
            return ZoneWord.SomeFence;
        return Obstacle().IsMatch(words) ? ZoneWord.Obstacle : ZoneWord.None;
    }

    /// <summary>Free text may forbid a place, or only mention a zone, as "Keep off the no-fly zone" does.</summary>
    public static ZoneWord InFreeText(string text)
    {
        var beginning = text[..Math.Min(text.Length, LongestMarkup)];
        var plain = beginning.Contains('<') ? Tag().Replace(beginning, " ") : beginning;
        return In(plain) == ZoneWord.Prohibited ? ZoneWord.Prohibited : ZoneWord.None;
    }

    /// <summary>Whether a file's name says that all in it is forbidden.</summary>
    public static bool ForbidsAll(string path)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        return In(name) == ZoneWord.Prohibited && !Route().IsMatch(WordsOf(name));
    }

    /// <summary>
    /// What the name of a folder or layer says of all that is in it; null if that is left to those around it.
    /// </summary>
    public static ZoneWord? InGroupName(string? name)
    {
        var words = WordsOf(name ?? "");
        if (OnlyRoute().IsMatch(words))
            return ZoneWord.None;

        // "Route and no-fly zones" holds both.
        var isMixed = Route().IsMatch(words) && Joining().IsMatch(words);
        return In(name) is not ZoneWord.None and var word && !isMixed ? word : null;
    }

    /// <summary>A property's name in lower case, without its spaces and marks.</summary>
    public static string KeyOf(string name) => WordsOf(name).Replace(" ", "");

    /// <summary>In lower case, with one space between words, also where only a capital or a digit parts them.</summary>
    public static string WordsOf(string text)
    {
        var words = new StringBuilder();
        var previous = ' ';
        foreach (var letter in text.AsSpan(0, Math.Min(text.Length, LongestText)))
        {
            if (char.IsLetterOrDigit(letter) || letter is '&' or '+')
            {
                var continuesWord = char.IsDigit(letter)
                    ? char.IsDigit(previous)
                    : char.IsLetter(previous)
                        && char.IsLetter(letter)
                        && !(char.IsLower(previous) && char.IsUpper(letter));
                if (!continuesWord && words.Length > 0)
                    words.Append(' ');
                words.Append(char.ToLowerInvariant(letter));
            }
            previous = letter;
        }
        return words.ToString();
    }

    /// <summary>A "mast near the no-fly zone" is not in it.</summary>
    private static bool IsOnlyNear(string words, Match match) => Near().IsMatch(words.AsSpan(0, match.Index));

    [GeneratedRegex($@"\b({ProhibitedWords})")]
    private static partial Regex Prohibited();

    [GeneratedRegex(
        @"\b(restricted|flight restrictions?|frz|tfr|no entry|off limits|exclude[d]?|req authori[sz]ation)\b"
    )]
    private static partial Regex Restricted();

    [GeneratedRegex(@"\b(obstacles?|obstructions?|hazards?|danger|avoid|avoidance|restrictions?|geo ?zones?|ctr)\b")]
    private static partial Regex Obstacle();

    [GeneratedRegex(
        @"geo ?fence|inclusion|\b(keep ?in|stay in)\b|^((the|my|flight) )?fences?( (\d+|area|zone|polygon|km[lz]))*$"
    )]
    private static partial Regex PlainFence();

    [GeneratedRegex(@"\bfence ?(post|pole|line|gate|corner|panel|repair|inspection|check|patrol|damage)|\bfenced\b")]
    private static partial Regex FencePart();

    [GeneratedRegex(@"(?<!\b(de|of))fence")]
    private static partial Regex SomeFence();

    // Most names hold none of these, and one search settles them.
    [GeneratedRegex(
        $@"\b({ProhibitedWords})|restrict|frz|tfr|no entry|off limits|exclude|authori|obst|hazard|danger|avoid|geo|ctr"
            + "|fence|inclusion|keep ?in|stay in"
    )]
    private static partial Regex AnyWord();

    [GeneratedRegex(@"\b(not|non|no|un|no longer) (restrict|prohibit|forbidden|obstacle|hazard|danger)\w*")]
    private static partial Regex Denied();

    [GeneratedRegex(
        @"\b(near|beside|outside|behind|along|a?round|past|keep off|mind|beware of|avoid(s|ing)?"
            + "|(next|close) to|away from|(north|south|east|west|clear|outside|out|edge) of) (the |a )?$"
    )]
    private static partial Regex Near();

    [GeneratedRegex(@"\b(route|mission|waypoint|target|survey|plan|track|path|point|site)s?\b")]
    private static partial Regex Route();

    [GeneratedRegex("<[^<>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"^(route|waypoint|target)s?$")]
    private static partial Regex OnlyRoute();

    [GeneratedRegex(@"\b(and|with|without|plus|around|round|avoiding|including)\b|[&+]")]
    private static partial Regex Joining();
}
