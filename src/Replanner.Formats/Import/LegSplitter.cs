using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>Cuts each leg that is too long for a charge into equal parts that meet, so that nothing stays unflown.</summary>
internal static class LegSplitter
{
    // What a part may take of the energy left after the flights to and from it: room for wind and a wrong model.
    private const double Share = 0.6;
    private const int MostParts = 100;

    public static void Split(Patrol patrol, List<string> notes)
    {
        var (vehicle, nodes) = (patrol.Vehicles[0], patrol.Nodes.ToDictionary(node => node.Id));
        var model = Fields.Under("energyModel", () =>
            FreeFlightReader.ReadModel(vehicle.EnergyModel, isFreeFlight: true)
        );
        var range =
            (vehicle.Capacity - patrol.Safety.Reserve - model.TakeOffWh - model.LandingWh)
            / (model.WhPerKm * (1 + model.Uncertainty))
            * 1000;
        GeoPosition[] depots = [.. patrol.Nodes.Where(node => node.Recharge is not null).Select(At)];
        double Home(Node node) => depots.Min(depot => depot.MetresTo(At(node)));
        foreach (var leg in patrol.Legs.ToList())
        {
            var line = leg.NodeIds.Select(id => nodes[id]).ToList();
            var length = line.Zip(line.Skip(1), (a, b) => At(a).MetresTo(At(b))).Sum();
            var parts = Math.Ceiling(length / (Share * (range - 2 * line.Max(Home))));
            if (Home(line[0]) + length + Home(line[^1]) <= 0.8 * range || parts is not (> 1 and <= MostParts))
                continue;
            notes.Add(
                $"the line from {line[0].Id} to {line[^1].Id} is too long for one charge, and is flown in {parts} parts"
            );
            Cut(patrol, leg, line, length / parts, (int)parts);
        }
    }

    private static void Cut(Patrol patrol, Leg leg, List<Node> line, double partLength, int parts)
    {
        var (part, left, from, cuts) = (leg, partLength, At(line[0]), 0);
        leg.NodeIds.Clear();
        leg.NodeIds.Add(line[0].Id);
        foreach (var next in line.Skip(1))
        {
            for (; cuts < parts - 1 && from.MetresTo(At(next)) > left; left = partLength)
            {
                from = from.Towards(At(next), left / from.MetresTo(At(next)));
                var geo = new GeoPoint(next.Geo) { LatitudeDeg = from.LatitudeDeg, LongitudeDeg = from.LongitudeDeg };
                Node end =
                        new()
                        {
                            Id = $"{line[0].Id}.{++cuts}a",
                            Reward = 1,
                            Geo = geo,
                        },
                    start = new(end) { Id = $"{line[0].Id}.{cuts}b" };
                patrol.Nodes.Insert(patrol.Nodes.IndexOf(next), end);
                patrol.Nodes.Insert(patrol.Nodes.IndexOf(next), start);
                part.NodeIds.Add(end.Id);
                patrol.Legs.Add(
                    part = new Leg
                    {
                        NodeIds = { start.Id },
                        StartActions = { leg.StartActions },
                        EndActions = { leg.EndActions },
                    }
                );
            }
            part.NodeIds.Add(next.Id);
            (left, from) = (left - from.MetresTo(At(next)), At(next));
        }
    }

    private static GeoPosition At(Node node) => PatrolReader.ReadPosition(node.Geo);
}
