using System.Text.RegularExpressions;

namespace Replanner.Formats.Import.Tables;

/// <summary>A latitude or longitude as it was written: in degrees, or with minutes and seconds.</summary>
/// <param name="Degrees">Negative if it has a minus sign, whatever its hemisphere.</param>
/// <param name="Hemisphere">N, S, E or W, if it has one.</param>
/// <param name="PartCount">1 for degrees alone, 2 with minutes, 3 with seconds.</param>
/// <param name="WholeDigits">How many digits stand before the first number's decimal mark.</param>
internal readonly partial record struct Angle(double Degrees, char? Hemisphere, int PartCount, int WholeDigits)
{
    /// <summary>Of the text of an angle, or of a pair of them.</summary>
    public const int MaxLength = 100;

    private const double Sixty = 60;

    /// <summary>Null if the text is no angle, or has 60 minutes or seconds or more.</summary>
    public static Angle? Parse(string text)
    {
        if (Numbers.TryParse(text, out var plain))
            return double.IsFinite(plain) ? new Angle(plain, null, 1, CountWholeDigits(text)) : null;
        if (text.Length > MaxLength || Pattern().Match(text) is not { Success: true } match)
            return null;

        var sides = match.Groups["side"].Captures;
        var parts = match.Groups["part"].Captures;
        if (sides.Count > 1 || Sum(parts) is not { } degrees)
            return null;

        // In "33D30M00S" the S could be seconds or south.
        if (sides is [{ Value: "S" }] && text.EndsWith('S') && match.Groups["letter"].Value == "M" && parts.Count == 3)
        {
            if (char.IsAsciiDigit(text[^2]))
                return null;
        }
        return new Angle(
            match.Groups["minus"].Success ? -degrees : degrees,
            sides is [var side] ? char.ToUpperInvariant(side.Value[0]) : null,
            parts.Count,
            CountWholeDigits(parts[0].Value)
        );
    }

    /// <summary>N, S, E or W, for a cell that holds only that letter or its word.</summary>
    public static char? HemisphereOf(string text) =>
        CsvLine.Key(text) switch
        {
            "n" or "north" or "northern" => 'N',
            "s" or "south" or "southern" => 'S',
            "e" or "east" or "eastern" => 'E',
            "w" or "west" or "western" => 'W',
            _ => null,
        };

    /// <summary>
    /// Reads "4612.06" and "461203.6", as NMEA and aviation write them. Null if it is not of that form.
    /// </summary>
    /// <param name="degreeDigits">2 for a latitude, and 3 for a longitude.</param>
    public double? Unpack(int degreeDigits)
    {
        const double Pair = 100;
        var hasSeconds = WholeDigits == degreeDigits + 4;
        if (PartCount > 1 || Degrees < 0 || !(hasSeconds || WholeDigits == degreeDigits + 2))
            return null;

        var seconds = hasSeconds ? Degrees % Pair : 0;
        var rest = hasSeconds ? Math.Floor(Degrees / Pair) : Degrees;
        var minutes = rest % Pair;
        if (minutes >= Sixty || seconds >= Sixty)
            return null;
        return Rounded(Math.Floor(rest / Pair) + (minutes + seconds / Sixty) / Sixty);
    }

    /// <summary>To a tenth of a millimetre, so that 46°12' is 46.2.</summary>
    public static double Rounded(double degrees) => Math.Round(degrees, 9);

    private static int CountWholeDigits(ReadOnlySpan<char> number) =>
        number.IndexOfAnyExceptInRange('0', '9') is var end and >= 0 ? end : number.Length;

    /// <summary>Only the last part may have decimals. Rounded seconds may be a full 60.</summary>
    private static double? Sum(CaptureCollection parts)
    {
        var degrees = 0.0;
        for (var i = 0; i < parts.Count; i++)
        {
            var isLast = i == parts.Count - 1;
            if (!Numbers.TryParse(parts[i].ValueSpan, out var part) || (!isLast && !double.IsInteger(part)))
                return null;
            if (i > 0 && (part > Sixty || (part == Sixty && !isLast)))
                return null;
            degrees += part / Math.Pow(Sixty, i);
        }
        return parts.Count == 1 ? degrees : Rounded(degrees);
    }

    /// <summary>
    /// A small s means seconds only after minutes that were marked with a letter, and otherwise south.
    /// </summary>
    [GeneratedRegex(
        """
            ^(?<side>north|south|east|west|[nsew])? \s* (\+|(?<minus>[-\u2212\u2013]))? \s*
            (?<part>(?>[0-9]+([.,][0-9]+)?)) (?>\s*([°º˚*]|deg(rees?)?|d)?\s*)
            (
              [-:]? (?<part>(?>[0-9]+([.,][0-9]+)?)) (?>\s*(['′’‘´`]|(?<letter>min|m))?\s*)
              (
                [-:]? (?<part>(?>[0-9]+([.,][0-9]+)?))
                (?>\s*(["″”“]|['′’´]{2}|sec|(?(letter)((?-i:s)(?!outh)|s(?=\s*[nsew]))|(?!)))?\s*)
              )?
            )?
            (?<side>north|south|east|west|[nsew])?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}
