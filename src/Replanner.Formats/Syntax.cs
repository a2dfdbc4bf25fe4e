namespace Replanner.Formats;

/// <summary>
/// A way of writing a file, with what reading it costs. Time and memory go with a file's bytes and with its marks:
/// the characters that begin an item, which can be counted far faster than the items can be read.
/// </summary>
/// <param name="Name">What a message calls such a file.</param>
/// <param name="Marks">The characters that are counted, wherever they stand.</param>
/// <param name="MarksName">What a message calls them.</param>
internal sealed record Syntax(string Name, string Marks, string MarksName)
{
    private const string JsonMarks = ",[{";
    private const string JsonMarksName = "commas and opening brackets";

    /// <summary>One of our own messages. A million edges, each with all its fields, can be read.</summary>
    public static Syntax Message { get; } =
        new("a mission file", JsonMarks, JsonMarksName)
        {
            MostMegabytes = SourceFile.MaxMegabytes,
            MostMarks = 12_000_000,
            NanosecondsPerByte = 6,
            NanosecondsPerMark = 250,
        };

    /// <summary>A country's zones, with a million corners, can be read.</summary>
    public static Syntax Json { get; } =
        new("GeoJSON or a ground station's plan", JsonMarks, JsonMarksName)
        {
            MostMarks = 4_000_000,
            NanosecondsPerByte = 8,
            NanosecondsPerMark = 800,
        };

    public static Syntax Xml { get; } =
        new("KML or GPX", "<=&", "tags, attributes and entities")
        {
            MostMarks = 2_000_000,
            NanosecondsPerByte = 20,
            NanosecondsPerMark = 500,
        };

    public static Syntax Wpl { get; } =
        new("a waypoint file", "\n", "lines")
        {
            MostMegabytes = 16,
            MostMarks = 200_000,
            NanosecondsPerByte = 20,
            NanosecondsPerMark = 10_000,
        };

    /// <summary>A million cells, in quotes and with decimal commas, are within the limits.</summary>
    public static Syntax Table { get; } =
        new("a table", ",;\t|\"\r\n", "separators, quotes and line ends")
        {
            MostMarks = 5_000_000,
            NanosecondsPerByte = 12,
            NanosecondsPerMark = 150,
        };

    /// <summary>It has no marks to count, so its reader pays for each shape and each cell as for one.</summary>
    public static Syntax Shapefile { get; } =
        new("a shapefile", "", "marks") { NanosecondsPerByte = 20, NanosecondsPerMark = 1500 };

    public int MostMegabytes { get; private init; } = 64;

    public int MostMarks { get; private init; }

    /// <summary>Rounded from the slowest cases of `load extremes`, in a process that has just started.</summary>
    public double NanosecondsPerByte { get; private init; }

    public double NanosecondsPerMark { get; private init; }

    public long CountMarks(ReadOnlySpan<byte> text)
    {
        var count = 0L;
        foreach (var mark in Marks)
            count += text.Count((byte)mark);
        return count;
    }
}
