using System.Buffers;

namespace Replanner.Formats;

/// <summary>A line of a file, which is not copied until its <see cref="Text"/> is asked for.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Raw">Untrimmed, since trimming would take a row's first, empty cell with it.</param>
internal readonly record struct SourceLine(int Number, ReadOnlyMemory<char> Raw)
{
    /// <summary>Of any line but a map's row, which may hold a million numbers.</summary>
    public const int MaxLength = 100_000;

    // A spreadsheet saves an empty row as its separators.
    private static readonly SearchValues<char> Filling = SearchValues.Create(",;\t \"\u00A0");

    public bool IsBlank => !Raw.Span.ContainsAnyExcept(Filling) || !Trimmed.ContainsAnyExcept(Filling);

    public ReadOnlySpan<char> Trimmed => Raw.Span.Trim();

    public string Text => Trimmed.ToString();

    /// <summary>Enough of the trimmed line to tell what it is.</summary>
    public ReadOnlySpan<char> Beginning => Trimmed is var all && all.Length > MaxLength ? all[..MaxLength] : all;
}
