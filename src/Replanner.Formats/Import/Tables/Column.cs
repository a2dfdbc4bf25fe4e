using Replanner.Api;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>A column of a table, with what its heading says.</summary>
/// <param name="index">From 0.</param>
/// <param name="heading">As its author spelled it.</param>
internal sealed class Column(int index, string heading)
{
    public int Index => index;

    public string Heading => heading;

    /// <summary>What a message calls it.</summary>
    public string Name => heading.Length > 0 ? Fields.Shorten(heading) : $"column {index + 1}";

    /// <summary>Null if the heading is not known.</summary>
    public Term? Term { get; init; }

    public string? Meaning => Term?.Meaning;

    /// <summary>
    /// Of columns with one meaning, that with the plainest heading has the lowest, and is read first.
    /// </summary>
    public int Rank { get; init; }

    /// <summary>The unit in the heading, which need not be one that is known.</summary>
    public string? Unit { get; init; }

    public AltitudeFrame Frame { get; init; }

    /// <summary>N, S, E or W, as in "Longitude (W)".</summary>
    public char? Hemisphere { get; init; }

    /// <summary>A UTM zone or an EPSG code, as in "Easting (UTM 32N)".</summary>
    public string? Zone { get; init; }

    /// <summary>Whether any row so far has something in it.</summary>
    public bool HasValues { get; set; }

    /// <summary>Whether a reader has taken something from it, or has said why it does not.</summary>
    public bool IsUsed { get; set; }
}
