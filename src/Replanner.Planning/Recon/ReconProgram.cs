using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Recon;

/// <summary>
/// The paper's mixed-integer program for one vehicle, constraints 3 to 22, over so many periods of a move, an observation and a transmission.
/// Constraints 21 are corrected: the value after sending is bounded by that after observing, and by the decision to send.
/// </summary>
internal static class ReconProgram
{
    public static string Write(ReconProblem problem, int periods)
    {
        if (problem.VehicleIds.Length > 1)
            throw new InvalidInputException("--format", "the paper's program is for one vehicle");
        var program = new LinearProgram(
            "Recon: x_i_j_t is a move, y_i_t an observation and z_i_t a transmission; nodes go by their index"
        );
        var hops = problem
            .Crossings.Append(new(new Hop(problem.Base, problem.Base), 1))
            .Select(hop => (hop.Key.From, hop.Key.To, Survival: hop.Value))
            .Order()
            .ToList();
        var (nodes, most, objective) = (
            Enumerable.Range(0, problem.NodeCount).ToList(),
            problem.Nodes.Sum(node => node.Information),
            new List<(double, string)>()
        );
        var (into, outOf) = (hops.ToLookup(hop => hop.To), hops.ToLookup(hop => hop.From));

        // The product of a binary and a variable of at most a known size.
        string Product(string name, string binary, string variable, double size)
        {
            program.Add([(1, name), (-1, variable)], "<=", 0);
            program.Add([(1, name), (-size, binary)], "<=", 0);
            program.Add([(1, name), (-1, variable), (-size, binary)], ">=", -size);
            return name;
        }

        program.Add([(1, "sS_0")], "=", 1);
        nodes.ForEach(i => program.Add([(1, $"vS_{i}_0")], "=", i == problem.Base ? problem.Nodes[i].Information : 0));
        program.Add(outOf[problem.Base].Select(hop => (1.0, $"x_{hop.From}_{hop.To}_1")), "=", 1);
        program.Add(into[problem.Base].Select(hop => (1.0, $"x_{hop.From}_{hop.To}_{periods}")), "=", 1);
        nodes.ForEach(i =>
            program.Add(Enumerable.Range(1, periods).Select(t => (1.0, $"y_{i}_{t}")), "<=", i == problem.Base ? 0 : 1)
        );
        foreach (var t in Enumerable.Range(1, periods))
        {
            string Move((int From, int To, double) hop, int time = 0) => $"x_{hop.From}_{hop.To}_{t + time}";
            program.Add([.. hops.Select(hop => (1.0, program.Binary(Move(hop))))], "=", 1);
            program.Add(
                [
                    (-1, $"sM_{t}"),
                    .. hops.Select(hop =>
                        (hop.Survival, Product($"alpha_{hop.From}_{hop.To}_{t}", Move(hop), $"sS_{t - 1}", 1))
                    ),
                ],
                "=",
                0
            );
            program.Add(
                [
                    (1, $"sS_{t}"),
                    (-1, $"sM_{t}"),
                    .. nodes.Select(i =>
                        (1 - problem.Nodes[i].TransmitSuccess, Product($"beta_{i}_{t}", $"z_{i}_{t}", $"sM_{t}", 1))
                    ),
                ],
                "=",
                0
            );
            foreach (var i in nodes)
            {
                var (observes, sends) = (program.Binary($"y_{i}_{t}"), program.Binary($"z_{i}_{t}"));
                program.Add(
                    t == 1
                        ? []
                        :
                        [
                            .. into[i].Select(hop => (1.0, Move(hop, -1))),
                            .. outOf[i].Select(hop => (-1.0, Move(hop))),
                        ],
                    "=",
                    0
                );
                program.Add([(1, observes), .. into[i].Select(hop => (-1.0, Move(hop)))], "<=", 0);
                program.Add([(1, sends), .. into[i].Select(hop => (-1.0, Move(hop)))], "<=", 0);
                program.Add(
                    [
                        (-1, $"vM_{i}_{t}"),
                        .. into[i]
                            .Select(hop =>
                                (
                                    hop.Survival,
                                    Product($"gamma_{hop.From}_{i}_{t}", Move(hop), $"vS_{hop.From}_{t - 1}", most)
                                )
                            ),
                    ],
                    "=",
                    0
                );
                program.Add(
                    [
                        (-1, $"vO_{i}_{t}"),
                        (1, $"vM_{i}_{t}"),
                        (problem.Nodes[i].Information, Product($"delta_{i}_{t}", observes, $"sM_{t}", 1)),
                    ],
                    "=",
                    0
                );
                program.Add([(1, $"vS_{i}_{t}"), (-1, $"vO_{i}_{t}")], "<=", 0);
                program.Add([(1, $"vS_{i}_{t}"), (most, sends)], "<=", most);
                objective.Add((problem.Nodes[i].TransmitSuccess, Product($"sent_{i}_{t}", sends, $"vO_{i}_{t}", most)));
            }
        }
        return program.Maximising(objective);
    }
}
