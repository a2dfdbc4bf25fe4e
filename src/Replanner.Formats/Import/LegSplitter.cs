using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>
/// Cuts each leg that is too long for a charge into equal parts that meet, so that nothing stays unflown.
/// </summary>
internal static class LegSplitter
{
    // What a part may take of the energy left after the flights to and from it: room for wind and a wrong model.
    private const double PartShare = 0.6;

    // A leg stays whole if it takes no more than this share of the range, with the flights to and from it.
    private const double WholeLegShare = 0.8;
    private const int MaxParts = 100;

    public static void Split(Patrol patrol, List<string> notes)
    {
        var nodes = patrol.Nodes.ToDictionary(node => node.Id);
        var range = RangeMetres(patrol);
        GeoPosition[] depots = [.. patrol.Nodes.Where(node => node.Recharge is not null).Select(At)];
        double ToDepot(Node node) => depots.Min(depot => depot.MetresTo(At(node)));
        foreach (var leg in patrol.Legs.ToList())
        {
            var line = leg.NodeIds.Select(id => nodes[id]).ToList();
            var length = line.Zip(line.Skip(1), (a, b) => At(a).MetresTo(At(b))).Sum();
            if (ToDepot(line[0]) + length + ToDepot(line[^1]) <= WholeLegShare * range)
                continue;
            var parts = Math.Ceiling(length / (PartShare * (range - 2 * line.Max(ToDepot))));
            if (parts is not (> 1 and <= MaxParts))
                continue;
            notes.Add(
                $"the line from {line[0].Id} to {line[^1].Id} is too long for one charge, and is flown in {parts} parts"
            );
            Cut(patrol, leg, line, length / parts, (int)parts);
        }
    }

    /// <summary>How far the first vehicle flies on one charge, at the highest cost that its model allows.</summary>
    private static double RangeMetres(Patrol patrol)
    {
        var vehicle = patrol.Vehicles[0];
        var model = Fields.Under("energyModel", () =>
            FreeFlightReader.ReadModel(vehicle.EnergyModel, isFreeFlight: true)
        );
        var usableWh = vehicle.Capacity - patrol.Safety.Reserve - model.TakeOffWh - model.LandingWh;
        return usableWh / (model.WhPerKm * (1 + model.Uncertainty)) * 1000;
    }

    /// <summary>The leg becomes the first part, and the others are added to the patrol.</summary>
    private static void Cut(Patrol patrol, Leg leg, List<Node> line, double partLength, int parts)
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
                part = CutAt(patrol, part, from, next, $"{line[0].Id}.{cuts}");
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
    private static Leg CutAt(Patrol patrol, Leg part, GeoPosition place, Node next, string name)
    {
        var geo = new GeoPoint(next.Geo) { LatitudeDeg = place.LatitudeDeg, LongitudeDeg = place.LongitudeDeg };
        var end = new Node
        {
            Id = $"{name}a",
            Reward = 1,
            Geo = geo,
        };
        var start = new Node(end) { Id = $"{name}b" };
        patrol.Nodes.Insert(patrol.Nodes.IndexOf(next), end);
        patrol.Nodes.Insert(patrol.Nodes.IndexOf(next), start);
        part.NodeIds.Add(end.Id);

        var rest = new Leg
        {
            NodeIds = { start.Id },
            StartActions = { part.StartActions },
            EndActions = { part.EndActions },
        };
        patrol.Legs.Add(rest);
        return rest;
    }

    private static GeoPosition At(Node node) => PatrolReader.ReadPosition(node.Geo);
}
