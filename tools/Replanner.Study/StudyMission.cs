using System.Globalization;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Study;

/// <summary>A mission on the thesis's 10 × 10 grid.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Autonomy">The hops that a full battery lasts, on average.</param>
/// <param name="Problem">The mission, with an expendable vehicle.</param>
/// <param name="Reference">Coverage figures of an independent implementation, by column name.</param>
internal sealed record StudyMission(
    string Name,
    int Autonomy,
    PatrolProblem Problem,
    IReadOnlyDictionary<string, double> Reference
)
{
    private const int Side = 10;
    private const double Capacity = 1000;

    public int Targets { get; } = Problem.Nodes.Count(node => node.Reward > 0);

    /// <summary>The missions of a table; with no file, the study's own 40.</summary>
    public static StudyMission[] Load(string? path = null)
    {
        using var reader = path is null
            ? new StreamReader(typeof(StudyMission).Assembly.GetManifestResourceStream("missions.tsv")!)
            : new StreamReader(path);
        string[][] rows =
        [
            .. reader.ReadToEnd().Split('\n').Select(line => line.Split('\t', StringSplitOptions.TrimEntries)),
        ];
        var missions = new List<StudyMission>();
        foreach (var (index, cells) in rows.Index().Skip(1).Where(row => row.Item.Any(cell => cell.Length > 0)))
        {
            try
            {
                var named = rows[0].Zip(cells).Where(cell => cell.First.Length > 0);
                missions.Add(Parse(named.ToDictionary(StringComparer.OrdinalIgnoreCase)));
            }
            catch (Exception fault)
                when (fault is FormatException or KeyNotFoundException or OverflowException or ArgumentException)
            {
                throw new InvalidInputException(
                    $"{path} line {index + 1}",
                    $"needs mission, autonomy, start, depots and targets, with tabs between. {fault.Message}"
                );
            }
        }
        return missions.Count > 0 ? [.. missions] : throw new InvalidInputException($"{path}", "holds no mission");
    }

    /// <summary>
    /// Missions like the study's with another start, depots and targets, to check that nothing is tuned to its 40.
    /// </summary>
    public static StudyMission[] Random(int count, ulong seed)
    {
        var random = new SeededRandom(seed);
        int[] autonomies = [9, 12, 15, 18];
        int[] sizes = [5, 10, 20, 5, 10, 20, 5, 10, 20, 100];
        return [.. Enumerable.Range(0, count).Select(i => Create(i, autonomies[i % 4], sizes[i / 4 % sizes.Length]))];

        StudyMission Create(int i, int autonomy, int size)
        {
            int[] places = [.. Enumerable.Range(0, Side * Side).OrderBy(_ => random.NextShare())];
            var start = places[^1];
            var depotCount = 2 + i % 3;
            var depots = places[^(depotCount + 1)..^1];
            var problem = Grid(autonomy, start, depots, targets: places[..size]);
            return new StudyMission($"a{autonomy}-v{size}-r{i}", autonomy, problem, new Dictionary<string, double>());
        }
    }

    private static StudyMission Parse(Dictionary<string, string> row)
    {
        var autonomy = int.Parse(row["autonomy"], CultureInfo.InvariantCulture);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(autonomy);
        var reference = row.Where(cell =>
                double.TryParse(cell.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            )
            .ToDictionary(cell => cell.Key, cell => double.Parse(cell.Value, CultureInfo.InvariantCulture));
        return new StudyMission(
            row["mission"],
            autonomy,
            Grid(autonomy, Cell(row["start"]), Cells(row["depots"]), Cells(row["targets"])),
            reference
        );
    }

    private static int[] Cells(string text) =>
        text == "all"
            ? [.. Enumerable.Range(0, Side * Side)]
            : [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Cell)];

    private static int Cell(string text)
    {
        if (text is not [var x, ',', var y] || !char.IsAsciiDigit(x) || !char.IsAsciiDigit(y))
            throw new FormatException($"\"{text}\" is not a cell from 0,0 to 9,9.");
        return (y - '0') * Side + (x - '0');
    }

    private static PatrolProblem Grid(int autonomy, int start, int[] depots, int[] targets)
    {
        var cost = Distribution.Around(Capacity / autonomy, 0.5);
        var gain = Distribution.Create(500, 750, 1000);
        var cells = Enumerable.Range(0, Side * Side).ToList();
        return new PatrolProblem(
            [
                .. cells.Select(cell => new PatrolNode(
                    $"{cell % Side},{cell / Side}",
                    targets.Contains(cell) ? 1 : 0,
                    depots.Contains(cell) ? gain : null
                )),
            ],
            [
                .. cells
                    .Where(cell => cell % Side < Side - 1)
                    .Select(cell => new PatrolEdge(cell, cell + 1, cost, BothWays: true)),
                .. cells
                    .Where(cell => cell / Side < Side - 1)
                    .Select(cell => new PatrolEdge(cell, cell + Side, cost, BothWays: true)),
            ],
            [new PatrolVehicle("v1", start, Capacity, Capacity)],
            Safety.Expendable
        );
    }
}
