using System.Globalization;
using Replanner.V1;

namespace Replanner.Study;

/// <summary>One of the ten instances of Crow's paper, scored as its tables are.</summary>
/// <param name="Number">As in the paper.</param>
/// <param name="Spec">The mission.</param>
/// <param name="Published">Table III's value, where that search ended.</param>
/// <param name="BestKnown">The optimum among plans without repeats.</param>
internal sealed record CoverageInstance(int Number, MissionSpec Spec, double? Published, double BestKnown)
{
    public static IEnumerable<CoverageInstance> All() =>
        Tables
            .Rows("coverage.tsv")
            .Skip(1)
            .Select(row => new CoverageInstance(
                (int)Parse(row[0]),
                new MissionSpec
                {
                    Coverage = new Coverage
                    {
                        Width = (uint)Parse(row[1]),
                        Height = (uint)Parse(row[1]),
                        Vehicles =
                        {
                            Enumerable
                                .Range(1, (int)Parse(row[2]))
                                .Select(i => new CoverageVehicle { Id = $"v{i}", Battery = (uint)Parse(row[3]) }),
                        },
                        Sensors =
                        {
                            row[7]
                                .Split(' ')
                                .Select(at => at.Split(','))
                                .Select(at => new Sensor
                                {
                                    X = Parse(at[0]),
                                    Y = Parse(at[1]),
                                    Radius = Parse(row[4]),
                                }),
                        },
                        Scoring = Scoring.Published,
                    },
                },
                row[5] == "-" ? null : Parse(row[5]),
                Parse(row[6])
            ));

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}

/// <summary>The papers' figures, which are embedded in this tool.</summary>
internal static class Tables
{
    public static List<string[]> Rows(string name)
    {
        using var reader = new StreamReader(typeof(Tables).Assembly.GetManifestResourceStream(name)!);
        return
        [
            .. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t')),
        ];
    }
}
