namespace Replanner.Formats;

/// <summary>
/// A way of writing a file, with what reading it costs. Time and memory go with a file's bytes and with its marks:
/// the characters that begin an item, which can be counted a hundred times faster than the items can be read.
/// </summary>
/// <param name="Name">What a message calls such a file.</param>
/// <param name="MostMegabytes">The largest that is read.</param>
/// <param name="Marks">The characters that are counted, wherever they stand.</param>
/// <param name="MarksName">What a message calls them.</param>
/// <param name="MostMarks">The most that are read.</param>
/// <param name="NanosecondsPerByte">Measured with `load extremes`, in a process that has just started.</param>
/// <param name="NanosecondsPerMark">Likewise.</param>
internal sealed record Syntax(
    string Name,
    int MostMegabytes,
    string Marks,
    string MarksName,
    int MostMarks,
    double NanosecondsPerByte,
    double NanosecondsPerMark
)
{
    /// <summary>One of our own messages. A million edges, each with all its fields, are within the limits.</summary>
    public static Syntax Message { get; } =
        new("a mission file", SourceFile.MaxMegabytes, ",[{", "commas and opening brackets", 12_000_000, 6, 150);

    public static Syntax Json { get; } =
        new("GeoJSON or a plan", 64, ",[{", "commas and opening brackets", 2_000_000, 6, 200);

    public static Syntax Xml { get; } =
        new("KML or GPX", 64, "<=&", "tags, attributes and entities", 2_000_000, 8, 200);

    /// <summary>A million cells, in quotes and with decimal commas, are within the limits.</summary>
    public static Syntax Table { get; } =
        new("a table", 64, ",;\t|\"\r\n", "separators, quotes and line ends", 5_000_000, 8, 60);

    public long CountMarks(ReadOnlySpan<byte> text)
    {
        var count = 0L;
        foreach (var mark in Marks)
            count += text.Count((byte)mark);
        return count;
    }
}
