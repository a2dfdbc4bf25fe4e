using System.Text.RegularExpressions;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>Reads times and time windows as people write them.</summary>
internal static partial class TimeWindows
{
    private const double NeverClosesSeconds = 1e9;
    private const int MostTimeParts = 3;
    private const char EnDash = '\u2013';

    /// <summary>Spans like "0-600 1:00:00-1:30:00".</summary>
    public static IEnumerable<Window> Parse(string text, string where) =>
        Parse(text, where, time => Seconds(time, where));

    /// <summary>For a table, whose times may have units. In "5-10 min" the unit is that of both.</summary>
    public static IEnumerable<Window> Parse(string text, string where, Func<string, double> secondsOf)
    {
        var tidied = text.Replace(EnDash, '-').Replace(" -", "-").Replace("- ", "-");
        tidied = SpaceBeforeUnit().Replace(tidied, "");
        const int Most = Api.AssignmentReader.MostWindows;
        if (tidied.AsSpan().Count('-') > Most)
            throw new InvalidInputException(where, $"has more than {Most} windows");
        foreach (var span in tidied.Split([' ', ';', '|'], Most + 1, StringSplitOptions.RemoveEmptyEntries))
        {
            if (span.Split('-') is not [{ Length: > 0 } open, { Length: > 0 } close])
                throw new InvalidInputException(where, $"{Api.Fields.Quote(span)} is not a window like 600-1200");
            var sharedUnit = Unit().IsMatch(open) ? "" : Unit().Match(close).Value;
            yield return Between(secondsOf(open + sharedUnit), secondsOf(close), where);
        }
    }

    public static Window Between(double? open, double? close, string where)
    {
        if (open > close)
        {
            throw new InvalidInputException(
                where,
                FormattableString.Invariant($"the window closes at {close} s, before it opens at {open} s")
            );
        }
        return new Window { OpenSeconds = open ?? 0, CloseSeconds = close ?? NeverClosesSeconds };
    }

    /// <summary>
    /// A number of seconds, or hours, minutes and seconds. With one colon it could be either of two, so that is
    /// refused.
    /// </summary>
    public static double Seconds(string text, string where) =>
        text.Split(':', MostTimeParts + 1) switch
        {
            [_, _] => throw new InvalidInputException(
                where,
                $"{Api.Fields.Quote(text)} could be hours or minutes; write seconds, or h:mm:ss"
            ),
            [var hours, var minutes, var seconds] => 3600 * Numbers.Parse(hours, where)
                + 60 * Numbers.Parse(minutes, where)
                + Numbers.Parse(seconds, where),
            _ => Numbers.Parse(text, where),
        };

    [GeneratedRegex(@"(?<=[0-9]) (?=\p{L})")]
    private static partial Regex SpaceBeforeUnit();

    [GeneratedRegex(@"(?<=[0-9])\p{L}+$")]
    private static partial Regex Unit();
}
