using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>How a patrol's vehicle gets about: over the very graph that its planner is given.</summary>
/// <param name="graph">Where it can fly.</param>
/// <param name="landsAnywhere">Whether its ways lead to every landing site, and not only to havens.</param>
internal sealed class PatrolTravel(PatrolGraph graph, bool landsAnywhere = false) : TravelModel
{
    public override double Capacity => graph.Capacity;

    public override Safety Safety => graph.Problem.Safety;

    public override FlightPaths? Paths => graph.Paths ?? (FlightPaths?)graph.Problem.EdgePaths;

    public override Correction Correction => graph.Correction;

    public override double EnergyStep => Ways.Step;

    public override bool KeepsToEdges => graph.Paths is null;

    public override bool TurnsAnywhere => graph.Paths is not null;

    public override double? WhPerKm => graph.Paths?.Model.WhPerKm;

    public override int? End => graph.Vehicle.End;

    public override TravelModel? ForEmergencies =>
        graph.End is not null && Sites.Length < graph.LandingSites.Length
            ? new PatrolTravel(graph, landsAnywhere: true)
            : null;

    private int[] Sites => landsAnywhere ? graph.LandingSites : graph.Havens;

    private WaysHome Ways => field ??= new WaysHome(graph, landsAnywhere);

    public override bool IsHaven(int node) => graph.IsHaven(node);

    public override bool IsLandingSite(int node) => graph.IsLandingSite(node);

    public override Distribution RechargeAt(int node) =>
        graph.IsDepot(node) ? graph.Problem.Nodes[node].Recharge!.Value : default;

    public override GeoPosition? PositionOf(int node) => graph.Problem.Nodes[node].Position;

    /// <summary>In free flight a vehicle that has left a node is no longer shut in with it by the fence.</summary>
    public override bool IsOpen(int from, int to)
    {
        if (from == to)
            return true;
        return graph.Paths is null ? graph.CostOf(from, to) is not null : !graph.IsClosed(from, to);
    }

    public override FlightPath? Between(int from, int to, double loiterSeconds = 0)
    {
        if (graph.CostOf(from, to) is not { } cost)
            return null;
        if (graph.Paths is not { } paths)
        {
            WayPoint[] line = Paths is null ? [] : [Paths.PointOf(from), Paths.PointOf(to)];
            return new FlightPath(from, to, line, cost) { FixedCost = cost.Mean / Correction.Factor };
        }

        var points = paths.Between(from, to)!;
        return new FlightPath(from, to, points, cost) { FixedCost = paths.FixedCost(from, points), Courses = points };
    }

    /// <summary>Only edges have a cost here, so a line is priced by the kilometre at that of the nearest.</summary>
    public override FlightPath Along(int lastNode, IReadOnlyList<WayPoint> points, double extraCost = 0)
    {
        if (graph.Paths is not null)
            return base.Along(lastNode, points, extraCost);

        var cost = CostPerKm(lastNode, points[^1].Node).Times(Paths!.Cost(points, wind: default));
        return new FlightPath(lastNode, points[^1].Node, points, cost.Times(Correction.Factor))
        {
            FixedCost = cost.Mean,
        };
    }

    public override IEnumerable<IWayToLand> WaysFrom(int node) =>
        Ways.All.Where(tree => tree.LeadsFrom(node)).Select(tree => new TreeWay(tree, node));

    public override double RiskFrom(int node, double spare) => Ways.Risk(node, spare);

    public override IEnumerable<int> SitesNear(GeoPosition position) =>
        Nearest(Sites, position).Take(NearbySites).Union(Nearest(graph.Depots, position).Take(NearbySites));

    public override IEnumerable<int> NodesNear(GeoPosition position) =>
        Nearest(Enumerable.Range(0, graph.NodeCount).Where(node => !graph.IsFencedOff(node)), position)
            .Take(NearbySites);

    /// <summary>That of the open edge between two nodes, or else of the dearest edge at the first.</summary>
    private Distribution CostPerKm(int from, int to)
    {
        const double ShortestKm = 0.001;
        Distribution PerKm(Distribution cost, int a, int b) =>
            cost.Times(1 / Math.Max(ShortestKm, Paths!.Cost(Paths.PointOf(a), Paths.PointOf(b), wind: default)));

        if (to >= 0 && graph.CostOf(from, to) is { } own)
            return PerKm(own.Times(1 / Correction.Factor), from, to);

        // What a very short edge costs is not for its length.
        const double TellingMetres = 50;
        var edges = graph.Problem.Edges.Where(stated => stated.From == from || stated.To == from).ToList();
        var telling = edges.FindAll(stated =>
            Paths!.PointOf(stated.From).MetresTo(Paths.PointOf(stated.To)) >= TellingMetres
        );
        return (telling.Count > 0 ? telling : edges)
            .Select(stated => PerKm(stated.Cost, stated.From, stated.To))
            .DefaultIfEmpty()
            .MaxBy(cost => cost.Max);
    }

    private sealed class TreeWay(WayHome tree, int from) : IWayToLand
    {
        public int Site => tree.SiteOf(from);

        public IEnumerable<int> Nodes => tree.NodesFrom(from);

        public double WorstCost => tree.Worst(from);

        public double Risk(double spare) => tree.Risk(from, spare);

        public double Need(double energy) => tree.Need(from, energy);
    }
}
