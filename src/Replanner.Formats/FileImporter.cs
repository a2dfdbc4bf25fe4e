using Replanner.Formats.Import;
using Replanner.Formats.Import.Maps;
using Replanner.Formats.Import.Zones;
using Replanner.Formats.Json;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>Tells each file's format from its content, and has the reader of that format add it to a draft.</summary>
/// <param name="draft">Gets the places, zones and notes.</param>
/// <param name="budget">Is shared by all files of a mission.</param>
internal sealed class FileImporter(MissionDraft draft, ReadingBudget budget)
{
    public const string CombinesOnlyWithFences =
        "is a whole mission file, and cannot be combined with others unless they hold only a fence";

    // A KML polygon's corners have no tags of their own to be counted, only commas.
    private const double NanosecondsPerXmlComma = 1200;

    private static readonly HashSet<string> WantedOfXml = new(
        ImportFormats.Xml.SelectMany(format => format.Wanted),
        StringComparer.OrdinalIgnoreCase
    );

    public MissionDraft Draft => draft;

    /// <summary>What flags say that a table is.</summary>
    public KindOptions Kinds { get; init; } = new();

    /// <summary>Takes the tables, if they are an assignment's.</summary>
    public AssignmentFiles? Assignment { get; init; }

    /// <summary>The file that is a whole mission, if there was one.</summary>
    public (MissionSpec Spec, string Name)? Whole { get; private set; }

    /// <param name="name">What messages call the file.</param>
    /// <param name="bytes">Its content.</param>
    /// <param name="beside">Gives the file of the same name with another ending, or null.</param>
    public void Read(string name, ReadOnlyMemory<byte> bytes, Func<string, ReadOnlyMemory<byte>?> beside)
    {
        UnreadFormats.RefuseBinary(name, bytes.Span);
        if (Archive.Recognises(bytes.Span))
            ReadArchive(name, bytes);
        else if (ShapefileReader.Recognises(bytes.Span))
            ShapefileReader.Read(new ShapefileParts(name, bytes, beside), budget, draft);
        else
            ReadText(name, bytes);
        draft.Areas.FinishFile(name, draft);
    }

    /// <summary>Of any format that is text, such as an archive's entry.</summary>
    public void ReadText(string name, ReadOnlyMemory<byte> bytes)
    {
        var file = SourceFile.Decode(name, bytes, draft.Notes);
        if (JsonValue.Recognises(file))
        {
            ReadJson(file);
        }
        else if (file.FirstByte == '<')
        {
            ReadXml(file);
        }
        else if (ImportFormats.Text.FirstOrDefault(format => format.Recognises(file)) is { } format)
        {
            budget.Admit(file, format.Syntax);
            format.Read(file, draft);
        }
        else
        {
            UnreadFormats.RefuseText(file);
            ReadTable(file);
        }
    }

    public void ReadShapefiles(Archive archive)
    {
        foreach (var parts in ShapefileParts.In(archive))
            ShapefileReader.Read(parts, budget, draft);
    }

    /// <summary>For a reader that needs several entries at once.</summary>
    public XmlTree ParseEntry(Archive archive, string path) =>
        ParseXml(SourceFile.Decode(archive.NameOf(path), archive.Unpack(path), draft.Notes));

    private void ReadArchive(string name, ReadOnlyMemory<byte> bytes)
    {
        using var archive = new Archive(name, bytes);
        UnreadFormats.RefuseArchive(archive);
        var format = ImportFormats.Archives.FirstOrDefault(format => format.Recognises(archive))
            ?? throw new InvalidInputException(
                name,
                "is an archive with no KML, shapefile, GeoJSON or GPX in it; unpack it, and name the files"
            );
        format.Read(archive, this);
    }

    private XmlTree ParseXml(SourceFile file)
    {
        budget.Admit(file, Syntax.Xml);
        budget.Spend(NanosecondsPerXmlComma * file.Utf8.Span.Count((byte)','), file.Name);
        return XmlTree.Parse(file, WantedOfXml);
    }

    private void ReadXml(SourceFile file)
    {
        var xml = ParseXml(file);
        if (ImportFormats.Xml.FirstOrDefault(format => format.Recognises(xml)) is { } format)
        {
            format.Read(xml, draft);
            return;
        }
        UnreadFormats.RefuseXml(xml);
        throw file.Fault($"is XML, but <{Api.Fields.Shorten(xml.NameOf(XmlTree.Root))}> is neither KML nor GPX");
    }

    private void ReadJson(SourceFile file)
    {
        if (MessageJson.IsMission(file))
        {
            SetWhole(file, MessageJson.Read<MissionSpec>(file, budget));
            return;
        }

        budget.Admit(file, Syntax.Json);
        using var document = JsonValue.Parse(file);
        var root = new JsonValue(document.RootElement, file);
        UnreadFormats.RefuseJson(root);
        if (Assignment is not null && !HoldsNoFly(root) && Assignment.TryAddGeoJson(root))
            return;
        if (ImportFormats.Json.FirstOrDefault(format => format.Recognises(root)) is not { } format)
        {
            SetWhole(file, MessageJson.Read<MissionSpec>(file));
            return;
        }
        budget.Spend(format.ExtraNanosecondsPerMark * Syntax.Json.CountMarks(file.Utf8.Span), file.Name);
        format.Read(root, draft);
    }

    /// <summary>Read as an assignment's table, a no-fly circle would become a site.</summary>
    private static bool HoldsNoFly(JsonValue root) =>
        Ed269Reader.Recognises(root) || (GeoJsonReader.Recognises(root) && GeoJsonReader.HasNoFly(root));

    private void ReadTable(SourceFile file)
    {
        budget.Admit(file, Syntax.Table);
        var id = MissionAssembler.IdOf(file.Name);
        if (Assignment is not null)
        {
            Assignment.AddTable(file);
        }
        else if (Kinds.Kind == "recon")
        {
            SetWhole(file, new MissionSpec { Id = id, Recon = ReconMatrix.Read(file, draft.Notes, budget) });
        }
        else if (Kinds.SaysSearch || EsriGridReader.Recognises(file))
        {
            SetWhole(file, new MissionSpec { Id = id, Search = ReadSearch(file) });
        }
        else if (!ImportFormats.Tables.Any(tryRead => tryRead(file, draft)))
        {
            throw file.Fault(
                "is in no format that can be imported; a table needs a header row with latitude and longitude, "
                    + "or --kind if it is only numbers"
            );
        }
    }

    private Search ReadSearch(SourceFile file)
    {
        if (Kinds.Horizon is null)
            throw new InvalidInputException("--horizon", "is needed to search a map");
        var search = MapReader.Read(file, draft.Notes);
        search.Vehicles.Add(new SearchVehicle { Id = "v1", Station = "0,0" });
        return search;
    }

    private void SetWhole(SourceFile file, MissionSpec spec) =>
        Whole = Whole is null ? (spec, file.Name) : throw file.Fault(CombinesOnlyWithFences);
}
