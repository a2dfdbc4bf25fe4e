using System.Text.Json;
using Replanner.Formats.Json;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// Sites, bases and vehicles from tables and GeoJSON points, in one file or several. A row that has no role is a
/// vehicle if it has a range, a base if some vehicle names it, and otherwise a site.
/// </summary>
internal sealed class AssignmentFiles(List<string> notes)
{
    public const int MostRows = Api.AssignmentReader.MostPlacedSites + 2 * Api.AssignmentReader.MostVehicles;

    private const double DefaultSpeedMps = 10;
    private const double DefaultCostPerKm = 1;

    private static readonly Dictionary<string, string> Columns = CsvTable.Meanings(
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

    private static readonly HashSet<string> Meanings = [.. Columns.Values];

    private readonly List<TableRow> _rows = [];

    public bool IsEmpty => _rows.Count == 0;

    public void AddTable(SourceFile file)
    {
        var table = CsvTable.Read(file, Columns, IsHeader)
            ?? throw file.Fault(
                "needs a header row with id, and with latitude and longitude or with base and range_km"
            );
        foreach (var row in table.Rows)
            Add(row);
        NoteUnused(file, table.Header);
    }

    /// <summary>False for JSON that is not GeoJSON points, such as a fence.</summary>
    public bool TryAddGeoJson(JsonValue root)
    {
        if (!GeoJsonReader.Recognises(root) || GeoJsonReader.Features(root).Take(MissionDraft.MostItems).All(IsZone))
            return false;

        // The features of a file mostly have the same properties, so each name is looked up once.
        var meanings = new Dictionary<string, string>();
        foreach (var feature in GeoJsonReader.Features(root))
        {
            var cells = CellsOf(feature, meanings);
            Add(new TableRow(feature.Where, column => cells.GetValueOrDefault(column)));
        }
        NoteUnused(root.File, meanings.Values);
        return true;
    }

    public Assignment Assemble()
    {
        var assignment = new Assignment();
        var baseIds = _rows.Select(row => row.Cell("base")).ToHashSet();
        foreach (var row in _rows)
        {
            var id = Api.Fields.Id(row.Cell("name") ?? "", row.At("id"));
            var role = RoleOf(row, isNamedAsBase: baseIds.Contains(id));
            switch (role)
            {
                case "base":
                    assignment.Bases.Add(new Base { Id = id, Geo = ReadPlace(row) });
                    break;
                case "site":
                    assignment.Sites.Add(ReadSite(id, row));
                    break;
                case "vehicle":
                    assignment.Vehicles.Add(ReadVehicle(id, row));
                    break;
                default:
                    throw new InvalidInputException(
                        row.Where,
                        $"the role {Api.Fields.Quote(role)} is not one of site, base and vehicle"
                    );
            }
        }
        return assignment;
    }

    private static string RoleOf(TableRow row, bool isNamedAsBase)
    {
        if (row.Cell("role") is { Length: > 0 } stated)
            return stated.ToLowerInvariant();
        if (row.OptionalNumber("range") is not null)
            return "vehicle";
        return isNamedAsBase ? "base" : "site";
    }

    private static GeoPoint ReadPlace(TableRow row) =>
        MissionDraft.Point(row.Where, row.Number("latitude"), row.Number("longitude"));

    private static Site ReadSite(string id, TableRow row)
    {
        double? Seconds(string column) => TimeWindows.Seconds(row.Cell(column), row.At(column));
        var site = new Site
        {
            Id = id,
            Geo = ReadPlace(row),
            DwellSeconds = Seconds("dwell") ?? 0,
        };

        // The columns "open" and "close" give one more window.
        var open = Seconds("open");
        var close = Seconds("close");
        var extra = open is null && close is null ? null : TimeWindows.Between(open, close, row.At("close"));
        site.Windows.Add(TimeWindows.Parse(row.Cell("windows") ?? "", row.At("windows")));
        if (extra is not null)
            site.Windows.Add(extra);
        return site;
    }

    private static AssignmentVehicle ReadVehicle(string id, TableRow row) =>
        new()
        {
            Id = id,
            Base = row.Cell("base") ?? "",
            RangeKm = row.OptionalNumber("range")
                ?? throw new InvalidInputException(row.Where, "a vehicle needs its range_km"),
            SpeedMps = row.OptionalNumber("speed") ?? DefaultSpeedMps,
            FixedCost = row.OptionalNumber("fixed cost") ?? 0,
            CostPerKm = row.OptionalNumber("cost per km") ?? DefaultCostPerKm,
        };

    /// <summary>A point with a radius is a site, unless its role says otherwise.</summary>
    private static bool IsZone(JsonValue feature)
    {
        var properties = feature["properties"];
        var isPolygon = feature["geometry"]["type"].Text?.ToLowerInvariant() is "polygon" or "multipolygon";
        var role = properties["role"].Text?.ToLowerInvariant();
        return isPolygon || (properties.Has("radius") && role is not (null or "" or "site" or "base" or "vehicle"));
    }

    private static bool IsHeader(string[] columns) =>
        columns.Contains("name") && (columns.Contains("latitude") || columns.Contains("base"));

    /// <summary>A feature's properties and position, as a table would hold them.</summary>
    private static Dictionary<string, string?> CellsOf(JsonValue feature, Dictionary<string, string> meanings)
    {
        var cells = new Dictionary<string, string?>();
        if (feature["properties"] is { Element.ValueKind: JsonValueKind.Object } properties)
        {
            foreach (var property in properties.Element.EnumerateObject())
            {
                var meaning = MeaningOf(property.Name, meanings);
                if (Meanings.Contains(meaning))
                    cells.TryAdd(meaning, TextOf(properties.Member(property.Name, property.Value)));
            }
        }
        if (feature.Has("id"))
            cells.TryAdd("name", TextOf(feature["id"]));
        if (feature.Has("geometry"))
        {
            var geometry = feature["geometry"];
            var isPoint = geometry["type"].Text?.ToLowerInvariant() == "point";
            if (!isPoint || geometry["coordinates"].First(2) is not [var longitude, var latitude])
                throw geometry.Fault("must be a point");
            cells["longitude"] = TextOf(longitude);
            cells["latitude"] = TextOf(latitude);
        }
        return cells;
    }

    private static string MeaningOf(string property, Dictionary<string, string> meanings)
    {
        if (!meanings.TryGetValue(property, out var meaning))
        {
            meaning = Columns.GetValueOrDefault(CsvLine.Key(Api.Fields.Shorten(property)), property);
            meanings.Add(property, meaning);
        }
        return meaning;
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

    private void Add(TableRow row)
    {
        if (_rows.Count == MostRows)
            throw new InvalidInputException(row.Where, $"there are more than {MostRows} sites, bases and vehicles");
        _rows.Add(row);
    }

    private void NoteUnused(SourceFile file, IEnumerable<string> columns)
    {
        var unused = columns.Where(column => column.Length > 0 && !Meanings.Contains(column)).Distinct().ToList();
        if (unused.Count > 0)
            notes.Add($"{file.Name}: not carried over: {CsvTable.List(unused)}");
    }
}
