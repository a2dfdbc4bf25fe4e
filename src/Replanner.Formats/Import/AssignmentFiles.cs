using System.Text.Json;
using Replanner.Formats.Json;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// Sites, bases and vehicles from tables and GeoJSON points, in one file or several. A row that has no role is a vehicle if it has a range,
/// a base if some vehicle names it, and otherwise a site.
/// </summary>
internal sealed class AssignmentFiles(List<string> notes)
{
    private static readonly Dictionary<string, string> Columns = Sheet.Meanings(
        ("latitude", "latitude lat latitudedeg"),
        ("longitude", "longitude lon lng long longitudedeg"),
        ("name", "name id label"),
        ("role", "role"),
        ("dwell", "dwell dwells dwellseconds"),
        ("windows", "windows window"),
        ("open", "open opens openseconds"),
        ("close", "close closes closeseconds"),
        ("base", "base"),
        ("range", "rangekm"),
        ("speed", "speedmps speedms"),
        ("fixed cost", "fixedcost"),
        ("cost per km", "costperkm")
    );

    private readonly List<(string Where, Func<string, string?> Cell)> _rows = [];

    /// <summary>False for a JSON file that is no GeoJSON.</summary>
    public bool Add(SourceFile file)
    {
        if (!JsonValue.Recognises(file))
        {
            var sheet = Sheet.Read(file, Columns, header =>
                header.Contains("name") && (header.Contains("latitude") || header.Contains("base"))
            )
                ?? throw file.Fault(
                    "needs a header row with id, and with latitude and longitude or with base and range_km"
                );
            _rows.AddRange(sheet.Rows);
            Note(file, sheet.Header);
            return true;
        }

        using var document = JsonValue.Parse(file);
        var root = new JsonValue(document.RootElement, file);
        if (!GeoJsonReader.Recognises(root))
            return false;
        var features = GeoJsonReader
            .Features(root)
            .Select(feature => (feature.Where, Cells: CellsOf(feature)))
            .ToList();
        _rows.AddRange(
            features.Select(feature =>
                (feature.Where, (Func<string, string?>)(name => feature.Cells.GetValueOrDefault(name)))
            )
        );
        Note(file, features.SelectMany(feature => feature.Cells.Keys));
        return true;
    }

    public Assignment Assemble()
    {
        var (assignment, named) = (new Assignment(), _rows.Select(row => row.Cell("base")).ToHashSet());
        foreach (var (where, cell) in _rows)
        {
            double? Number(string name) => Numbers.Optional(cell(name), $"{where}: {name}");
            GeoPoint Place() =>
                Drawing.Point(
                    where,
                    Numbers.Parse(cell("latitude"), $"{where}: latitude"),
                    Numbers.Parse(cell("longitude"), $"{where}: longitude")
                );
            var id = Api.Fields.Id(cell("name") ?? "", $"{where}: id");
            switch (
                cell("role") is { Length: > 0 } role ? role.ToLowerInvariant()
                : Number("range") is not null ? "vehicle"
                : named.Contains(id) ? "base"
                : "site"
            )
            {
                case "base":
                    assignment.Bases.Add(new Base { Id = id, Geo = Place() });
                    break;
                case "site":
                    assignment.Sites.Add(
                        new Site
                        {
                            Id = id,
                            Geo = Place(),
                            DwellSeconds = Seconds(cell("dwell"), $"{where}: dwell") ?? 0,
                            Windows = { Windows(where, cell) },
                        }
                    );
                    break;
                case "vehicle":
                    var range = Number("range")
                        ?? throw new InvalidInputException(where, "a vehicle needs its range_km");
                    assignment.Vehicles.Add(
                        new AssignmentVehicle
                        {
                            Id = id,
                            Base = cell("base") ?? "",
                            RangeKm = range,
                            SpeedMps = Number("speed") ?? 10,
                            FixedCost = Number("fixed cost") ?? 0,
                            CostPerKm = Number("cost per km") ?? 1,
                        }
                    );
                    break;
                case var other:
                    throw new InvalidInputException(
                        where,
                        $"the role {Api.Fields.Quote(other)} is not one of site, base and vehicle"
                    );
            }
        }
        return assignment;
    }

