using Replanner.Api;
using Replanner.Load.Large;
using Replanner.V1;

namespace Replanner.Load.Extremes.Patrols;

/// <summary>Patrols in free flight, with fences, legs, closed hops and wind.</summary>
internal sealed class FreeFlightGenerator : PatrolGenerator
{
    private const int MostCorners = 1000;
    private const int FarTooManyCorners = 32_000;
    private const double SideMetres = 10_000;
    private const double MetresPerKm = 1000;

    public override string Name => "patrol-free-flight";

    protected override (Patrol Patrol, string Description) Layout(Random random)
    {
        var estate = new Estate(SideMetres, random);
        var count = random.Size(2, random.Pick(5000, 20_000, PatrolReader.MostFreeFlightNodes));
        var spread = random.Pick("scattered", "scattered", "in a row", "on ten spots");
        GeoPoint[] spots = [.. Enumerable.Range(0, 10).Select(_ => estate.Anywhere())];
        GeoPoint PlaceOf(int node) =>
            spread switch
            {
                _ when node == 0 => Estate.At(0, 0),
                "in a row" => Estate.At(SideMetres * node / count, SideMetres / 2),
                "on ten spots" => random.Pick(spots),
                _ => estate.Anywhere(),
            };

        var patrol = new Patrol
        {
            Nodes = { Enumerable.Range(0, count).Select(node => new Node { Id = $"n{node}", Geo = PlaceOf(node) }) },
            Wind = new Wind { FromDeg = 360 * random.NextDouble(), SpeedMps = random.Pick(0, 0, 4, 8.9) },
        };
        string[] parts =
        [
            $"{count} nodes {spread}",
            AddFence(random, patrol, estate),
            AddLegs(random, patrol),
            AddClosedHops(random, patrol),
        ];
        return (patrol, string.Join(", ", parts.Where(part => part.Length > 0)));
    }

    /// <summary>A charge lasts from a tenth of the site's side to many times round all of it.</summary>
    protected override EnergyModel ModelOf(Random random) =>
        new()
        {
            WhPerKm = Capacity / (random.Pick(0.1, 1, 4, 4, 1000) * SideMetres / MetresPerKm),
            Uncertainty = random.Pick(0, 0.15, 1),
            SharedUncertainty = random.Pick(0, 0.2),
            WindUncertaintyMps = random.Pick(0, 3),
        };

    private static string AddFence(Random random, Patrol patrol, Estate estate)
    {
        if (random.Chance(0.3))
            return "";

        var corners = random.Size(32, random.Chance(0.2) ? FarTooManyCorners : MostCorners);
        var shape = random.Pick([.. Estate.Shapes, "tangle"]);
        var tangle = new Zone
        {
            Exclusion = true,
            Polygon = { Enumerable.Range(0, corners).Select(_ => estate.Anywhere()) },
        };
        patrol.Fence = new Fence
        {
            Zones = { shape == "tangle" ? [tangle] : estate.Zones(shape, corners) },
            MarginM = random.Pick(5, 5, 5, 0, 300, 100_000),
        };
        return $"{shape} with {corners} corners and a margin of {patrol.Fence.MarginM} m";
    }

    /// <summary>Over the later half of the nodes.</summary>
    private static string AddLegs(Random random, Patrol patrol)
    {
        if (patrol.Nodes.Count < 8 || !random.Chance(0.2))
            return "";

        var length = random.Chance(0.5) ? 2 : random.Size(2, patrol.Nodes.Count / 2);
        foreach (var nodes in patrol.Nodes.Skip(patrol.Nodes.Count / 2).Chunk(length).Where(nodes => nodes.Length > 1))
        {
            nodes[0].Reward = 1;
            nodes[^1].Reward = 1;
            patrol.Legs.Add(new Leg { NodeIds = { nodes.Select(node => node.Id) } });
        }
        return $"{patrol.Legs.Count} legs";
    }

    /// <summary>Between the first node, which is home, and others.</summary>
    private static string AddClosedHops(Random random, Patrol patrol)
    {
        if (!random.Chance(0.15))
            return "";

        foreach (var node in patrol.Nodes.Skip(1).Take(random.Size(1, patrol.Nodes.Count)))
        {
            patrol.ClosedHops.Add(new Hop { From = patrol.Nodes[0].Id, To = node.Id });
            patrol.ClosedHops.Add(new Hop { From = node.Id, To = patrol.Nodes[0].Id });
        }
        return $"{patrol.ClosedHops.Count} closed hops";
    }
}
