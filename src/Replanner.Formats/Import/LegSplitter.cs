using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// Cuts each leg that is too long for a charge into equal parts that meet, so that nothing stays unflown.
/// </summary>
internal sealed class LegSplitter
{
    // What a part may take of the energy left after the flights to and from it: room for wind and a wrong model.
    private const double PartShare = 0.6;

    // A leg stays whole if it takes no more than this share of the range, with the flights to and from it.
    private const double WholeLegShare = 0.8;
    private const int MaxParts = 100;

    private readonly Patrol _patrol;

    // The new nodes, by the id of the node that they go before.
    private readonly Dictionary<string, List<Node>> _cuts = [];

    private LegSplitter(Patrol patrol) => _patrol = patrol;

    /// <param name="patrol">Is changed.</param>
    /// <param name="source">The file that a fault names.</param>
    /// <param name="note">Is told of each leg that is cut.</param>
    public static void Split(Patrol patrol, string source, Action<string> note)
    {
        var range = RangeMetres(patrol);
        if (patrol.Legs.Count == 0)
            return;

        var nodes = patrol.Nodes.ToDictionary(node => node.Id);
        var depots = new NearestPlaces(patrol.Nodes.Where(node => node.Recharge is not null).Select(At));
        var splitter = new LegSplitter(patrol);
        var nodeCount = patrol.Nodes.Count;
        foreach (var leg in patrol.Legs.ToList())
        {
            var line = leg.NodeIds.Select(id => nodes[id]).ToList();
            var length = line.Zip(line.Skip(1), (a, b) => At(a).MetresTo(At(b))).Sum();
            var toDepots = line.ConvertAll(node => depots.MetresFrom(At(node)));
            if (toDepots[0] + length + toDepots[^1] <= WholeLegShare * range)
                continue;
            var parts = Math.Ceiling(length / (PartShare * (range - 2 * toDepots.Max())));
            if (parts is not (> 1 and <= MaxParts))
                continue;

            nodeCount += 2 * ((int)parts - 1);
            if (nodeCount > PatrolReader.MostFreeFlightNodes)
            {
                throw new InvalidInputException(
                    source,
                    "its survey's lines are too long for one charge, and cut into parts they make too many places; "
                        + $"free flight takes at most {PatrolReader.MostFreeFlightNodes}"
                );
            }
            note(
                $"the line from {line[0].Id} to {line[^1].Id} is too long for one charge, and is flown in {parts} parts"
            );
            splitter.Cut(leg, line, length / parts, (int)parts);
        }
        splitter.InsertCuts();
    }

    /// <summary>How far the first vehicle flies on one charge, at the highest cost that its model allows.</summary>
    private static double RangeMetres(Patrol patrol)
    {
        var vehicle = patrol.Vehicles[0];
        var model = Fields.Under("energyModel", () => EnergyModelReader.Read(vehicle.EnergyModel, isFreeFlight: true));
        var usableWh = vehicle.Capacity - patrol.Safety.Reserve - model.TakeOffWh - model.LandingWh;
        return usableWh / (model.WhPerKm * (1 + model.Uncertainty)) * 1000;
    }

    /// <summary>The leg becomes the first part, and the others are added to the patrol.</summary>
    private void Cut(Leg leg, List<Node> line, double partLength, int parts)
    {
        var part = leg;
        var metresLeft = partLength;
        var from = At(line[0]);
        var cuts = 0;
        leg.NodeIds.Clear();
        leg.NodeIds.Add(line[0].Id);
        foreach (var next in line.Skip(1))
        {
            while (cuts < parts - 1 && from.MetresTo(At(next)) > metresLeft)
            {
                from = from.Towards(At(next), metresLeft / from.MetresTo(At(next)));
                cuts++;
                part = CutAt(part, from, next, $"{line[0].Id}.{cuts}");
                metresLeft = partLength;
            }
            part.NodeIds.Add(next.Id);
            metresLeft -= from.MetresTo(At(next));
            from = At(next);
        }
    }

    /// <summary>
    /// Ends a part at a new node before the next one, and returns a new part that starts at its twin.
    /// </summary>
    private Leg CutAt(Leg part, GeoPosition place, Node next, string name)
    {
        var geo = new GeoPoint(next.Geo) { LatitudeDeg = place.LatitudeDeg, LongitudeDeg = place.LongitudeDeg };
        var end = new Node
        {
            Id = $"{name}a",
            Reward = 1,
            Geo = geo,
        };
        var start = new Node(end) { Id = $"{name}b" };
        _cuts.TryAdd(next.Id, []);
        _cuts[next.Id].AddRange(end, start);
        part.NodeIds.Add(end.Id);

        var rest = new Leg
        {
            NodeIds = { start.Id },
            StartActions = { part.StartActions },
            EndActions = { part.EndActions },
        };
        _patrol.Legs.Add(rest);
        return rest;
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

    private static GeoPosition At(Node node) => PatrolReader.ReadPosition(node.Geo);
}
