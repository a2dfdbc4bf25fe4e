using System.Globalization;
using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Planning.Patrol;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>Small missions written on one line.</summary>
internal static partial class Patrols
{
    /// <summary>
    /// Words are edges ("a>b:3" one way, "a-b:2/3/4" both ways with min/mean/max), targets ("b*", "b*5"),
    /// depots ("d+7") and landing sites ("l_"). The first node named is the start.
    /// </summary>
    public static MissionSpec Spec(
        string words,
        double capacity = 100,
        double? energy = null,
        string planner = "max-budget",
        double loss = 1,
        double reserve = 0
    )
    {
        var patrol = new V1.Patrol
        {
            Safety = new() { MaxLossProbability = loss, Reserve = reserve },
        };
        foreach (var word in words.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = Word().Match(word).Groups;
            var node = NodeNamed(parts["node"].Value);
            var sign = parts["sign"].Value;
            var rest = parts["rest"].Value;
            switch (sign)
            {
                case "*":
                    node.Reward = rest.Length == 0 ? 1 : double.Parse(rest, CultureInfo.InvariantCulture);
                    break;
                case "+":
                    node.Recharge = Amount(rest);
                    break;
                case "_":
                    node.Landing = true;
                    break;
                default:
                    patrol.Edges.Add(
                        new Edge
                        {
                            From = node.Id,
                            To = NodeNamed(rest.Split(':')[0]).Id,
                            BothWays = sign == "-",
                            Cost = Amount(rest.Split(':')[1]),
                        }
                    );
                    break;
            }
        }
        patrol.Vehicles.Add(
            new V1.PatrolVehicle
            {
                Id = "v1",
                Start = patrol.Nodes[0].Id,
                Capacity = capacity,
                Energy = energy ?? capacity,
            }
        );
        return new MissionSpec { Planner = planner, Patrol = patrol };

        Node NodeNamed(string id)
        {
            if (patrol.Nodes.All(node => node.Id != id))
                patrol.Nodes.Add(new Node { Id = id });
            return patrol.Nodes.First(node => node.Id == id);
        }
    }

    public static MissionSpec Orchard() =>
        MissionSpec.Parser.ParseJson(File.ReadAllText(Repository.PathOf("examples/orchard.json")));

    public static Situation AtStart(this MissionSpec spec) => AtStart(MissionDefinition.Read(spec).Patrol.Problem);

    public static Situation AtStart(this PatrolProblem problem) =>
        new(
            PatrolGraph.Of(problem),
            problem.Vehicles[0].Start,
            problem.Vehicles[0].Energy,
            NodeSet.TargetsOf(problem).Without(problem.Vehicles[0].Start)
        );

    /// <summary>With a small colony, for tests that fly every planner many times.</summary>
    public static PatrolProblem WithFewAnts(this PatrolProblem problem) => problem with { Tuning = new(3, 5) };

    public static string Names(this Replanner.Planning.Patrol.Route? route, in Situation situation)
    {
        var nodes = situation.Graph.Problem.Nodes;
        return route is null ? "none" : string.Join(" ", route.Steps.Select(step => nodes[step.Node].Id));
    }

    private static Distribution Amount(string text) =>
        text.Split('/').Select(part => double.Parse(part, CultureInfo.InvariantCulture)).ToArray() switch
        {
            [var min, var mean, var max] => new Distribution
            {
                Min = min,
                Mean = mean,
                Max = max,
            },
            var one => new Distribution { Mean = one[0] },
        };

    [GeneratedRegex(@"^(?<node>[a-z0-9]+)(?<sign>[*+_>-])(?<rest>.*)$")]
    private static partial Regex Word();
}
