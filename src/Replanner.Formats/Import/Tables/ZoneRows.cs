using Replanner.Api;
using Replanner.Formats.Import.Zones;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>The rows of any table that are zones: circles by a radius, and polygons as WKT.</summary>
internal static class ZoneRows
{
    private const string NoFly = "no-fly";
    private const string Fence = "fence";

    /// <summary>The label of a row that says it is a zone; otherwise null. A role has the last word.</summary>
    public static Label? LabelOf(TableRow row)
    {
        var radius = row.Find(Meaning.Radius) ?? row.Find(Meaning.Diameter);
        if (row.Find(Meaning.Role) is { } role)
            return Say(row, role, KindIn(row.Peek(role), isSure: true));

        var hasSize = HasSize(row);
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

    public static bool HasSize(TableRow row) =>
        (row.Find(Meaning.Radius) ?? row.Find(Meaning.Diameter)) is { } size && !IsZero(row.Peek(size));

    /// <summary>A zone with no size cannot be kept out of, and must not be flown to.</summary>
    public static void Add(TableRow row, Label label, Shape shape, MissionDraft draft)
    {
        if (shape.IsArea)
        {
            draft.AddArea(row.Where, label, shape.Points);
            return;
        }

        var metres = row.Quantity(Meaning.Radius) ?? row.Quantity(Meaning.Diameter) / 2 ?? 0;
        if (metres == 0 || shape.Points is not [GeoPoint centre])
        {
            draft.Count(row.Where);
            draft.RefuseUnlessAccepted(
                row.Where,
                $"a zone {Purpose(label, draft)} that is neither a circle nor a polygon",
                "give it a radius, draw it as a polygon, or give it the role \"target\" if it is a place to visit"
            );
            return;
        }

        Require.Positive(metres, row.At(Meaning.Radius));
        draft.AddCircle(row.Where, label, centre, metres);
    }

    private static string Purpose(Label label, MissionDraft draft) =>
        draft.ReadingOf(label, Outline.Circle)?.Role != Zones.AreaRole.Fence ? "to keep out of" : "to stay within";

    private static bool IsZero(string cell) => Numbers.TryParse(Notation.Split(cell).Number, out var size) && size == 0;

    private static Label? Say(TableRow row, Column column, string? kind)
    {
        if (kind is null)
            return null;
        row.Take(column);
        return new Label(kind, row.Text(Meaning.Name), $"its {Fields.Shorten(column.Heading)}");
    }

    /// <summary>Only a size or a role makes sure that an "obstacle" or a "fence" is not a thing to inspect.</summary>
    private static string? KindIn(string text, bool isSure) =>
        ZoneWords.In(text) switch
        {
            ZoneWord.Prohibited or ZoneWord.Restricted => NoFly,
            ZoneWord.Obstacle when isSure => NoFly,
            ZoneWord.Fence or ZoneWord.SomeFence when isSure => Fence,
            _ => null,
        };
}
