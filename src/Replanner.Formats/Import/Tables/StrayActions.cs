using System.Text.RegularExpressions;
using Replanner.Api;

namespace Replanner.Formats.Import.Tables;

/// <summary>Watches a column of actions in a table that is no mission of a ground station that we know.</summary>
internal static partial class StrayActions
{
    private const string Advice = "plan it in a ground station and import that file";

    /// <summary>Refuses an action that is more than a remark. False if its row is then not a place to fly to.</summary>
    public static bool AllowPlace(TableRow row, MissionDraft draft)
    {
        foreach (var column in row.Columns.All(Meaning.Action))
        {
            // Under "wp" stand numbers or names.
            var heading = CsvLine.Key(column.Heading);
            var text = Fields.Shorten(row.Peek(column));
            if (heading == "wp")
                continue;

            var isOtherCommand =
                heading == "command" && Numbers.TryParse(text, out var code) && code != MavCommand.Waypoint;
            if (isOtherCommand || GroundContact().IsMatch(text))
            {
                draft.Count(row.Where);
                draft.RefuseUnlessAccepted(row.Where, $"the row with the {heading} {Fields.Quote(text)}", Advice);
                return false;
            }
            if (Payload().IsMatch(text))
                draft.RefuseUnlessAccepted(row.Where, $"the {heading} {Fields.Quote(text)}", Advice);
        }
        return true;
    }

    [GeneratedRegex(@"^(mav_cmd_)?(nav_)?(vtol_)?(land|take[ -]?off|return)(\b|_)", RegexOptions.IgnoreCase)]
    private static partial Regex GroundContact();

    [GeneratedRegex(@"(?<!\p{L})(drop|release|deliver|spray|servo|relay|gripper|winch)", RegexOptions.IgnoreCase)]
    private static partial Regex Payload();
}
