using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Recon;

namespace Replanner.Api;

/// <summary>Turns a recon into its model, and refuses one that cannot be true.</summary>
internal static class ReconReader
{
    public const int MostNodes = 1000;

    public const int MostVehicles = 100;
    private const int MinPopulation = 2;
    private const int MaxPopulation = 100_000;
    private const int MostGenerations = 1_000_000_000;

    /// <param name="recon">The message.</param>
    /// <param name="isNew">False for a mission that exists, which a change may have left with nowhere to go.</param>
    public static ReconProblem Read(V1.Recon recon, bool isNew)
    {
        var ids = Fields.Ids("nodes", recon.Nodes, node => node.Id, MostNodes);
        Fields.Ids("vehicles", recon.Vehicles, vehicle => vehicle.Id, MostVehicles);
        var home = ids.Find(recon.Base, "base", "node");
        var nodes = Fields.Each("nodes", recon.Nodes, (node, i) =>
        {
            if (node.Geo is not null)
                Fields.Under("geo", () => PatrolReader.ReadPosition(node.Geo));
            var information = Require.NonNegative(node.Information, "information");
            var defaultSuccess = i == home ? 1 : 0;
            var transmitSuccess = node.HasTransmitSuccess
                ? Require.Between(node.TransmitSuccess, 0, 1, "transmitSuccess")
                : defaultSuccess;
            return new ReconNode(node.Id, information, transmitSuccess);
        });
        var crossings = ReadCrossings(recon, ids);
        foreach (var impassable in crossings.Where(crossing => crossing.Value == 0))
            crossings.Remove(impassable.Key);

        var problem = new ReconProblem([.. nodes], crossings, home, [.. recon.Vehicles.Select(vehicle => vehicle.Id)])
        {
            Genetic = Fields.Under("genetic", () => Read(recon.Genetic ?? new())),
        };
        if (isNew && nodes.Length > 1 && problem.NetworkWithout([]).Next[home].Length == 0)
            throw new InvalidInputException("base", $"no way leads from \"{recon.Base}\" to another node and back");
        return problem;
    }

    /// <summary>The chance of surviving each hop.</summary>
    private static Dictionary<Hop, double> ReadCrossings(V1.Recon recon, Dictionary<string, int> ids)
    {
        var crossings = new Dictionary<Hop, double>();
        Fields.CheckEach("edges", recon.Edges, (edge, _) =>
        {
            var from = ids.Find(edge.From, "from", "node");
            var to = ids.Find(edge.To, "to", "node");
            if (!edge.HasSurvival)
                throw new InvalidInputException("survival", "is required");
            var survival = Require.Between(edge.Survival, 0, 1, "survival");
            if (from == to)
                throw new InvalidInputException("to", $"the edge leads from \"{edge.From}\" to itself");

            Hop[] hops = edge.BothWays ? [new(from, to), new(to, from)] : [new(from, to)];
            foreach (var hop in hops)
            {
                if (!crossings.TryAdd(hop, survival))
                {
                    throw new InvalidInputException(
                        "to",
                        $"another edge already joins \"{edge.From}\" and \"{edge.To}\""
                    );
                }
            }
        });
        return crossings;
    }

    private static GeneticSettings Read(V1.GeneticTuning tuning) =>
        new(
            tuning.HasPopulation
                ? (int)Require.Between(tuning.Population, MinPopulation, MaxPopulation, "population")
                : GeneticSettings.UsualPopulation,
            tuning.HasGenerations
                ? (int)Require.Between(tuning.Generations, 0, MostGenerations, "generations")
                : GeneticSettings.UsualGenerations,
            !tuning.HasLocalSearch || tuning.LocalSearch,
            !tuning.HasCrossover || tuning.Crossover,
            !tuning.HasAddedWalk || tuning.AddedWalk,
            tuning.HasVertexFlip ? tuning.VertexFlip : null,
            tuning.HasSendFlip ? tuning.SendFlip : null,
            tuning.HasReversal ? tuning.Reversal : null
        );
}
