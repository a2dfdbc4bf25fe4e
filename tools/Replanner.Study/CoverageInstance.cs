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
    public static IEnumerable<CoverageInstance> All()
    {
        var rows = Tables.Rows("coverage.tsv");
        var header = rows[0];
        return rows.Skip(1).Select(cells => Read(header.Zip(cells).ToDictionary()));
    }

    private static CoverageInstance Read(Dictionary<string, string> row)
    {
        var side = (uint)Parse(row["side"]);
        var coverage = new Coverage
        {
            Width = side,
            Height = side,
            Scoring = Scoring.Published,
        };
        for (var i = 1; i <= Parse(row["vehicles"]); i++)
            coverage.Vehicles.Add(new CoverageVehicle { Id = $"v{i}", Battery = (uint)Parse(row["battery"]) });
        foreach (var sensor in row["sensors"].Split(' '))
        {
            var centre = sensor.Split(',');
            coverage.Sensors.Add(
                new Sensor
                {
                    X = Parse(centre[0]),
                    Y = Parse(centre[1]),
                    Radius = Parse(row["radius"]),
                }
            );
        }

        var published = row["published_best_first"];
        return new CoverageInstance(
            (int)Parse(row["instance"]),
            new MissionSpec { Coverage = coverage },
            published == "-" ? null : Parse(published),
            Parse(row["best_known"])
        );
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
