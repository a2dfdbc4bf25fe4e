using System.Globalization;
using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.V1;

namespace Replanner.Benchmarks;

/// <summary>
/// lookahead on the OPLib instances, one run of a second each, beside the best known and EA4OP's published scores.
/// </summary>
internal static class Orienteering
{
    public static void Run(string folder, ulong seed)
    {
        var table = new Table("instance", ">best known", ">ours", ">gap %", ">EA4OP's gap %", ">seconds");
        var gaps = new List<(double Ours, double Theirs)>();
        foreach (var line in File.ReadLines(Path.Combine(folder, "best.tsv")).Skip(1))
        {
            var cells = line.Split('\t');
            var name = cells[0];
            var best = Number(cells[1]);
            var published = Number(cells[2]);

            var instance = Instance.Read(Path.Combine(folder, name + ".oplib"));
            var definition = MissionDefinition.Read(instance.AsMission(seed));
            var (plan, seconds) = Timed.Run(() => definition.PlanAhead());
            var score = instance.Score(plan);
            var ourGap = 100 * (best - score) / best;
            var theirGap = 100 * (best - published) / best;
            gaps.Add((ourGap, theirGap));
            table.Add(name, cells[1], $"{score}", $"{ourGap:0.00}", $"{theirGap:0.00}", $"{seconds:0.00}");
        }
        table.Add(
            "mean",
            "",
            "",
            $"{gaps.Average(gap => gap.Ours):0.00}",
            $"{gaps.Average(gap => gap.Theirs):0.00}",
            ""
        );
        table.Print(Console.Out);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private sealed record Instance(double[][] Points, double[] Scores, double Limit)
    {
        public static Instance Read(string path)
        {
            var lines = File.ReadAllLines(path);
            double Setting(string name) =>
                Number(lines.First(line => line.StartsWith(name, StringComparison.Ordinal)).Split(':')[1]);
            double[][] Section(string name) =>
                [
                    .. lines
                        .SkipWhile(line => line.Trim() != name)
                        .Skip(1)
                        .Take((int)Setting("DIMENSION"))
                        .Select(line =>
                            line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..].Select(Number).ToArray()
                        ),
                ];
            return new Instance(
                Section("NODE_COORD_SECTION"),
                [.. Section("NODE_SCORE_SECTION").Select(row => row[0])],
                Setting("COST_LIMIT")
            );
        }

        /// <summary>
        /// A tour may use its limit up, but a vehicle must arrive with something; lengths are whole numbers.
        /// </summary>
        public MissionSpec AsMission(ulong seed) =>
            new()
            {
                Seed = seed,
                TimeLimitSeconds = 1,
                Patrol = new Patrol
                {
                    Nodes = { Scores.Select((score, i) => new Node { Id = $"{i}", Reward = score }) },
                    Edges =
                    {
                        from a in Enumerable.Range(0, Scores.Length)
                        from b in Enumerable.Range(0, a)
                        select new Edge
                        {
                            From = $"{a}",
                            To = $"{b}",
                            BothWays = true,
                            Cost = new Distribution { Mean = Distance(a, b) },
                        },
                    },
                    Vehicles =
                    {
                        new PatrolVehicle
                        {
                            Id = "v1",
                            Start = "0",
                            Capacity = Limit + 0.5,
                        },
                    },
                },
            };

        /// <summary>
        /// By OPLib's rules, which allow no node twice. With rounded lengths a second pass through a node can be a
        /// short cut; if the tour is too long without it, its poorest nodes are dropped.
        /// </summary>
        public double Score(Plan plan)
        {
            var tour = plan.Routes[0].Steps.Select(step => (int)Number(step.NodeId)).Distinct().ToList();
            while (Length(tour) > Limit)
                tour.Remove(tour.Skip(1).MinBy(node => Scores[node]));
            return tour.Sum(node => Scores[node]);
        }

        /// <summary>With the way back to the start, which is node 0.</summary>
        private double Length(List<int> tour) => tour.Zip([.. tour.Skip(1), 0], Distance).Sum();

        private double Distance(int a, int b) =>
            Math.Floor(double.Hypot(Points[a][0] - Points[b][0], Points[a][1] - Points[b][1]) + 0.5);
    }
}
