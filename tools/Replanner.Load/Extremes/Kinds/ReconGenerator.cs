using Replanner.Api;
using Replanner.V1;

namespace Replanner.Load.Extremes.Kinds;

/// <summary>Recons on anything from a line to a complete graph, with as few targets as `exact` takes, or all.</summary>
internal sealed class ReconGenerator : MissionGenerator
{
    private const double SideMetres = 20_000;
    private const int MostPopulation = 100_000;

    public override string Name => "recon";

    protected override ExtremeMission Create(Random random)
    {
        var setting = new Setting(random, SideMetres, SideMetres);
        var recon = new Recon
        {
            Base = "0",
            Fence = setting.Fence,
            Genetic = new GeneticTuning
            {
                Population = (uint)random.Size(2, MostPopulation),
                Generations = 1_000_000_000,
                LocalSearch = random.Chance(0.5),
            },
        };
        var nodes = random.Size(2, ReconReader.MostNodes);
        var targets = Math.Min(nodes - 1, random.Pick(17, 20, nodes, nodes));
        var hasRelays = random.Chance(0.5);
        for (var i = 0; i < nodes; i++)
        {
            var node = new ReconNode
            {
                Id = $"{i}",
                Information = i >= nodes - targets ? 1 : 0,
                Geo = setting.AnyPlace(),
            };
            if (hasRelays)
                node.TransmitSuccess = 1 - random.Next(20) / 100.0;
            recon.Nodes.Add(node);
        }

        AddEdges(recon, reach: random.Size(1, nodes - 1), isSafe: random.Chance(0.3), random);
        var vehicles = random.Chance(0.3) ? 1 : random.Size(1, ReconReader.MostVehicles);
        for (var i = 0; i < vehicles; i++)
        {
            recon.Vehicles.Add(
                new ReconVehicle
                {
                    Id = $"v{i}",
                    Capacity = setting.Capacity(),
                    EnergyModel = setting.EnergyModel(),
                }
            );
        }

        return setting.Complete(
            $"{nodes} nodes, {targets} targets, {recon.Edges.Count} edges, {vehicles} vehicles",
            new MissionSpec { Recon = recon },
            ["auto", "exact", "genetic"]
        );
    }

    /// <summary>Joins each node to so many of those after it.</summary>
    private static void AddEdges(Recon recon, int reach, bool isSafe, Random random)
    {
        foreach (var (i, from) in recon.Nodes.Index())
        {
            foreach (var to in recon.Nodes.Skip(i + 1).Take(reach))
            {
                var survival = isSafe ? 1 : 1 - random.Next(50) / 1000.0;
                recon.Edges.Add(
                    new ReconEdge
                    {
                        From = from.Id,
                        To = to.Id,
                        BothWays = true,
                        Survival = survival,
                    }
                );
            }
        }
    }
}
