using Replanner.Planning.Patrol;
using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What a patrol takes. `load extremes` checks the figures against what it measures.</summary>
internal static class PatrolDemand
{
    // A node, edge or closed hop: as a message, in the model, and in the plan.
    private const double BytesPerElement = 700;
    private const double WorkPerElement = 6;

    // Along edges each vehicle has a graph of its own, and its trees of ways to land.
    private const double GraphBytesPerNode = 350;
    private const double GraphBytesPerEdge = 130;
    private const double GraphWorkPerNode = 1.5;
    private const double GraphWorkPerEdge = 0.4;

    // The lookahead's tables of legs along edges, for a pair of places and for a place and a node.
    private const double MostTabledPlaces = 2000;
    private const double TableBytesPerPair = 40;
    private const double TableBytesPerNode = 4;
    private const double MostTableBytes = 250e6;

    // In free flight: what a vehicle keeps for a node, and the work of telling that a target is beyond its range.
    private const double BytesPerVehicleAndNode = 30;
    private const double WorkPerVehicleAndTarget = 0.4;

    // Of the ways between a target and the landing sites that are found before take-off, about so many go round zones.
    private const double DetoursPerTarget = 1;

    public static IEnumerable<Need> Of(MissionSpec spec)
    {
        var patrol = spec.Patrol;
        var isFreeFlight = patrol.Edges.Count == 0;
        var nodes = isFreeFlight ? Math.Min(patrol.Nodes.Count, PatrolReader.MostFreeFlightNodes) : patrol.Nodes.Count;
        var vehicles = Math.Clamp(patrol.Vehicles.Count, 1, PatrolReader.MostVehicles);
        var elements = nodes + patrol.Edges.Count + patrol.ClosedHops.Count;
        var read = new Need(
            "nodes",
            $"{elements} nodes and edges",
            BytesPerElement * elements,
            WorkPerElement * elements
        );
        return [read, .. isFreeFlight ? InFreeFlight(patrol, nodes, vehicles) : AlongEdges(spec, vehicles)];
    }

    private static Need[] AlongEdges(MissionSpec spec, int vehicles)
    {
        var patrol = spec.Patrol;
        var hasTables = spec.Planner.Length == 0 || spec.Planner == PatrolPlanners.All[0].Name;
        double nodes = patrol.Nodes.Count;
        double edges = patrol.Edges.Count;
        var places = Math.Min(
            MostTabledPlaces,
            patrol.Nodes.Count(node => node.Reward > 0 || node.Recharge is not null)
        );
        var tableBytes = places * (TableBytesPerPair * places + TableBytesPerNode * nodes);
        return
        [
            new Need(
                "vehicles",
                $"{vehicles} vehicles on {nodes} nodes and {edges} edges",
                vehicles * (GraphBytesPerNode * nodes + GraphBytesPerEdge * edges),
                vehicles * (GraphWorkPerNode * nodes + GraphWorkPerEdge * edges)
            ),
            Need.Ceiling(
                "nodes",
                $"the legs between {places} targets and depots",
                hasTables ? Math.Min(MostTableBytes, tableBytes) : 0
            ),
            new FenceSize(patrol.Fence).WithWays(0),
        ];
    }

    private static Need[] InFreeFlight(Patrol patrol, int nodes, int vehicles)
    {
        var targets = Math.Min(nodes, patrol.Nodes.Count(node => node.Reward > 0));
        return
        [
            new Need(
                "vehicles",
                $"{vehicles} vehicles and {nodes} nodes",
                BytesPerVehicleAndNode * vehicles * nodes,
                WorkPerVehicleAndTarget * vehicles * targets
            ),
            new FenceSize(patrol.Fence).WithWays(DetoursPerTarget * targets),
        ];
    }
}
