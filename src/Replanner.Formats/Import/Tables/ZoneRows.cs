using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>The rows of any table that are zones: circles by a radius, and polygons as WKT.</summary>
internal static partial class ZoneRows
{
    private const string NoFly = "no-fly";
    private const string Fence = "fence";

    // A cell that is longer than this is a description, and no label.
    private const int MaxLabelLength = 1000;

    /// <summary>The label of a row that says it is a zone; otherwise null. A role has the last word.</summary>
    public static Label? LabelOf(TableRow row)
    {
        var radius = row.Find(Meaning.Radius) ?? row.Find(Meaning.Diameter);
        if (row.Find(Meaning.Role) is { } role)
            return Say(row, role, KindIn(row.Peek(role), isSure: true));

        var hasSize = radius is not null && !IsZero(row.Peek(radius));
        foreach (var column in row.Columns.All(Meaning.Type).Concat(row.Columns.All(Meaning.Zone)))
        {
            // With no size, a "fence" among the types is a thing to inspect.
            if (KindIn(row.Peek(column), isSure: true) is { } kind && (hasSize || kind == NoFly))
                return Say(row, column, kind);
        }
        foreach (var column in row.Columns.All(Meaning.Name))
        {
            if (Say(row, column, KindIn(row.Peek(column), isSure: hasSize)) is { } label)
                return label;
        }
        return hasSize ? Say(row, radius!, KindIn(radius!.Heading.Replace("radius", " "), isSure: true)) : null;
    }

    /// <summary>Whether a place that is no zone has a name that suggests one.</summary>
    public static bool SoundsLikeHazard(string? name) => name is not null && Hazard().IsMatch(Fields.Shorten(name));

    /// <summary>A zone with no size cannot be kept out of, and must not be flown to.</summary>
    public static void Add(TableRow row, Label label, Shape shape, MissionDraft draft)
    {
        if (shape.IsArea)
        {
            draft.AddArea(row.Where, label, shape.Points);
            row.Note($"read as a polygon {Purpose(label, row)}, at all heights");
            return;
        }

        var metres = row.Quantity(Meaning.Radius) ?? row.Quantity(Meaning.Diameter) / 2 ?? 0;
        if (metres == 0 || shape.Points is not [GeoPoint centre])
        {
            draft.Count(row.Where);
            draft.RefuseUnlessAccepted(
                row.Where,
                $"a zone {Purpose(label, row)} that is neither a circle nor a polygon",
                "give it a radius, draw it as a polygon, or give it the role \"target\" if it is a place to visit"
            );
            return;
        }

        Require.Positive(metres, row.At(Meaning.Radius));
        draft.AddCircle(row.Where, label.IsExclusion(row.Where), centre, metres);
        row.Note($"read as a circle {Purpose(label, row)}, at all heights");
    }

    private static string Purpose(Label label, TableRow row) =>
        label.IsExclusion(row.Where) ? "to keep out of" : "to stay within";

    private static bool IsZero(string cell) => Numbers.TryParse(Notation.Split(cell).Number, out var size) && size == 0;

    private static Label? Say(TableRow row, Column column, string? kind)
    {
        if (kind is null)
            return null;
        row.Take(column);
        return new Label(kind, row.Text(Meaning.Name));
    }

    /// <summary>Only a size or a role makes sure that an "obstacle" or a "fence" is not a thing to inspect.</summary>
    private static string? KindIn(string text, bool isSure)
    {
        var words = text.AsSpan(0, Math.Min(text.Length, MaxLabelLength));
        if (Prohibition().IsMatch(words) || (isSure && Hazard().IsMatch(words)))
            return NoFly;
        return isSure && Enclosure().IsMatch(words) ? Fence : null;
    }

    [GeneratedRegex(
        @"(?<!\p{L})(no[\W_]?(fly|drone)|no[\W_]?go(?!\p{L})|nfz|keep[\W_]?out"
            + "|exclusion|prohibited|forbidden|restricted)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Prohibition();

    [GeneratedRegex(@"(?<!\p{L})(obstacle|obstruction|hazard|danger|avoid|exclude)", RegexOptions.IgnoreCase)]
    private static partial Regex Hazard();

    /// <summary>"Outer fence 2" is one, and "fence post" is not.</summary>
    [GeneratedRegex(
        @"(?<!\p{L})(geo[\W_]?fence|inclusion|keep[\W_]?in(?!\p{L})"
            + @"|fence(?>[\W_]*)(zone|area|circle|\p{L})?(?>\P{L}*)$)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Enclosure();
}
