namespace Replanner.Formats.Import.Tables;

/// <summary>One meaning of a column, with its headings.</summary>
/// <param name="Meaning">One of <see cref="Tables.Meaning"/>.</param>
/// <param name="Names">The usual headings, as <see cref="CsvLine.Key"/> gives them, with spaces between them.</param>
/// <param name="OtherNames">Headings that give way to the usual ones.</param>
internal sealed record Term(string Meaning, string Names, string OtherNames = "")
{
    /// <summary>Null if the heading can have no unit.</summary>
    public Dimension? Measures { get; init; }

    /// <summary>Whether two such columns are no fault, as with "id" and "label".</summary>
    public bool MayRepeat { get; init; }
}
