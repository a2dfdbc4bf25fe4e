using Replanner.Planning.Patrol.FreeFlight;
using Replanner.V1;

namespace Replanner.Api.Demand;

/// <summary>What a patrol takes. The figures are fitted to the peaks that `load extremes` measures.</summary>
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

    // The ways between a target and the landing sites are found before take-off, past so many corners at the most.
    private const double WorkPerTargetAndCorner = 0.02;
    private const double MostCorners = 1000;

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
        return [read, .. isFreeFlight ? InFreeFlight(patrol, nodes, vehicles) : AlongEdges(patrol, vehicles)];
    }

    private static Need[] AlongEdges(Patrol patrol, int vehicles)
    {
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
                Math.Min(MostTableBytes, tableBytes)
            ),
        ];
    }

    private static Need[] InFreeFlight(Patrol patrol, int nodes, int vehicles)
    {
        var targets = Math.Min(nodes, patrol.Nodes.Count(node => node.Reward > 0));
        var points = patrol.Fence?.Zones.Sum(zone =>
            zone.Centre is null ? zone.Polygon.Count : ZoneOutlines.CircleSides
        );
        var corners = Math.Min(MostCorners, points ?? 0);
        return
        [
            new Need(
                "vehicles",
                $"{vehicles} vehicles and {nodes} nodes",
                BytesPerVehicleAndNode * vehicles * nodes,
                WorkPerVehicleAndTarget * vehicles * targets
            ),
            new Need(
                "fence",
                $"{targets} targets among {corners} corners",
                0,
                WorkPerTargetAndCorner * targets * corners
            ),
        ];
    }
}
