using Replanner.Api;
using Replanner.Planning.Fleet;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>
/// Missions of each kind among zones that are discs. They lie on the equator, where the tests' own geometry can take a
/// degree for a fixed number of metres.
/// </summary>
internal static class FencedMissions
{
    private const double MetresPerDegreeEast = 111_319.5;
    private const double MetresPerDegreeNorth = 110_574.3;
    private const double CellMetres = 100;
    public const double MarginMetres = 10;
    public const double SpeedMps = 10;
    private const double TimeLimitSeconds = 0.03;

    public static TestMission RandomMission(string kind, int seed)
    {
        var random = new Random(seed);
        if (kind is "search" or "coverage")
            return GridMission(kind, random.Next(4, 8), random.Next(4, 8), random);

        List<Point> points = [];
        for (var i = 0; i < 7; i++)
            points.Add(new Point(random.Next(200, 700), -random.Next(700)));
        return kind switch
        {
            "recon" => Recon(points, random),
            "assignment" => Assignment(points),
            _ => Options(points, random),
        };
    }

    public static TestMission GridMission(string kind, int width, int height, Random random)
    {
        var mission = new TestMission();
        for (var cell = 0; cell < width * height; cell++)
        {
            var (y, x) = Math.DivRem(cell, width);
            mission.Points[$"{x},{y}"] = new Point((x + 0.5) * CellMetres, -(y + 0.5) * CellMetres);
        }

        var ground = new GridGround { Origin = new Point(0, 0).Geo, CellSizeM = CellMetres };
        if (kind == "coverage")
        {
            mission.Spec.Coverage = new Coverage
            {
                Width = (uint)width,
                Height = (uint)height,
                Ground = ground,
                Fence = mission.Fence,
                Sensors =
                {
                    new Sensor
                    {
                        X = 2,
                        Y = 3,
                        Radius = 1,
                    },
                },
                Vehicles =
                {
                    new CoverageVehicle { Id = "v1", Battery = 8 },
                    new CoverageVehicle { Id = "v2", Battery = 5 },
                },
            };
            return mission;
        }

        mission.Spec.Search = new Search
        {
            Width = (uint)width,
            Height = (uint)height,
            Ground = ground,
            Fence = mission.Fence,
            Horizon = 10,
            Strict = random.Next(3) == 0,
            Vns = new VnsTuning { Neighbourhoods = 5 },
            Probabilities = { mission.Points.Select(_ => random.NextDouble() / mission.Points.Count) },
            Vehicles =
            {
                new SearchVehicle { Id = "v1" },
                new SearchVehicle { Id = "v2" },
            },
        };
        return mission;
    }

    public static TestMission Recon(List<Point> targets, Random random)
    {
        var mission = new TestMission(targets);
        var recon = new Recon
        {
            Base = "n0",
            Fence = mission.Fence,
            Genetic = new GeneticTuning { Population = 10, Generations = 5 },
            Vehicles =
            {
                new ReconVehicle { Id = "v1" },
                new ReconVehicle { Id = "v2" },
            },
        };
        foreach (var (id, point) in mission.Points)
        {
            foreach (var other in recon.Nodes)
            {
                recon.Edges.Add(
                    new ReconEdge
                    {
                        From = other.Id,
                        To = id,
                        BothWays = true,
                        Survival = 0.8 + 0.2 * random.NextDouble(),
                    }
                );
            }

            var isBase = id == recon.Base;
            recon.Nodes.Add(
                new ReconNode
                {
                    Id = id,
                    Geo = point.Geo,
                    Information = isBase ? 0 : 1,
                    TransmitSuccess = isBase ? 1 : random.NextDouble(),
                }
            );
        }
        mission.Spec.Recon = recon;
        return mission;
    }

    public static TestMission Assignment(List<Point> sites)
    {
        var mission = new TestMission(sites);
        mission.Spec.Assignment = new Assignment
        {
            Fence = mission.Fence,
            SensorRadiusM = 150,
            Bases =
            {
                new Base { Id = "n0", Geo = mission.Points["n0"].Geo },
            },
            Sites =
            {
                mission
                    .Points.Skip(1)
                    .Select(site => new Site
                    {
                        Id = site.Key,
                        Geo = site.Value.Geo,
                        DwellSeconds = 60,
                    }),
            },
        };
        foreach (var id in new[] { "v1", "v2" })
        {
            mission.Spec.Assignment.Vehicles.Add(
                new AssignmentVehicle
                {
                    Id = id,
                    Base = "n0",
                    RangeKm = 6,
                    SpeedMps = SpeedMps,
                }
            );
        }

        return mission;
    }

    public static TestMission Options(List<Point> sites, Random random)
    {
        var mission = new TestMission(sites);
        mission.Spec.Assignment = new Assignment
        {
            Fence = mission.Fence,
            Sites = { mission.Points.Select(site => new Site { Id = site.Key, Geo = site.Value.Geo }) },
        };
        foreach (var id in mission.Points.Keys)
        {
            var watched = mission.Points.Keys.Where(other => other == id || random.Next(3) == 0);
            mission.Spec.Assignment.Options.Add(
                new SortieOption
                {
                    Id = $"o{id}",
                    Cost = random.Next(1, 9),
                    SiteIds = { watched },
                }
            );
        }
        return mission;
    }

    public readonly record struct Point(double East, double North)
    {
        public GeoPoint Geo =>
            new() { LatitudeDeg = North / MetresPerDegreeNorth, LongitudeDeg = East / MetresPerDegreeEast };

        public double MetresTo(Point other) => double.Hypot(East - other.East, North - other.North);
    }

    /// <summary>A mission, with its nodes and zones as the tests see them.</summary>
    public sealed class TestMission
    {
        private readonly List<(Point Centre, double Radius)> _zones = [];

        public TestMission() { }

        /// <summary>The node n0 is at the origin, and these are n1 and so on.</summary>
        public TestMission(List<Point> points)
        {
            foreach (var (i, point) in points.Prepend(new Point(0, 0)).Index())
                Points[$"n{i}"] = point;
        }

        public MissionSpec Spec { get; } = new();

        public Fence Fence { get; } = new() { MarginM = MarginMetres };

        public OrderedDictionary<string, Point> Points { get; } = [];

        public FleetProblem Problem() => Spec.Read().Problem!;

        public Plan Plan(string planner) =>
            MissionPlanner.Plan(new MissionSpec(Spec) { Planner = planner, TimeLimitSeconds = TimeLimitSeconds });

        public void AddZone(Point centre, double radius)
        {
            _zones.Add((centre, radius));
            Fence.Zones.Add(
                new Zone
                {
                    Exclusion = true,
                    Centre = centre.Geo,
                    RadiusM = radius,
                }
            );
        }

        /// <summary>They leave the north-west corner open, where the stations are.</summary>
        public void AddRandomZones(Random random)
        {
            for (var i = 0; i < 3; i++)
                AddZone(new Point(random.Next(220, 600), -random.Next(600)), random.Next(40, 150));
        }

        public bool IsInZone(string node) =>
            _zones.Exists(zone => Points[node].MetresTo(zone.Centre) < zone.Radius + MarginMetres);
    }
}
