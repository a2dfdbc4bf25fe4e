using Replanner.Api;
using Replanner.Formats.Import.Flights;
using Replanner.Planning;
using Replanner.V1;
using EnergyModel = Replanner.Planning.Patrol.FreeFlight.EnergyModel;

namespace Replanner.Formats.Import;

/// <summary>
/// Cuts each leg that is too long for a charge into parts that meet, so that nothing stays unflown. Lengths here are
/// metres of cruising that cost as much.
/// </summary>
internal sealed class LegSplitter
{
    // What a part may take of the energy left after the flights to and from it: room for wind and a wrong model.
    private const double PartShare = 0.6;

    // A leg stays whole if it takes no more than this share of the range, with the flights to and from it.
    private const double WholeLegShare = 0.8;

    // A leg is cut at one of its waypoints if that leaves a part of at least this share of an even one.
    private const double ShortestPartShare = 0.6;
    private const int MaxParts = 100;

    private readonly Patrol _patrol;
    private readonly EnergyModel _model;

    // The new nodes, by the id of the node that they go before.
    private readonly Dictionary<string, List<Node>> _cuts = [];
    private int _nodeCount;

    private LegSplitter(Patrol patrol, EnergyModel model)
    {
        _patrol = patrol;
        _model = model;
        _nodeCount = patrol.Nodes.Count;
    }

    /// <param name="patrol">Is changed.</param>
    /// <param name="source">The file that a fault names.</param>
    /// <param name="note">Is told of each leg that is cut.</param>
    public static void Split(Patrol patrol, string source, Action<string> note)
    {
        var vehicle = patrol.Vehicles[0];
        var model = Fields.Under("energyModel", () => EnergyModelReader.Read(vehicle.EnergyModel, isFreeFlight: true));
        if (patrol.Legs.Count == 0)
            return;

        var usableWh = vehicle.Capacity - patrol.Safety.Reserve - model.TakeOffWh - model.LandingWh;
        var range = usableWh / (model.CruiseCost(metres: 1) * (1 + model.Uncertainty));
        var nodes = patrol.Nodes.ToDictionary(node => node.Id);
        var depots = new NearestPlaces(patrol.Nodes.Where(node => node.Recharge is not null).Select(At));
        var splitter = new LegSplitter(patrol, model);
        foreach (var leg in patrol.Legs.ToList())
        {
            var line = leg.NodeIds.Select(id => nodes[id]).ToList();
            var length = splitter.LengthOf(line);
            var toDepots = line.ConvertAll(node => depots.MetresFrom(At(node)));
            var longestPart = PartShare * (range - 2 * toDepots.Max());
            var fits = toDepots[0] + length + toDepots[^1] <= WholeLegShare * range;
            if (fits || Math.Ceiling(length / longestPart) is not (> 1 and <= MaxParts))
                continue;

            var parts = splitter.Cut(leg, line, longestPart);
            splitter.RequireRoom(source);
            note(
                $"the line from {line[0].Id} to {line[^1].Id} is too long for one charge, and is flown in {parts} parts"
            );
        }
        splitter.InsertCuts();
    }

    private static GeoPosition At(Node node) => PatrolReader.ReadPosition(node.Geo);

    private double LengthOf(List<Node> line) =>
        Waiting(line[0]) + line.Zip(line.Skip(1), (from, to) => Flying(from, to) + Waiting(to)).Sum();

    private double Flying(Node from, Node to) =>
        At(from).MetresTo(At(to)) * (to.HasSpeedMps ? _model.CostFactorAt(to.SpeedMps) : 1);

    private double Waiting(Node node) =>
        _model.HoverCost(node.HoldSeconds + _model.StopSeconds) / _model.CruiseCost(metres: 1);

    /// <summary>
    /// The leg becomes the first part, and the others are added to the patrol. Returns how many there are.
    /// </summary>
    private int Cut(Leg leg, List<Node> line, double longestPart)
    {
        var name = line[0].Id;
        var part = leg;
        var parts = 1;
        for (; LengthOf(line) is var length && length > longestPart && parts < 2 * MaxParts; parts++)
        {
            var evenPart = length / Math.Ceiling(length / longestPart);
            if (FindCut(line, evenPart, longestPart) is not var (next, share))
                break;

            var end = share == 0 ? line[next - 1] : CutPoint(line[next - 1], line[next], share, $"{name}.{parts}a");
            var start = WorkLegs.TwinOf(end, share == 0 ? $"{end.Id}+" : $"{name}.{parts}b");
            Node[] added = share == 0 ? [start] : [end, start];
            end.Reward = 1;
            _cuts.TryAdd(line[next].Id, []);
            _cuts[line[next].Id].AddRange(added);
            _nodeCount += added.Length;

            part.NodeIds.Clear();
            part.NodeIds.Add(line[..next].Concat(added[..^1]).Select(node => node.Id));
            line = [start, .. line[next..]];
            part = new Leg(part);
            part.NodeIds.Clear();
            part.NodeIds.Add(line.Select(node => node.Id));
            _patrol.Legs.Add(part);
        }
        return parts;
    }

    /// <summary>
    /// The index of the node after the cut, and the share of the way to it; 0 for a cut at a waypoint.
    /// </summary>
    private (int Next, double Share)? FindCut(List<Node> line, double evenPart, double longestPart)
    {
        (int Next, double Off)? atWaypoint = null;
        (int, double)? between = null;
        var length = Waiting(line[0]);
        for (var next = 1; next < line.Count && length <= longestPart; next++)
        {
            var off = Math.Abs(length - evenPart);
            if (next > 1 && length >= ShortestPartShare * evenPart && !(atWaypoint?.Off <= off))
                atWaypoint = (next, off);

            var flying = Flying(line[next - 1], line[next]);
            if (length < evenPart && evenPart < length + flying)
                between = (next, (evenPart - length) / flying);
            length += flying + Waiting(line[next]);
        }
        return atWaypoint is var (index, _) ? (index, 0) : between;
    }

    /// <summary>It is reached as the next node would be.</summary>
    private static Node CutPoint(Node before, Node next, double share, string id)
    {
        var node = new Node
        {
            Id = id,
            Geo = WayWriter.Between(before.Geo, next.Geo, share),
            State = { next.State },
        };
        if (next.HasSpeedMps)
            node.SpeedMps = next.SpeedMps;
        return node;
    }

    private void RequireRoom(string source)
    {
        if (_nodeCount <= PatrolReader.MostFreeFlightNodes)
            return;
        throw new InvalidInputException(
            source,
            "its survey's lines are too long for one charge, and cut into parts they make too many places; "
                + $"free flight takes at most {PatrolReader.MostFreeFlightNodes}"
        );
    }

    private void InsertCuts()
    {
        var nodes = _patrol.Nodes.ToList();
        _patrol.Nodes.Clear();
        foreach (var node in nodes)
        {
            if (_cuts.TryGetValue(node.Id, out var before))
                _patrol.Nodes.Add(before);
            _patrol.Nodes.Add(node);
        }
    }
}
