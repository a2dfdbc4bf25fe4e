using Replanner.Missions.Guard;
using Replanner.Planning.Fleet;

namespace Replanner.Api;

/// <summary>A place on a planned flight, with the time that the vehicle stays in the air there.</summary>
internal readonly record struct FlightStop(int Node, double LoiterSeconds = 0);

/// <summary>
/// One vehicle's route in a search, coverage, recon or assignment, as it is flown from the ground to the ground. Its
/// paths and costs come from the travel model that the guard uses.
/// </summary>
internal sealed class PlannedFlight
{
    private readonly WayWriter _ways;
    private readonly List<FlightStop> _stops = [];

    /// <summary>The hops that go round zones, which are dear to find. A recon flies the same ones many times.</summary>
    private readonly Dictionary<(int From, FlightStop To), FlightPath> _detours = [];

    private PlannedFlight(MissionDefinition definition, int vehicle, V1.Route route)
    {
        Aircraft = definition.Problem!.Ground!.Aircraft[vehicle];
        Model = definition.Mission.GuardOf(vehicle).Model;
        _ways = new WayWriter(definition, Model);

        // A coverage's route neither begins nor ends at its station.
        if (Aircraft.Station is { } station)
            _stops.Add(new FlightStop(station));
        foreach (var step in route.Steps)
        {
            var loiterSeconds = step.Orbit is { } orbit ? orbit.LeaveSeconds - orbit.ArriveSeconds : 0;
            Add(new FlightStop(definition.FindNode(step.NodeId), loiterSeconds));
        }
        if (Aircraft.Station is not null)
        {
            foreach (var node in WayHomeFrom(_stops[^1].Node)?.Nodes ?? [])
                Add(new FlightStop(node));
        }
    }

    public Aircraft Aircraft { get; }

    public TravelModel Model { get; }

    /// <summary>The first is where it takes off. Waiting on the ground is left out.</summary>
    public IReadOnlyList<FlightStop> Stops => _stops;

    /// <summary>The Wh above the reserve with which it starts; endless with no battery.</summary>
    public double UsableEnergy => Model.Spare(Aircraft.Energy);

    /// <summary>Null if the mission has no positions, or the route no steps.</summary>
    public static PlannedFlight? Of(MissionDefinition definition, V1.Route route) =>
        definition.Problem is { Ground: not null } problem && route.Steps.Count > 0
            ? new PlannedFlight(definition, problem.VehicleIds.IndexOf(route.VehicleId), route)
            : null;

    /// <summary>For the route of a known vehicle, which has steps, in a mission that has positions.</summary>
    public static PlannedFlight Of(MissionDefinition definition, V1.Route route, int vehicle) =>
        new(definition, vehicle, route);

    /// <summary>Null if the fence leaves no way.</summary>
    public FlightPath? Hop(int from, FlightStop to)
    {
        if (_detours.TryGetValue((from, to), out var known))
            return known;
        var path = Model.Between(from, to.Node, to.LoiterSeconds);
        if (path is { Points.Count: > 2 })
            _detours[(from, to)] = path;
        return path;
    }

    /// <summary>The cheapest; null if there is none.</summary>
    public IWayToLand? WayHomeFrom(int node) => Model.WaysFrom(node).FirstOrDefault();

    /// <summary>The turns that take a hop round the zones.</summary>
    public IEnumerable<V1.Waypoint> Via(int from, int to) =>
        from == to || Model.Paths!.Airspace is null ? [] : Via(Hop(from, new FlightStop(to)));

    /// <summary>The Wh that it takes to fly through some stops, at mean costs and with no recharge.</summary>
    public double MeanEnergy(IReadOnlyList<FlightStop> stops) =>
        stops.Zip(stops.Skip(1), (from, to) => Hop(from.Node, to)?.Cost.Mean ?? 0).Sum();

    private IEnumerable<V1.Waypoint> Via(FlightPath? path) => path is { Points.Count: > 2 } ? _ways.Via(path) : [];

    private void Add(FlightStop stop)
    {
        var staysPut = _stops.Count > 0 && _stops[^1].Node == stop.Node && stop.LoiterSeconds == 0;
        if (!staysPut)
            _stops.Add(stop);
    }
}
