using System.Text;
using Replanner.Formats.Import;
using static System.FormattableString;

namespace Replanner.Load.Extremes.Files;

/// <summary>
/// A generator of files in one format. Each of its cases strains the reader in one way, to a random degree: up to the
/// stated limits, or well beyond them.
/// </summary>
internal abstract class FileGenerator : IExtremeGenerator
{
    /// <summary>Just within the limit on the size of an imported file.</summary>
    protected const int LongestText = 60_000_000;

    /// <summary>Beyond every limit on items, yet within that on size.</summary>
    protected const int VeryMany = 1_000_000;

    // The places lie in a square of about a kilometre, which the assumed battery can cross.
    private const double South = 47.4;
    private const double West = 8.55;
    private const double SideDegrees = 0.01;

    public abstract string Name { get; }

    protected abstract IReadOnlyList<Func<Random, ExtremeInput>> Cases { get; }

    public ExtremeInput Generate(Random random) => random.Pick(Cases)(random);

    /// <summary>Mostly as many as a mission can have, or fewer; sometimes far more.</summary>
    protected static int PlaceCount(Random random) =>
        random.Chance(0.25) ? random.Size(MissionDraft.MostPlaces, 400_000) : random.Size(100, MissionDraft.MostPlaces);

    protected static string Latitude(Random random) => Invariant($"{South + SideDegrees * random.NextDouble():F7}");

    protected static string Longitude(Random random) => Invariant($"{West + SideDegrees * random.NextDouble():F7}");

    /// <summary>A corner of a regular polygon round all the places.</summary>
    protected static (string Latitude, string Longitude) Corner(int index, int count)
    {
        var (sin, cos) = Math.SinCos(Math.Tau * (index % count) / count);
        return (
            Invariant($"{South + SideDegrees * (0.5 + sin):F10}"),
            Invariant($"{West + SideDegrees * (0.5 + cos):F10}")
        );
    }

    protected static string Repeat(string text, int count) => new StringBuilder().Insert(0, text, count).ToString();

    protected static string Join(int count, string separator, Func<int, string> item) =>
        string.Join(separator, Enumerable.Range(0, count).Select(item));

    /// <summary>One file. Its name does not matter, as the format is told from the content.</summary>
    protected static ExtremeInput Input(string description, string text, params string[] flags) =>
        new(description, [new InputFile("input", text)], flags);
}
