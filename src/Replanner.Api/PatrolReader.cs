using System.Runtime.InteropServices;
using Replanner.Api.Payload;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Api;

/// <summary>Turns a patrol message into the model, and refuses one that cannot be true.</summary>
internal sealed class PatrolReader
{
    public const int MostFreeFlightNodes = 50_000;
    public const int MostVehicles = 100;

    public const double MinAltitudeM = -1e5;
    public const double MaxAltitudeM = 1e6;
    private const double MinCapacity = 1e-6;
    private const double MaxCapacity = 1e15;
    private const int MostAnts = 10_000;
    private const int MostGenerations = 1_000_000;
    private const double MinChargePrice = 1e-4;
    private const double MaxChargePrice = 100;

    private readonly Dictionary<string, int> _nodes = [];
    private readonly Dictionary<Hop, int> _edges = [];
    private readonly bool _freeFlight;

    private PatrolReader(bool freeFlight) => _freeFlight = freeFlight;

    public static PatrolProblem Read(V1.Patrol patrol)
    {
        if (patrol.Nodes.Count == 0)
            throw new InvalidInputException("nodes", "at least one is required");
        Fields.Ids("vehicles", patrol.Vehicles, vehicle => vehicle.Id, MostVehicles);
        var reader = new PatrolReader(patrol.Edges.Count == 0 && patrol.Nodes.Count > 1);
        if (reader._freeFlight && patrol.Nodes.Count > MostFreeFlightNodes)
        {
            throw new InvalidInputException(
                "nodes",
                $"free flight takes at most {MostFreeFlightNodes} nodes, not {patrol.Nodes.Count}; give edges"
            );
        }

        var nodes = Fields.Each("nodes", patrol.Nodes, reader.ReadNode);
        var edges = Fields.Each("edges", patrol.Edges, reader.ReadEdge);
        var vehicles = Fields.Each("vehicles", patrol.Vehicles, (vehicle, _) => reader.ReadVehicle(vehicle));
        var problem = new PatrolProblem(
            ImmutableCollectionsMarshal.AsImmutableArray(nodes),
            ImmutableCollectionsMarshal.AsImmutableArray(edges),
            [.. vehicles],
            Fields.Under("safety", () =>
                ReadSafety(patrol.Safety ?? new V1.Safety(), vehicles.Min(vehicle => vehicle.Capacity))
            ),
            Fields.Under("thresholds", () => ReadThresholds(patrol.Thresholds ?? new V1.Thresholds())),
            Fields.Under("tuning", () => ReadTuning(patrol.Tuning ?? new V1.Tuning()))
        )
        {
            Closed = [.. Fields.Each("closedHops", patrol.ClosedHops, (hop, _) => reader.ReadHop(hop))],
            KeepsOrder = patrol.KeepOrder,
        };
        return FreeFlightReader.AddTo(problem, patrol, reader.FindNode);
    }

    public static GeoPosition ReadPosition(V1.GeoPoint point)
    {
        if (!point.HasLatitudeDeg || !point.HasLongitudeDeg)
            throw new InvalidInputException(point.HasLatitudeDeg ? "longitudeDeg" : "latitudeDeg", "is required");
        Require.Between(point.AltitudeM, MinAltitudeM, MaxAltitudeM, "altitudeM");
        return new GeoPosition(point.LatitudeDeg, point.LongitudeDeg);
    }

    private PatrolNode ReadNode(V1.Node node, int index)
    {
        if (!_nodes.TryAdd(Fields.Id(node.Id, "id"), index))
            throw new InvalidInputException("id", $"\"{node.Id}\" is also the id of nodes[{_nodes[node.Id]}]");
        if (_freeFlight && node.Geo is null)
            throw new InvalidInputException("geo", "is required when the mission has no edges");
        Require.NonNegative(node.HoldSeconds, "holdSeconds");
        ActionChecks.Check(node);
        var recharge = node.Recharge is null ? default(Distribution?) : ReadDistribution(node.Recharge, "recharge");
        return new PatrolNode(
            node.Id,
            Require.NonNegative(node.Reward, "reward"),
            node.DepotClosed ? null : recharge,
            node.Landing,
            node.Geo is null ? null : Fields.Under("geo", () => ReadPosition(node.Geo))
        )
        {
            HoldSeconds = node.HoldSeconds + Aiming.SecondsAt(node),
            Speed = node.HasSpeedMps ? EnergyModelReader.ReadSpeed(node.SpeedMps, "speedMps") : 0,
        };
    }