    /// <summary>Spans like "0-600 1:00:00-1:30:00".</summary>
    public static IEnumerable<Window> Windows(string text, string where) =>
        text.Replace('\u2013', '-')
            .Replace(" -", "-")
            .Replace("- ", "-")
            .Split([' ', ';', '|'], StringSplitOptions.RemoveEmptyEntries)
            .Select(span =>
                span.Split('-') is [{ Length: > 0 } open, { Length: > 0 } close]
                    ? Between(Seconds(open, where), Seconds(close, where), where)
                    : throw new InvalidInputException(where, $"{Api.Fields.Quote(span)} is not a window like 600-1200")
            );

    private static IEnumerable<Window> Windows(string where, Func<string, string?> cell) =>
        (Seconds(cell("open"), $"{where}: open"), Seconds(cell("close"), $"{where}: close")) switch
        {
            (null, null) => Windows(cell("windows") ?? "", $"{where}: windows"),
            var (open, close) => Windows(cell("windows") ?? "", $"{where}: windows")
                .Append(Between(open, close, $"{where}: close")),
        };

    private static Window Between(double? open, double? close, string where) =>
        open > close
            ? throw new InvalidInputException(
                where,
                FormattableString.Invariant($"the window closes at {close} s, before it opens at {open} s")
            )
            : new Window { OpenSeconds = open ?? 0, CloseSeconds = close ?? 1e9 };

    /// <summary>A number of seconds, or hours, minutes and seconds. With one colon it could be either of two, so that is refused.</summary>
    private static double? Seconds(string? text, string where) =>
        text?.Split(':') switch
        {
            [_, _] => throw new InvalidInputException(
                where,
                $"{Api.Fields.Quote(text)} could be hours or minutes; write seconds, or h:mm:ss"
            ),
            [var hours, var minutes, var seconds] => 3600 * Numbers.Parse(hours, where)
                + 60 * Numbers.Parse(minutes, where)
                + Numbers.Parse(seconds, where),
            _ => Numbers.Optional(text, where),
        };

    private static Dictionary<string, string?> CellsOf(JsonValue feature)
    {
        string? TextOf(JsonElement value, char between = ' ') =>
            value.ValueKind switch
            {
                JsonValueKind.Array => string.Join(between, value.EnumerateArray().Select(part => TextOf(part, '-'))),
                JsonValueKind.String => value.GetString(),
                JsonValueKind.Null => null,
                _ => value.GetRawText(),
            };
        var properties = feature["properties"].Element is { ValueKind: JsonValueKind.Object } all
            ? all.EnumerateObject().ToList()
            : [];
        var cells = properties
            .Select(property =>
                (Name: Columns.GetValueOrDefault(Cells.Key(property.Name), property.Name), Text: TextOf(property.Value))
            )
            .DistinctBy(cell => cell.Name)
            .ToDictionary();
        if (feature.Has("id"))
            cells.TryAdd("name", TextOf(feature["id"].Element));
        if (feature.Has("geometry"))
        {
            (cells["longitude"], cells["latitude"]) =
                feature["geometry"]["type"].Text?.ToLowerInvariant() == "point"
                && feature["geometry"]["coordinates"].Items is [var longitude, var latitude, ..]
                    ? (TextOf(longitude.Element), TextOf(latitude.Element))
                    : throw feature["geometry"].Fault("must be a point");
        }
        return cells;
    }

    private void Note(SourceFile file, IEnumerable<string> names)
    {
        if (
            names.Where(name => name.Length > 0 && !Columns.ContainsValue(name)).Distinct().ToList() is
            { Count: > 0 } unused
        )
        {
            notes.Add($"{file.Name}: not carried over: {string.Join(", ", unused)}");
        }
    }
}
