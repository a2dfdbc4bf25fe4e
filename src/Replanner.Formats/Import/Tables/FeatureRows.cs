using System.Text.Json;
using Replanner.Formats.Json;

namespace Replanner.Formats.Import.Tables;

/// <summary>GeoJSON points as the rows of a table, whose columns are their properties.</summary>
internal static class FeatureRows
{
    // The columns for what a feature holds outside its properties. Its id gives way to a name among them.
    private const string Latitude = "latitude";
    private const string Longitude = "longitude";
    private const string Id = "feature id";

    public static (List<TableRow> Rows, TableNotes Notes) Read(
        SourceFile file,
        IEnumerable<JsonValue> features,
        Vocabulary vocabulary
    )
    {
        var all = features.Select(feature => (feature.Where, Cells: CellsOf(feature))).ToList();
        string[] headings = [Latitude, Longitude, .. all.SelectMany(feature => feature.Cells.Keys), Id];
        var columns = new Columns(headings.Distinct(), vocabulary);
        var notes = new TableNotes(file, columns);
        var filled = all.SelectMany(feature => feature.Cells.Keys).Where(heading => heading != Id).ToHashSet();
        for (var i = 0; i < columns.Count; i++)
            columns[i].HasValues = filled.Contains(columns[i].Heading);

        // JSON has decimal points, and its other numbers say nothing of a comma in a string.
        var notation = new Notation(rows: [], separator: ',');
        var rows = new List<TableRow>();
        foreach (var (where, cells) in all)
        {
            // The text is taken now, as the rows outlive the document.
            var texts = columns
                .Known.Where(column => cells.ContainsKey(column.Heading))
                .ToDictionary(column => column, column => TextOf(cells[column.Heading])?.Trim());
            rows.Add(new TableRow(where, notes, notation, column => texts.GetValueOrDefault(column)));
        }
        return (rows, notes);
    }

    private static Dictionary<string, JsonValue> CellsOf(JsonValue feature)
    {
        var cells = new Dictionary<string, JsonValue>();
        if (feature["properties"] is { Element.ValueKind: JsonValueKind.Object } properties)
        {
            foreach (var property in properties.Element.EnumerateObject())
            {
                if (property.Value.ValueKind != JsonValueKind.Null)
                    cells.TryAdd(property.Name, properties.Member(property.Name, property.Value));
            }
        }
        if (feature.Has("id"))
            cells.TryAdd(Id, feature["id"]);
        if (feature.Has("geometry"))
        {
            var geometry = feature["geometry"];
            var isPoint = geometry["type"].Text?.ToLowerInvariant() == "point";
            if (!isPoint || geometry["coordinates"].First(2) is not [var longitude, var latitude])
                throw geometry.Fault("must be a point");
            cells[Longitude] = longitude;
            cells[Latitude] = latitude;
        }
        return cells;
    }

    /// <summary>Nested lists become windows: [[0, 600], [900, 1200]] is "0-600 900-1200".</summary>
    private static string? TextOf(JsonValue value, char between = ' ') =>
        value.Element.ValueKind switch
        {
            JsonValueKind.Array => string.Join(between, value.Items.Select(part => TextOf(part, '-'))),
            JsonValueKind.String => value.Text,
            JsonValueKind.Null => null,
            _ => value.Element.GetRawText(),
        };
}
