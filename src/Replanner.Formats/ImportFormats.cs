using Replanner.Formats.Import;
using Replanner.Formats.Import.Dji;
using Replanner.Formats.Import.Maps;
using Replanner.Formats.Import.Zones;
using Replanner.Formats.Json;

namespace Replanner.Formats;

internal sealed record JsonFormat(Func<JsonValue, bool> Recognises, Action<JsonValue, MissionDraft> Read)
{
    /// <summary>What its reader costs beyond <see cref="Syntax.Json"/>, measured in the same way.</summary>
    public double ExtraNanosecondsPerMark { get; init; }
}

/// <param name="Recognises">Whether a document is one.</param>
/// <param name="Read">Adds it to a draft.</param>
/// <param name="Wanted">The elements whose text the reader asks for, with all within them, and the attributes.</param>
internal sealed record XmlFormat(Func<XmlTree, bool> Recognises, Action<XmlTree, MissionDraft> Read, string[] Wanted);

/// <param name="Recognises">Looks only at the file's beginning, as the limits have not been checked yet.</param>
/// <param name="Read">Adds it to a draft.</param>
/// <param name="Syntax">Its limits.</param>
internal sealed record TextFormat(
    Func<SourceFile, bool> Recognises,
    Action<SourceFile, MissionDraft> Read,
    Syntax Syntax
);

/// <param name="Recognises">Whether an archive is one, by the paths in it.</param>
/// <param name="Read">Unpacks the entries that it needs, and hands them to the importer.</param>
internal sealed record ArchiveFormat(Func<Archive, bool> Recognises, Action<Archive, FileImporter> Read);

/// <summary>The formats that can be imported. In each list the first that recognises a file reads it.</summary>
internal static class ImportFormats
{
    public static IReadOnlyList<JsonFormat> Json { get; } =
    [
        new(QgcPlanReader.Recognises, QgcPlanReader.Read) { ExtraNanosecondsPerMark = 1700 },
        new(Ed269Reader.Recognises, Ed269Reader.Read),
        new(GeoJsonReader.Recognises, GeoJsonReader.Read),
    ];

    public static IReadOnlyList<XmlFormat> Xml { get; } =
    [
        new(WpmlReader.Recognises, WpmlReader.Read, WpmlReader.Wanted),
        new(PilotKmlReader.Recognises, PilotKmlReader.Read, PilotKmlReader.Wanted),
        new(KmlReader.Recognises, KmlReader.Read, KmlReader.Wanted),
        new(GpxReader.Recognises, GpxReader.Read, GpxReader.Wanted),
    ];

    public static IReadOnlyList<TextFormat> Text { get; } =
    [
        new(WplReader.Recognises, WplReader.Read, Syntax.Wpl),
        new(OpenAirReader.Recognises, OpenAirReader.Read, Syntax.Table),
    ];

    /// <summary>Text that no header gives away. Each returns false if the file is not its own.</summary>
    public static IReadOnlyList<Func<SourceFile, MissionDraft, bool>> Tables { get; } =
    [CsvReader.TryRead, LegacyReader.TryRead, PolygonFileReader.TryRead];

    public static IReadOnlyList<ArchiveFormat> Archives { get; } =
    [
        new(archive => archive.PathsEnding(WpmlReader.WaylinesEntry).Count > 0, WpmlReader.Read),
        EntriesEnding(".kml"),
        new(archive => archive.PathsEnding(".shp").Count > 0, (archive, importer) => importer.ReadShapefiles(archive)),
        EntriesEnding(".geojson", ".gpx", ".json"),
    ];

    /// <summary>Each such entry is read as a file of its own.</summary>
    private static ArchiveFormat EntriesEnding(params string[] endings) =>
        new(
            archive => archive.PathsEnding(endings).Count > 0,
            (archive, importer) =>
            {
                var paths = archive.PathsEnding(endings);
                foreach (var path in paths)
                    importer.ReadText(paths.Count == 1 ? archive.Name : archive.NameOf(path), archive.Unpack(path));
            }
        );
}
