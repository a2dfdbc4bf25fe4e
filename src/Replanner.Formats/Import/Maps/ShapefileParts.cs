namespace Replanner.Formats.Import.Maps;

/// <summary>The files that make one shapefile.</summary>
/// <param name="Name">That of the .shp, as a message gives it.</param>
/// <param name="Shapes">The .shp.</param>
/// <param name="Beside">Gives the file with another ending, like ".dbf"; null if there is none.</param>
internal sealed record ShapefileParts(
    string Name,
    ReadOnlyMemory<byte> Shapes,
    Func<string, ReadOnlyMemory<byte>?> Beside
)
{
    private static readonly string[] CompanionEndings =
    [
        ".dbf",
        ".prj",
        ".cpg",
        ".shx",
        ".sbn",
        ".sbx",
        ".qix",
        ".qpj",
        ".qmd",
        ".shp.xml",
    ];

    /// <summary>The names that belong to a .shp among them, as when all of "field.*" are given.</summary>
    public static HashSet<string> CompanionsIn(IEnumerable<string> names) =>
        names
            .Where(name => name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase))
            .SelectMany(name => CompanionEndings.Select(ending => Path.ChangeExtension(name, ending)))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);

    public static IEnumerable<ShapefileParts> In(Archive archive)
    {
        ReadOnlyMemory<byte>? Unpack(string path) =>
            archive.Has(path) ? archive.Unpack(path, Syntax.Shapefile.MostMegabytes) : default(ReadOnlyMemory<byte>?);
        foreach (var path in archive.PathsEnding(".shp"))
        {
            yield return new(archive.NameOf(path), Unpack(path)!.Value, ending =>
                Unpack(Path.ChangeExtension(path, ending))
            );
        }
    }
}
