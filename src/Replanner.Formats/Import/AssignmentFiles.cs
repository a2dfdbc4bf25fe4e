using Replanner.Formats.Import.Tables;
using Replanner.Formats.Json;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// Sites, bases and vehicles from tables and GeoJSON points, in one file or several. A row that has no role is a
/// vehicle if it has a range, a base if some vehicle names it, and otherwise a site.
/// </summary>
/// <param name="notes">Takes what is to be said of the files.</param>
/// <param name="draft">Takes the rows that are zones. Without it, they are refused.</param>
internal sealed class AssignmentFiles(List<string> notes, MissionDraft? draft = null)
{
    public const int MostRows = Api.AssignmentReader.MostPlacedSites + 2 * Api.AssignmentReader.MostVehicles;

    private const double DefaultSpeedMps = 10;
    private const double DefaultCostPerKm = 1;
    private const double KilometresPerMetre = 0.001;

    private readonly List<(TableRow Row, PositionReader Positions)> _rows = [];
    private readonly List<TableNotes> _notes = [];

    public bool IsEmpty => _rows.Count == 0;

    public void AddTable(SourceFile file)
    {
        var header = CsvHeader.Find(file, Vocabulary.Assignment, IsUsualHeader, HasOtherPosition)
            ?? throw file.Fault(
                "needs a header row with id, and with latitude and longitude or with base and range_km"
            );
        var table = new CsvTable(file, header);
        Add(table.Rows, table.Notes);
    }

    /// <summary>False for JSON that is not GeoJSON points, such as a fence.</summary>
    public bool TryAddGeoJson(JsonValue root)
    {
        if (!GeoJsonReader.Recognises(root) || GeoJsonReader.Features(root).Take(MissionDraft.MostItems).All(IsZone))
            return false;

        var features = GeoJsonReader.Features(root).Take(MostRows + 1).ToList();
        if (features.Count > MostRows)
            throw TooMany(features[^1].Where);
        var (rows, tableNotes) = FeatureRows.Read(root.File, features, Vocabulary.Assignment);
        Add(rows, tableNotes);
        return true;
    }

    public Assignment Assemble()
    {
        var assignment = new Assignment();
        var baseIds = _rows.Select(entry => entry.Row.Text(Meaning.Base)).ToHashSet();
        foreach (var (row, positions) in _rows)
        {
            var id = Api.Fields.Id(row.Text(Meaning.Name) ?? "", $"{row.Where}: id");
            var role = RoleOf(row, isNamedAsBase: baseIds.Contains(id));
            switch (role)
            {
                case "base":
                    var place = positions.ReadPoint(row) ?? throw BaseWithoutPosition(row);
                    assignment.Bases.Add(new Base { Id = id, Geo = place });
                    break;
                case "site":
                    if (positions.ReadPoint(row) is { } point)
                        assignment.Sites.Add(ReadSite(id, point, row));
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

        foreach (var table in _notes)
            table.WriteTo(notes);
        return assignment;
    }

    private static InvalidInputException TooMany(string where) =>
        new(where, $"there are more than {MostRows} sites, bases and vehicles");

    private static InvalidInputException BaseWithoutPosition(TableRow row) =>
        new(row.Where, "a base needs its position, and 0,0 is what programs write for none");

    /// <summary>
    /// A range with no unit, in a row with no base, may be anything: a sensor's, or a mountain range.
    /// </summary>
    private static string RoleOf(TableRow row, bool isNamedAsBase)
    {
        if (row.Text(Meaning.Role) is { } stated)
            return stated.ToLowerInvariant();
        if (row.Find(Meaning.Range) is { } range && (range.Unit is not null || row.Find(Meaning.Base) is not null))
            return "vehicle";
        return isNamedAsBase ? "base" : "site";
    }

    private static Site ReadSite(string id, GeoPoint point, TableRow row)
    {
        var site = new Site
        {
            Id = id,
            Geo = point,
            DwellSeconds = row.Seconds(Meaning.Dwell) ?? 0,
        };
        if (row.Find(Meaning.Windows) is { } windows)
            site.Windows.Add(TimeWindows.Parse(row.Take(windows), row.At(windows), time => row.Seconds(windows, time)));
        if (row.Find(Meaning.Radius) is not null && row.Find(Meaning.Role) is null)
            row.Note("read as a site to watch; for a circle to keep out of, give it the role \"no-fly\"");

        // The columns "open" and "close" give one more window.
        var open = row.Seconds(Meaning.Open);
        var close = row.Seconds(Meaning.Close);
        if (open is not null || close is not null)
            site.Windows.Add(TimeWindows.Between(open, close, row.At(Meaning.Close)));
        return site;
    }

    private static AssignmentVehicle ReadVehicle(string id, TableRow row)
    {
        var range = row.Find(Meaning.Range)
            ?? throw new InvalidInputException(row.Where, "a vehicle needs its range_km");
        if (!row.HasUnit(range))
            throw new InvalidInputException(row.At(range), "needs a unit, as in the heading range_km");
        if (row.Find(Meaning.Speed) is { } speed && !row.HasUnit(speed))
            row.Notes.Add($"{Api.Fields.Quote(speed.Heading)} has no unit, and was read as m/s");
        return new AssignmentVehicle
        {
            Id = id,
            Base = row.Text(Meaning.Base) ?? "",
            RangeKm = Dimension.Convert(row.Quantity(range, row.Take(range)), KilometresPerMetre),
            SpeedMps = row.Quantity(Meaning.Speed) ?? DefaultSpeedMps,
            FixedCost = row.Number(Meaning.FixedCost) ?? 0,
            CostPerKm = row.Number(Meaning.CostPerKm) ?? DefaultCostPerKm,
        };
    }

    /// <summary>A point with a radius is a site, unless its role says otherwise.</summary>
    private static bool IsZone(JsonValue feature)
    {
        var properties = feature["properties"];
        var isPolygon = feature["geometry"]["type"].Text?.ToLowerInvariant() is "polygon" or "multipolygon";
        var role = properties["role"].Text?.ToLowerInvariant();
        return isPolygon || (properties.Has("radius") && role is not (null or "" or "site" or "base" or "vehicle"));
    }

    /// <summary>A table of circles needs no ids.</summary>
    private static bool HasIds(Columns columns) => columns.Has(Meaning.Name) || columns.Has(Meaning.Radius);

    private static bool IsUsualHeader(Columns columns) =>
        HasIds(columns) && (columns.Has(Meaning.Latitude) || columns.Has(Meaning.Base));

    private static bool HasOtherPosition(Columns columns) =>
        HasIds(columns) && (PositionReader.HasXAndY(columns) || PositionReader.HasPositionColumn(columns));

    private void Add(IEnumerable<TableRow> rows, TableNotes tableNotes)
    {
        _notes.Add(tableNotes);
        var positions = new PositionReader(tableNotes.Columns);
        foreach (var row in rows)
        {
            if (row.Find(Meaning.Base) is null && ZoneRows.LabelOf(row) is { } zone)
                AddZone(row, zone, positions);
            else if (_rows.Count < MostRows)
                _rows.Add((row, positions));
            else
                throw TooMany(row.Where);
        }
    }

    private void AddZone(TableRow row, Label label, PositionReader positions)
    {
        if (draft is null)
            throw new InvalidInputException(row.Where, "is a zone, and not a site; give it in a GeoJSON or KML file");
        if (positions.Read(row) is { } shape)
            ZoneRows.Add(row, label, shape, draft);
        else
            draft.Count(row.Where);
    }
}
