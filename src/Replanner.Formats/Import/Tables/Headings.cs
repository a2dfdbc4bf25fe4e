using System.Text.RegularExpressions;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>
/// Takes a heading apart into a name and what goes with it: "GPS Latitude", "alt_agl_ft", "Easting (UTM 32N)". Any
/// other word makes it another heading, so "altitude error" is no altitude. In brackets, such a word is an unknown
/// unit.
/// </summary>
internal static partial class Headings
{
    private const int MaxLength = 100;

    // What each departure from the plainest heading adds to a column's rank.
    private const int UnitOrFrameRank = 1;
    private const int OtherNameRank = 2;
    private const int PrefixRank = 4;
    private const int UnknownUnitRank = 8;

    public static Column Read(int index, string heading, Vocabulary vocabulary)
    {
        if (heading.Length > MaxLength || !heading.Any(char.IsLetter))
            return new Column(index, heading);

        var key = CsvLine.Key(heading);
        if (vocabulary.Find(key) is ({ Measures: null } plain, var isUsual))
            return new Column(index, heading) { Term = plain, Rank = isUsual ? 0 : OtherNameRank };
        if (ReadUnitColumn(key, vocabulary) is { } unit)
            return new Column(index, heading) { Term = unit };

        var parts = Split(index, heading);
        var whole = Match(parts, vocabulary);

        // "GPS" and "point" are a position by themselves, but not in "GPS Latitude" and "POINT_X".
        if (whole is null || whole.Term!.Measures is null)
            return MatchWithoutPrefix(parts, vocabulary) ?? whole ?? new Column(index, heading);
        return whole;
    }

    /// <summary>"altitude_unit" holds the unit of the altitude.</summary>
    private static Term? ReadUnitColumn(string key, Vocabulary vocabulary)
    {
        var ending = UnitEnding().Match(key);
        return ending.Success && vocabulary.Find(key.AsSpan(0, ending.Index)) is ({ Measures: not null } measured, _)
            ? new Term(Meaning.UnitOf(measured.Meaning), key)
            : null;
    }

    private static Parts Split(int index, string heading)
    {
        if (!heading.AsSpan().ContainsAny("([{") && !heading.Any(char.IsAsciiDigit))
            return new Parts(index, heading, CsvLine.Key(heading), Bracketed: "", Zone: null);

        var zone = Zone().Match(heading);
        var text = zone.Success ? heading.Remove(zone.Index, zone.Length) : heading;
        var bracketed = string.Join(' ', Brackets().Matches(text).Select(match => match.Groups[1].Value)).Trim();
        var key = CsvLine.Key(Brackets().Replace(text, ""));
        return new Parts(index, heading, key, bracketed, zone.Success ? zone.Groups["zone"].Value : null);
    }

    private static Column? MatchWithoutPrefix(Parts parts, Vocabulary vocabulary)
    {
        while (Prefix().Match(parts.Key) is { Success: true } prefix)
        {
            parts = parts with { Key = parts.Key[prefix.Length..], Rank = PrefixRank };
            if (Match(parts, vocabulary) is { } column)
                return column;
        }
        return null;
    }

    private static Column? Match(Parts parts, Vocabulary vocabulary)
    {
        if (MatchHeight(parts, vocabulary) is { } height)
            return height;
        foreach (var (term, rank, ending) in NamesAtStart(parts.Key, vocabulary))
        {
            var ranked = parts with { Rank = parts.Rank + rank };
            var column = term.Measures switch
            {
                null => MatchPosition(ranked, term, ending),
                _ when term.Measures == Dimension.Coordinate => MatchCoordinate(ranked, term, ending),
                _ => MatchQuantity(ranked, term, ending, AltitudeFrame.Unspecified),
            };
            if (column is not null)
                return column;
        }
        return null;
    }

    /// <summary>The longest first, each with what follows it.</summary>
    private static IEnumerable<(Term Term, int Rank, string Ending)> NamesAtStart(string key, Vocabulary vocabulary)
    {
        for (var length = Math.Min(key.Length, vocabulary.LongestName); length > 0; length--)
        {
            if (vocabulary.Find(key.AsSpan(0, length)) is var (term, isUsual))
                yield return (term, isUsual ? 0 : OtherNameRank, key[length..]);
        }
    }

    /// <summary>A heading that says what its heights are measured from.</summary>
    private static Column? MatchHeight(Parts parts, Vocabulary vocabulary)
    {
        var (key, outer) = HeightDatums.Take(parts.Key);
        var (bracketed, inner) = HeightDatums.Take(CsvLine.Key(parts.Bracketed));
        if ((outer ?? inner) is not { } frame || vocabulary.Find(Meaning.Altitude) is not var (altitude, _))
            return null;

        // "AGL" and "m a.s.l." are headings by themselves.
        var elevation = vocabulary.Find(Meaning.Elevation)!.Value.Term;
        var isBare = key.Length == 0 || Dimension.Length.SizeOf(key) is not null;
        if (isBare && frame is AltitudeFrame.Terrain or AltitudeFrame.SeaLevel && outer is not null)
            key = Meaning.Elevation + key;

        foreach (var (term, rank, ending) in NamesAtStart(key, vocabulary))
        {
            if (term != altitude && term != elevation)
                continue;

            // The ground is not above itself or above home, and the ellipsoid is no frame to fly in.
            var isFlown = frame is AltitudeFrame.Terrain or AltitudeFrame.Home || term == altitude;
            var meant = isFlown && frame != AltitudeFrame.Unspecified ? altitude : elevation;
            var rest = parts with
            {
                Bracketed = inner is null ? parts.Bracketed : bracketed,
                Rank = parts.Rank + rank + UnitOrFrameRank,
            };
            return MatchQuantity(rest, meant, ending, frame);
        }
        return null;
    }

