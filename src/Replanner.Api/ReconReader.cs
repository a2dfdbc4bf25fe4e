using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Recon;

namespace Replanner.Api;

/// <summary>Turns a recon into its model, and refuses one that cannot be true.</summary>
internal static class ReconReader
{
    public static ReconProblem Read(V1.Recon recon, bool isNew)
    {
        var ids = Fields.Ids("nodes", recon.Nodes, node => node.Id, 1000);
        Fields.Ids("vehicles", recon.Vehicles, vehicle => vehicle.Id, 100);
        var (home, crossings) = (ids.Find(recon.Base, "base", "node"), new Dictionary<Hop, double>());
        var nodes = Fields.Each("nodes", recon.Nodes, (node, i) =>
        {
            if (node.Geo is not null)
                Fields.Under("geo", () => PatrolReader.ReadPosition(node.Geo));
            return new ReconNode(
                node.Id,
                Require.NonNegative(node.Information, "information"),
                node.HasTransmitSuccess ? Require.Between(node.TransmitSuccess, 0, 1, "transmitSuccess")
                    : i == home ? 1
                    : 0
            );
        });
        Fields.Each("edges", recon.Edges, (edge, _) =>
        {
            var (from, to) = (ids.Find(edge.From, "from", "node"), ids.Find(edge.To, "to", "node"));
            var survival = edge.HasSurvival
                ? Require.Between(edge.Survival, 0, 1, "survival")
                : throw new InvalidInputException("survival", "is required");
            return
                from != to
                && crossings.TryAdd(new Hop(from, to), survival)
                && (!edge.BothWays || crossings.TryAdd(new Hop(to, from), survival))
                ? edge
                : throw new InvalidInputException(
                    "to",
                    from == to
                        ? $"the edge leads from \"{edge.From}\" to itself"
                        : $"another edge already joins \"{edge.From}\" and \"{edge.To}\""
                );
        });

        var problem = new ReconProblem(
            [.. nodes],
            crossings.Where(crossing => crossing.Value > 0).ToDictionary(),
            home,
            [.. recon.Vehicles.Select(vehicle => vehicle.Id)]
        )
        {
            Genetic = Fields.Under("genetic", () => Read(recon.Genetic ?? new())),
        };
        return !isNew || nodes.Length == 1 || problem.NetworkWithout([]).Next[home].Length > 0
            ? problem
            : throw new InvalidInputException("base", $"no way leads from \"{recon.Base}\" to another node and back");
    }

    private static GeneticSettings Read(V1.GeneticTuning tuning) =>
        new(
            tuning.HasPopulation
                ? (int)Require.Between(tuning.Population, 2, 100_000, "population")
                : GeneticSettings.UsualPopulation,
            tuning.HasGenerations
                ? (int)Require.Between(tuning.Generations, 0, 1e9, "generations")
                : GeneticSettings.UsualGenerations,
            !tuning.HasLocalSearch || tuning.LocalSearch,
            !tuning.HasCrossover || tuning.Crossover,
            !tuning.HasAddedWalk || tuning.AddedWalk,
            tuning.HasVertexFlip ? tuning.VertexFlip : null,
            tuning.HasSendFlip ? tuning.SendFlip : null,
            tuning.HasReversal ? tuning.Reversal : null
        );
}