    private PatrolEdge ReadEdge(V1.Edge edge, int index)
    {
        var from = FindNode(edge.From, "from");
        var to = FindNode(edge.To, "to");
        if (from == to)
            throw new InvalidInputException("to", $"the edge leads from \"{edge.From}\" to itself");
        Claim(new Hop(from, to), edge.From, edge.To);
        if (edge.BothWays)
            Claim(new Hop(to, from), edge.To, edge.From);
        return new PatrolEdge(from, to, ReadDistribution(edge.Cost, "cost"), edge.BothWays);

        void Claim(Hop hop, string fromId, string toId)
        {
            if (!_edges.TryAdd(hop, index))
            {
                throw new InvalidInputException(
                    "to",
                    $"edges[{_edges[hop]}] already leads from \"{fromId}\" to \"{toId}\""
                );
            }
        }
    }

    private PatrolVehicle ReadVehicle(V1.PatrolVehicle vehicle)
    {
        var capacity = ReadCapacity(vehicle.Capacity);
        if (_freeFlight && vehicle.EnergyModel is null)
        {
            throw new InvalidInputException(
                "energyModel",
                "is required when the mission has no edges; give its whPerKm"
            );
        }

        return new PatrolVehicle(
            Fields.Id(vehicle.Id, "id"),
            FindNode(vehicle.Start, "start"),
            capacity,
            vehicle.HasEnergy ? Require.Energy(vehicle.Energy, capacity, "energy") : capacity,
            vehicle.EnergyModel is not { } model
                ? null
                : Fields.Under("energyModel", () => EnergyModelReader.Read(model, _freeFlight))
        )
        {
            End = vehicle.End.Length == 0 ? null : FindNode(vehicle.End, "end"),
        };
    }

    private Hop ReadHop(V1.Hop given)
    {
        var hop = new Hop(FindNode(given.From, "from"), FindNode(given.To, "to"));
        var exists = _freeFlight ? hop.From != hop.To : _edges.ContainsKey(hop);
        if (!exists)
            throw new InvalidInputException("to", $"no edge leads from \"{given.From}\" to \"{given.To}\"");
        return hop;
    }

    private int FindNode(string id, string field) => _nodes.Find(id, field, "node");

    private static Distribution ReadDistribution(V1.Distribution? given, string field)
    {
        if (given is not { HasMean: true })
            throw new InvalidInputException(given is null ? field : field + ".mean", "is required");
        return Fields.Under(field, () =>
            Distribution.Create(
                given.HasMin ? given.Min : given.Mean,
                given.Mean,
                given.HasMax ? given.Max : given.Mean,
                given.HasStdDev ? given.StdDev : null
            )
        );
    }

    public static double ReadCapacity(double capacity) =>
        Require.Between(Require.Positive(capacity, "capacity"), MinCapacity, MaxCapacity, "capacity");

    public static Safety ReadSafety(V1.Safety safety, double capacity)
    {
        var maxLossProbability = safety.HasMaxLossProbability
            ? Require.Between(safety.MaxLossProbability, 0, 1, "maxLossProbability")
            : Safety.DefaultLossProbability;
        var reserve = Require.NonNegative(safety.Reserve, "reserve");
        if (reserve >= capacity)
            throw new InvalidInputException("reserve", $"{reserve} leaves nothing of the capacity, {capacity}");
        return new Safety(maxLossProbability, reserve);
    }

    private static Thresholds ReadThresholds(V1.Thresholds thresholds) =>
        new(
            thresholds.HasNormal ? Require.NonNegative(thresholds.Normal, "normal") : null,
            thresholds.HasOptimistic ? Require.NonNegative(thresholds.Optimistic, "optimistic") : null
        );

    private static Tuning ReadTuning(V1.Tuning tuning) =>
        new(
            tuning.HasAnts ? (int)Require.Between(tuning.Ants, 1, MostAnts, "ants") : null,
            tuning.HasGenerations ? (int)Require.Between(tuning.Generations, 1, MostGenerations, "generations") : null,
            tuning.HasChargePrice
                ? Require.Between(tuning.ChargePrice, MinChargePrice, MaxChargePrice, "chargePrice")
                : null
        );
}