    private static Column? MatchQuantity(Parts parts, Term term, string ending, AltitudeFrame frame)
    {
        var dimension = term.Measures!;
        ending = WithoutIn(ending);
        if (ending.Length > 0 && dimension.SizeOf(ending) is null)
            return null;

        var bracketed = WithoutIn(parts.Bracketed);
        var unit = ending.Length > 0 ? ending : bracketed;
        var hasUnit = unit.Length > 0 && dimension != Dimension.Money;
        var unitRank = dimension.SizeOf(unit) is null ? UnknownUnitRank : UnitOrFrameRank;
        return new Column(parts.Index, parts.Heading)
        {
            Term = term,
            Rank = parts.Rank + (hasUnit ? unitRank : 0),
            Unit = hasUnit ? unit : null,
            Frame = frame,
        };
    }

    /// <summary>"Coordinates (WGS 84)", "Position (lon, lat)" or "UTM (32N)".</summary>
    private static Column? MatchPosition(Parts parts, Term term, string ending)
    {
        var isPosition = term.Meaning is Meaning.Position or Meaning.ReversedPosition;
        var words = ending + CsvLine.Key(parts.Bracketed);
        if (!isPosition || !CoordinateWords().IsMatch(words))
            return null;
        return new Column(parts.Index, parts.Heading)
        {
            Term = LongitudeFirst().IsMatch(words) ? term with { Meaning = Meaning.ReversedPosition } : term,
            Rank = parts.Rank + UnitOrFrameRank,
            Zone = parts.Zone,
        };
    }

    private static Column? MatchCoordinate(Parts parts, Term term, string ending)
    {
        // "Lat S" is south, and "lats" a plural.
        var outer = CoordinateWords().Match(ending == "s" && Plural().IsMatch(parts.Heading) ? "" : ending);
        if (!outer.Success)
            return null;

        var inner = CoordinateWords().Match(CsvLine.Key(parts.Bracketed));
        var unit = outer.Groups["unit"].Value + inner.Groups["unit"].Value;
        var sides = outer.Groups["side"].Captures.Concat(inner.Groups["side"].Captures).ToList();
        var isPlain = ending.Length + parts.Bracketed.Length == 0;
        var rank = inner.Success ? UnitOrFrameRank : UnknownUnitRank;
        var knownUnit = unit.Length > 0 ? unit : null;

        // One place is often given twice, as in "Lat (DD)" and "Lat (DMS)".
        return new Column(parts.Index, parts.Heading)
        {
            Term = isPlain ? term : term with { MayRepeat = true },
            Rank = parts.Rank + (isPlain ? 0 : rank),
            Unit = inner.Success ? knownUnit : parts.Bracketed,
            Hemisphere = sides is [var side] ? char.ToUpperInvariant(side.Value[0]) : null,
            Zone = parts.Zone,
        };
    }

    /// <summary>"Height in feet".</summary>
    private static string WithoutIn(string unit) =>
        unit is ['i', 'n', _, ..] && !unit.StartsWith("inch", StringComparison.Ordinal) ? unit[2..].Trim() : unit;

    [GeneratedRegex(@"[(\[{]([^)\]}]*)[)\]}]?")]
    private static partial Regex Brackets();

    [GeneratedRegex("(units?|uom)$")]
    private static partial Regex UnitEnding();

    [GeneratedRegex("[a-z]s|[A-Z]S")]
    private static partial Regex Plural();

    [GeneratedRegex("^(lon|lng|xy)")]
    private static partial Regex LongitudeFirst();

    [GeneratedRegex(
        "^(gps|gnss|decimal|dec|dd|wgs84|utm|coord(inates?)?|point|position|pos|location|geo(metry)?|"
            + "waypoint|wp|site|target|flight|centroid|cent(er|re))"
    )]
    private static partial Regex Prefix();

    [GeneratedRegex(
        @"(?:(?:utm|zone)[\s_-]*)+(?<zone>\d\d?(?:\s?(?:north|south|[a-z])(?![a-z]))?)(?!\d)"
            + @"|(?<zone>epsg[\s:_]*\d{4,5}|(?<!\d)32[67]\d\d(?!\d))"
            + @"|(?<=[(\[_ ])(?<zone>\d\d?\s?[a-z])(?=$|[)\]])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Zone();

    /// <summary>The datums named here are within two metres or so of WGS 84.</summary>
    [GeneratedRegex(
        "^(?>decimal|dec|deg(?:rees?)?(?:min(?:utes)?(?:sec(?:onds)?)?)?|d+m*s*|wgs(?:19)?84|etrs89|nad83|"
            + "gda94|gda2020|gps|utm|coord(?:inates?)?|lat(?:itude)?|lon(?:g(?:itude)?)?|lng|in(?=.)|x|y|"
            + "(?<unit>rad(?:ians)?|met(?:er|re)s?|km|m|feet|ft)|(?<side>north|south|east|west|[nsew]))*$"
    )]
    private static partial Regex CoordinateWords();

    /// <param name="Index">The column's.</param>
    /// <param name="Heading">All of it.</param>
    /// <param name="Key">What is outside brackets, as <see cref="CsvLine.Key"/> gives it.</param>
    /// <param name="Bracketed">What is inside them, as it was written.</param>
    /// <param name="Zone">What is in neither of those, as it names a zone.</param>
    private sealed record Parts(int Index, string Heading, string Key, string Bracketed, string? Zone)
    {
        public int Rank { get; init; }
    }
}
