using System.Globalization;
using System.Text;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shp;
using Replanner.Formats.Import.Zones;
using Replanner.Planning;

namespace Replanner.Formats.Import.Maps;

/// <summary>An ESRI shapefile: the shapes of its .shp, with the rows of its .dbf as their properties.</summary>
internal static class ShapefileReader
{
    private const int LongestDescription = 1 << 16;

    // In a .dbf's header: where its rows begin, and the number of its code page. Many programs write "ANSI" for any.
    private const int HeaderLengthAt = 8;
    private const int LanguageAt = 29;
    private const byte AnsiLanguage = 0x57;

    // The library finds the code page that a .dbf names only among those that are registered.
    static ShapefileReader() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Recognises(ReadOnlySpan<byte> bytes) => bytes is [0, 0, 0x27, 0x0A, ..];

    public static void Read(ShapefileParts parts, ReadingBudget budget, MissionDraft draft)
    {
        var file = new SourceFile(parts.Name, parts.Shapes);
        budget.Admit(file, Syntax.Shapefile);
        var records = ShapeRecords.Check(file);
        var positions = new PositionReader(SystemOf(parts, draft.Notes));
        var table = parts.Beside(".dbf");
        if (table is { } bytes)
            budget.Admit(new SourceFile(Path.ChangeExtension(parts.Name, ".dbf"), bytes), Syntax.Shapefile);
        else
            draft.Notes.Add($"{parts.Name}: there is no .dbf beside it, so its shapes have no names or properties");

        using var rows = table is null ? null : Guarded(file, () => OpenTable(parts, table.Value));
        if (rows is not null && rows.RecordCount != records.Count)
            throw file.Fault($"has {records.Count} shapes, but its .dbf has {rows.RecordCount} rows");
        budget.Spend(Syntax.Shapefile.NanosecondsPerMark * records.Count * (1 + (rows?.Fields.Count ?? 0)), parts.Name);

        using var shapes = Guarded(file, () => Shp.OpenRead(SourceFile.Open(records.Bytes)));
        var map = new MapImport(file, draft);
        var group = ZoneClue.OfGroup("layer", Path.GetFileNameWithoutExtension(parts.Name)) ?? default;
        for (var number = 1; Guarded(file, shapes.Read); number++)
        {
            var where = $"{parts.Name}, shape {number}";
            var properties = new MapProperties(where, map.Unused);
            if (rows is not null && !Guarded(file, () => ReadRow(rows, properties)))
                continue;
            if (shapes.Geometry.IsEmpty)
            {
                draft.NoteOneOfMany("geometry", $"{where}: not carried over: it has no geometry");
                continue;
            }
            var drawn = ShapeRecords.ShapesOf(shapes.Geometry, records.ArePolygons, positions, where);
            map.Add(new MapFeature(where, properties, drawn) { Group = group });
        }
        map.Finish();
    }

    /// <summary>The library has no one exception for a damaged file.</summary>
    private static T Guarded<T>(SourceFile file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not (InvalidInputException or OutOfMemoryException))
        {
            throw file.Fault($"is a damaged shapefile, or its .dbf is: {Api.Fields.Shorten(fault.Message)}");
        }
    }

    private static string? TextBeside(ShapefileParts parts, string ending) =>
        parts.Beside(ending) is { Length: > 0 } bytes
            ? Encoding.UTF8.GetString(bytes.Span[..Math.Min(bytes.Length, LongestDescription)]).Trim('\uFEFF').Trim()
            : null;

    private static CoordinateSystem SystemOf(ShapefileParts parts, List<string> notes)
    {
        if (TextBeside(parts, ".prj") is not { } text)
        {
            notes.Add($"{parts.Name}: there is no .prj beside it, so it was read as longitude and latitude on WGS 84");
            return CoordinateSystem.Wgs84;
        }
        var system = CoordinateSystem.OfText(text, Path.ChangeExtension(parts.Name, ".prj"), parts.Name);
        if (system.Note is { } note)
            notes.Add($"{parts.Name}: {note}");
        return system;
    }

    private static DbfReader OpenTable(ShapefileParts parts, ReadOnlyMemory<byte> table)
    {
        var rows = new DbfReader(SourceFile.Open(table), EncodingOf(parts, table.Span));
        var rowsStart = BitConverter.ToUInt16(table.Span[HeaderLengthAt..]);
        if (rowsStart + (long)rows.RecordCount * rows.RecordSize > table.Length || rows.RecordSize <= rows.Fields.Count)
            throw new InvalidInputException(parts.Name, "its .dbf is cut off");
        return rows;
    }

    /// <summary>Null if the .dbf itself names one.</summary>
    private static Encoding? EncodingOf(ShapefileParts parts, ReadOnlySpan<byte> table)
    {
        // ArcGIS writes "ANSI 1251" for that code page, and "88591" for ISO 8859-1.
        var name = TextBeside(parts, ".cpg")?.Split(' ')[^1];
        if (name is not null && name.StartsWith("8859", StringComparison.Ordinal))
            name = $"iso-8859-{name["8859".Length..].TrimStart('-', '_')}";
        if (name is not null && TextEncodings.Named(name) is { } named)
            return named;
        if (table[LanguageAt] is not (0 or AnsiLanguage))
            return null;
        var rows = table[BitConverter.ToUInt16(table[HeaderLengthAt..])..];
        return System.Text.Unicode.Utf8.IsValid(rows) ? Encoding.UTF8 : TextEncodings.Windows1252;
    }

    /// <summary>False if the row is marked as deleted, and its shape with it.</summary>
    private static bool ReadRow(DbfReader rows, MapProperties properties)
    {
        if (!rows.Read(out var isDeleted) || isDeleted)
            return false;
        foreach (var field in rows.Fields)
        {
            properties.Add(
                field.Name,
                Convert.ToString(field.Value, CultureInfo.InvariantCulture),
                field.Value is not string
            );
        }

        return true;
    }
}
