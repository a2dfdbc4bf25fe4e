using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// A probability map: a table of numbers or an ESRI ASCII grid. The first row is y = 0, in the north.
/// </summary>
internal static class MapReader
{
    /// <summary>The grid and its probabilities; the ground too, if the file says where it is.</summary>
    public static Search Read(SourceFile file, List<string> notes)
    {
        if (EsriGridReader.Recognises(file))
            return EsriGridReader.Read(file, notes);
        var table = ProbabilityTable.Read(file, notes);
        return new Search
        {
            Width = (uint)table.Width,
            Height = (uint)table.Height,
            Probabilities = { table.Cells },
        };
    }
}
