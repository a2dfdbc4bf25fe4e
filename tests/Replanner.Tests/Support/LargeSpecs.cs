using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>Plain missions of the kinds other than a patrol, of any size.</summary>
internal static class LargeSpecs
{
    /// <summary>All vehicles start in the middle.</summary>
    public static MissionSpec Search(uint side, int vehicles, uint horizon)
    {
        var search = new Search
        {
            Width = side,
            Height = side,
            Horizon = horizon,
        };
        search.HotSpots = new HotSpots { Count = 3, Spread = side / 15.0 };
        search.Vehicles.Add(
            Ids(vehicles).Select(id => new SearchVehicle { Id = id, Station = $"{side / 2},{side / 2}" })
        );
        return new MissionSpec { Search = search };
    }

    public static MissionSpec Coverage(uint side, int vehicles, uint battery)
    {
        var coverage = new Coverage { Width = side, Height = side };
        coverage.Vehicles.Add(Ids(vehicles).Select(id => new CoverageVehicle { Id = id, Battery = battery }));
        return new MissionSpec { Coverage = coverage };
    }

    /// <summary>Nothing can go wrong on it, and only the base at one end can receive.</summary>
    public static MissionSpec ReconLine(int nodes, int vehicles)
    {
        var recon = new Recon { Base = "0" };
        recon.Nodes.Add(new ReconNode { Id = "0" });
        for (var i = 1; i < nodes; i++)
        {
            recon.Nodes.Add(new ReconNode { Id = $"{i}", Information = 1 });
            recon.Edges.Add(
                new ReconEdge
                {
                    From = $"{i - 1}",
                    To = $"{i}",
                    BothWays = true,
                    Survival = 1,
                }
            );
        }
        recon.Vehicles.Add(Ids(vehicles).Select(id => new ReconVehicle { Id = id }));
        return new MissionSpec { Recon = recon };
    }

    /// <summary>The sites lie in a square of 11 km, with one base in its corner.</summary>
    public static MissionSpec Assignment(int sites, int vehicles)
    {
        var random = new Random(1);
        GeoPoint Anywhere() =>
            new() { LatitudeDeg = random.NextDouble() / 10, LongitudeDeg = random.NextDouble() / 10 };

        var assignment = new Assignment();
        assignment.Bases.Add(
            new Base
            {
                Id = "base",
                Geo = new GeoPoint { LatitudeDeg = 0, LongitudeDeg = 0 },
            }
        );
        assignment.Sites.Add(Enumerable.Range(0, sites).Select(i => new Site { Id = $"s{i}", Geo = Anywhere() }));
        assignment.Vehicles.Add(
            Ids(vehicles)
                .Select(id => new AssignmentVehicle
                {
                    Id = id,
                    Base = "base",
                    RangeKm = 80,
                })
        );
        return new MissionSpec { Assignment = assignment };
    }

    private static IEnumerable<string> Ids(int vehicles) => Enumerable.Range(1, vehicles).Select(i => $"v{i}");
}
