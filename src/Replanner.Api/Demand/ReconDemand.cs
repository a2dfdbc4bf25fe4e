using Replanner.Planning.Fleet;
using Replanner.Planning.Recon;
using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What a recon takes.</summary>
internal static class ReconDemand
{
    // An edge in the spec, and one direction of it in the model.
    private const double BytesPerEdge = 150;
    private const double BytesPerCrossing = 150;
    private const double WorkPerCrossing = 0.5;

    // The most reliable ways from one node, by the nodes and the crossings that they are found among.
    private const double BytesPerTreeNode = 12;
    private const double WorkPerTreeNode = 0.08;
    private const double WorkPerTreeCrossing = 0.001;

    // A crossing that betters a way takes more, but few can where each node has hundreds.
    private const double WorkPerBetterWay = 0.015;
    private const double MostBetterWaysPerNode = 150;

    // Each vehicle's first tour, and its chances.
    private const double WorkPerVehicleAndPairOfTargets = 0.002;
    private const double BytesPerVehicleAndNode = 100;

    /// <summary>The steps that a plan may have however short the time is.</summary>
    private const double StepsPerNode = 5;

    // The exact method's states: a set of targets and a place. Their lines are copied whenever they outgrow their
    // array.
    private const double BytesPerExactState = 60;
    private const double MostExactBytes = 580e6;

    // The genetic algorithm: its table of hops, its routes, and the generations that it holds, garbage included.
    private const double BytesPerPairOfNodes = 8;
    private const double BytesPerRoute = 1000;
    private const double BytesPerRouteNode = 8;
    private const double Generations = 4;

    public static IEnumerable<Need> Of(MissionSpec spec)
    {
        var recon = spec.Recon;
        double nodes = Math.Min(recon.Nodes.Count, ReconReader.MostNodes);
        double vehicles = Math.Min(recon.Vehicles.Count, ReconReader.MostVehicles);
        var targets = Math.Min(nodes, recon.Nodes.Count(node => node.Information > 0));
        var crossings = Math.Min(nodes * nodes, recon.Edges.Sum(edge => edge.BothWays ? 2.0 : 1));
        var edges = recon.Edges.Count;

        // Ways are needed from each target, and from each place that one is sent from.
        var trees = Math.Min(nodes, 2 * targets + 1);
        var betterWays = Math.Min(crossings, MostBetterWaysPerNode * nodes);
        var treeWork =
            trees * (WorkPerTreeNode * nodes + WorkPerTreeCrossing * crossings + WorkPerBetterWay * betterWays);
        var tourWork = WorkPerVehicleAndPairOfTargets * vehicles * targets * targets;
        return
        [
            new Need(
                "edges",
                $"{edges} edges",
                BytesPerEdge * edges + BytesPerCrossing * crossings,
                WorkPerCrossing * crossings
            ),
            new Need(
                "edges",
                $"the ways among {nodes} nodes and {edges} edges",
                BytesPerTreeNode * nodes * nodes,
                treeWork
            ),
            new Need("vehicles", $"{vehicles} vehicles", BytesPerVehicleAndNode * vehicles * nodes, tourWork),
            new FenceSize(recon.Fence).WithWays(Math.Min(crossings, StepsPerNode * nodes)),
            FleetDemand.OfSteps("vehicles", vehicles * nodes * (2 + targets / 4)),
            spec.Planner == ReconProblem.GeneticPlanner
                ? OfGenetic(recon, nodes, vehicles)
                : OfExact(spec.Planner, targets),
        ];
    }

    private static Need OfGenetic(Recon recon, double nodes, double vehicles)
    {
        double population = recon.Genetic is { HasPopulation: true }
            ? recon.Genetic.Population
            : GeneticSettings.UsualPopulation;
        var generation = population * vehicles * (BytesPerRoute + BytesPerRouteNode * nodes);
        var bytes =
            Generations * Math.Min(generation, ReconGenetic.MostGenerationBytes) + BytesPerPairOfNodes * nodes * nodes;
        return Need.Ceiling("genetic.population", $"a population of {population}", bytes);
    }

    private static Need OfExact(string planner, double targets)
    {
        var most = planner == FleetProblem.Exact ? ReconExact.MostTargets : ReconProblem.MaxExactTargetsAtFirst;
        var solved = targets <= most ? targets : 0;
        var bytes = Math.Min(MostExactBytes, BytesPerExactState * (solved + 1) * Math.Pow(2, solved));
        return Need.Ceiling("nodes", $"the exact method on {solved} targets", bytes);
    }
}
