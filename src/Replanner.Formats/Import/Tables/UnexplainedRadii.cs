using System.Text.RegularExpressions;

namespace Replanner.Formats.Import.Tables;

/// <summary>
/// Judges the radii of targets that have no role. A radius may say how near to fly, or how far to keep away, and only
/// the table as a whole hints which.
/// </summary>
internal sealed partial class UnexplainedRadii
{
    // Above the acceptance radius that a small plane is usually given.
    private const double MaxAcceptanceMetres = 50;

    private TableRow? _first;
    private double _largestMetres;
    private bool _isAnyMissing;
    private bool _looksLikeRoute;

    public void AddHome() => _looksLikeRoute = true;

    public void AddTarget(TableRow row)
    {
        if (row.Find(Meaning.Role) is not null)
            return;
        if (row.Find(Meaning.Radius) is not { } column)
        {
            _isAnyMissing = true;
            return;
        }

        var metres = row.Quantity(column, row.Peek(column));
        _isAnyMissing |= metres <= 0;
        if (metres <= 0)
            return;
        _first ??= row;
        _largestMetres = Math.Max(_largestMetres, metres);
        _looksLikeRoute |= IsFlown(row);
    }

    public void Judge(MissionDraft draft)
    {
        if (_first is not { } row)
            return;

        var column = row.Find(Meaning.Radius)!;
        column.IsUsed = true;
        if (_looksLikeRoute && !_isAnyMissing && _largestMetres <= MaxAcceptanceMetres)
        {
            row.Notes.Add(
                $"every target has a small {column.Name}, so that is taken for an acceptance radius and not carried "
                    + "over; the rows are flown to. For a circle to keep out of, give its row the role \"no-fly\""
            );
            return;
        }

        draft.RefuseUnlessAccepted(
            row.Where,
            "the radius of a row that does not say what it is",
            "add a column \"role\" with \"no-fly\" or \"fence\" for a circle, and \"target\" for a place to fly to"
        );
        row.Notes.Add($"rows with a {column.Name} and no role are targets, and are flown to");
    }

    /// <summary>An obstacle has a height too, so only an altitude counts.</summary>
    private static bool IsFlown(TableRow row) =>
        row.Find(Meaning.Altitude)?.Heading.Contains("alt", StringComparison.OrdinalIgnoreCase) == true
        || row.Find(Meaning.Hold) is not null
        || row.Find(Meaning.Speed) is not null
        || WaypointName().IsMatch(row.Text(Meaning.Name) ?? "");

    [GeneratedRegex(@"^(wpt?|waypoint)\P{L}*$", RegexOptions.IgnoreCase)]
    private static partial Regex WaypointName();
}
