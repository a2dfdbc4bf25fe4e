using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>
/// How one vehicle gets about, along edges or in free flight and for any kind of mission: its paths, their costs, and
/// its ways to land. The fence and the wind live behind it. It never changes, so threads share it.
/// </summary>
internal abstract class TravelModel
{
    // So many of the nearest landing sites, and of the nearest depots, are weighed from any one place.
    protected const int NearbySites = 6;

    /// <summary>0 for a vehicle with no battery model.</summary>
    public abstract double Capacity { get; }

    public abstract Safety Safety { get; }

    /// <summary>Null if nothing is known of the ground between the nodes.</summary>
    public abstract FlightPaths? Paths { get; }

    /// <summary>The factor and the wind that all costs here include.</summary>
    public abstract Correction Correction { get; }

    /// <summary>The energy to whose multiples the guard rounds costs up.</summary>
    public abstract double EnergyStep { get; }

    /// <summary>Whether the guard has anything to judge: a battery, or a fence that may shut the way to land.</summary>
    public bool IsGuarded => Safety.IsGuarded && (HasBattery || Paths?.Airspace is not null);

    public bool HasBattery => Capacity > 0;

    /// <summary>Whether a vehicle leaves an edge only by its ends, unless nothing else can save it.</summary>
    public virtual bool KeepsToEdges => false;

    /// <summary>Whether the guard may count on turning a vehicle at its samples, anywhere along a hop.</summary>
    public virtual bool TurnsAnywhere => false;

    /// <summary>The cost of a kilometre in still air, if costs follow from the distance flown.</summary>
    public virtual double? WhPerKm => HasBattery ? Paths?.Model.WhPerKm : null;

    /// <summary>False for one that the fence keeps the vehicle from.</summary>
    public abstract bool IsLandingSite(int node);

    /// <summary>
    /// Where the mission wants the vehicle to end, be that possible or not; null for any landing site.
    /// </summary>
    public virtual int? End => null;

    /// <summary>Whether the vehicle lands at a node other than in an emergency.</summary>
    public virtual bool IsHaven(int node) => IsLandingSite(node);

    /// <summary>The same model with ways to every landing site, if this one has them only to havens.</summary>
    public virtual TravelModel? ForEmergencies => null;

    /// <summary>What a recharge at a node gives; nothing if it is no depot.</summary>
    public abstract Distribution RechargeAt(int node);

    public bool IsDepot(int node) => RechargeAt(node).Max > 0;

    /// <summary>Null if the mission does not say.</summary>
    public abstract GeoPosition? PositionOf(int node);

    /// <summary>Whether a vehicle that has last reached one node may make for another.</summary>
    public abstract bool IsOpen(int from, int to);

    /// <summary>The path of a hop, with some waiting in the air at its end. Null if it cannot be flown.</summary>
    public abstract FlightPath? Between(int from, int to, double loiterSeconds = 0);

    /// <summary>The ways from a node to a landing site, the cheapest first.</summary>
    public abstract IEnumerable<IWayToLand> WaysFrom(int node);

    /// <summary>The chance that the energy above the reserve does not last the likeliest of those ways.</summary>
    public virtual double RiskFrom(int node, double spare) =>
        WaysFrom(node).Select(way => way.Risk(spare)).DefaultIfEmpty(1).Min();

    /// <summary>The landing sites that are worth weighing from a place.</summary>
    public abstract IEnumerable<int> SitesNear(GeoPosition position);

    /// <summary>A few nodes to fly over when the straight way to a site is closed.</summary>
    public virtual IEnumerable<int> NodesNear(GeoPosition position) => [];

    /// <summary>The energy above the reserve; endless with no battery.</summary>
    public double Spare(double energy) => HasBattery ? energy - Safety.Reserve : double.PositiveInfinity;

    /// <summary>The path from between two nodes, at the most that it can cost. Null if it cannot be flown.</summary>
    public FlightPath? From(Whereabouts here, int lastNode, int to, double loiterSeconds = 0)
    {
        if (!IsOpen(lastNode, to) || Paths!.From(here.Known.Position, to) is not { } points)
            return null;
        var farthestFirst = here.Stretch.Concat(points.Skip(1)).ToList();
        return Along(lastNode, farthestFirst, Paths.Model.HoverCost(loiterSeconds)) with
        {
            Points = points,
            Start = here,
        };
    }

    /// <summary>Prices any line that a vehicle flies after leaving a node, with a cost on top.</summary>
    public virtual FlightPath Along(int lastNode, IReadOnlyList<WayPoint> points, double extraCost = 0)
    {
        var fixedCost = Math.Max(0, Paths!.FixedCost(lastNode, points) + extraCost);
        var mean = (fixedCost + Paths.Cost(points, Correction.Wind)) * Correction.Factor;
        return new FlightPath(lastNode, points[^1].Node, points, Distribution.Around(mean, Paths.Model.Uncertainty))
        {
            FixedCost = fixedCost,
            Courses = points,
        };
    }

    /// <summary>The stated cost of some paths, without what has been learned, in a form that suits any wind.</summary>
    public Exposure ExposureOf(IEnumerable<FlightPath> paths)
    {
        var exposure = new Exposure((Paths?.Model ?? EnergyModel.DistanceOnly).Cruise);
        foreach (var path in paths)
        {
            exposure.Fixed += path.FixedCost;
            exposure.Variance += path.Cost.Variance / (Correction.Factor * Correction.Factor);
            exposure.MostExcess += (path.Cost.Max - path.Cost.Mean) / Correction.Factor;
            Paths?.AddTo(exposure, path.Courses);
        }
        return exposure;
    }

    /// <summary>The hops from a node through some others, all of which are known to be open.</summary>
    public IEnumerable<FlightPath> HopsThrough(int from, IEnumerable<int> nodes)
    {
        foreach (var node in nodes)
        {
            yield return Between(from, node)!;
            from = node;
        }
    }

    protected IEnumerable<int> Nearest(IEnumerable<int> nodes, GeoPosition position) =>
        nodes.OrderBy(node => PositionOf(node)!.Value.MetresTo(position));
}

/// <summary>One way from a node to a landing site.</summary>
internal interface IWayToLand
{
    int Site { get; }

    /// <summary>Those after the first; none if the vehicle is at the site.</summary>
    IEnumerable<int> Nodes { get; }

    double WorstCost { get; }

    /// <summary>An upper bound on the chance that this much energy does not last it.</summary>
    double Risk(double spare);

    /// <summary>What decides between ways of equal risk, the lower the better.</summary>
    double Need(double energy);
}
