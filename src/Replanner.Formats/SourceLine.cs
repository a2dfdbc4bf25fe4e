using System.Buffers;
using System.Runtime.InteropServices;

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

    // What spreadsheets write in place of a formula's result, also in German, French and Spanish.
    private static readonly string[] SpreadsheetErrors =
    [
        "#DIV/0!",
        "#N/A",
        "#NAME?",
        "#NULL!",
        "#NUM!",
        "#REF!",
        "#VALUE!",
        "#SPILL!",
        "#CALC!",
        "#ERROR!",
        "#NV",
        "#WERT!",
        "#BEZUG!",
        "#ZAHL!",
        "#VALEUR!",
        "#¡",
    ];

    public bool IsBlank => !Raw.Span.ContainsAnyExcept(Filling) || !Trimmed.ContainsAnyExcept(Filling);

    public ReadOnlySpan<char> Trimmed => Raw.Span.Trim();

    public string Text => Trimmed.ToString();

    /// <summary>Enough of the trimmed line to tell what it is.</summary>
    public ReadOnlySpan<char> Beginning => Trimmed is var all && all.Length > MaxLength ? all[..MaxLength] : all;

    /// <summary>Whether it begins with #, and not because its first cell is a spreadsheet's error.</summary>
    public bool IsComment => Trimmed is ['#', ..] && !BeginsWithError;

    public bool BeginsWithError
    {
        get
        {
            var text = Trimmed;
            if (text is not ['#', not ' ', ..])
                return false;
            foreach (var error in SpreadsheetErrors)
            {
                if (text.StartsWith(error))
                    return true;
            }
            return false;
        }
    }

    /// <summary>The line with at most so many of the characters that follow it in its file.</summary>
    public ReadOnlyMemory<char> WithFollowing(int count) =>
        MemoryMarshal.TryGetString(Raw, out var file, out var start, out var length)
            ? file.AsMemory(start, Math.Min(length + count, file.Length - start))
            : Raw;
}
