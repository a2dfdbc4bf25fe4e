using System.Globalization;
using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Study;

/// <summary>Recons and assignments to measure and test with.</summary>
internal static class Instances
{
    /// <summary>One of the paper's k4, k6 and k10.</summary>
    public static MissionSpec Recon(string name, int vehicles = 1) =>
        FromRows(
            Tables
                .Rows($"{name}.tsv")
                .Select(row => row.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))),
            vehicles
        );

    /// <summary>A complete graph with chances like the paper's, from 0.8 to 1.</summary>
    public static MissionSpec RandomRecon(int nodes, ulong seed, int vehicles = 1)
    {
        double Chance(int i, int j) =>
            i + j == 0
                ? 1
                : 0.8 + 0.2 * SeededRandom.Share(SeededRandom.Derive(seed, Math.Min(i, j) * nodes + Math.Max(i, j)));
        return FromRows(
            Enumerable.Range(0, nodes).Select(i => Enumerable.Range(0, nodes).Select(j => Chance(i, j))),
            vehicles
        );
    }

    /// <summary>
    /// Sites in a square with one or two windows in four hours, and two types of vehicle at random bases.
    /// </summary>
    public static MissionSpec RandomAssignment(int sites, int vehicles, int bases, double sideKm, ulong seed)
    {
        var random = new SeededRandom(seed);
        var origin = new GeoPosition(47, 8);
        GeoPoint Anywhere() =>
            Api.WayWriter.Write(origin.At(1000 * sideKm * random.NextShare(), 1000 * sideKm * random.NextShare()));

        var assignment = new Assignment { SensorRadiusM = 800 };
        for (var i = 0; i < bases; i++)
            assignment.Bases.Add(new Base { Id = $"b{i}", Geo = Anywhere() });
        for (var i = 0; i < sites; i++)
            assignment.Sites.Add(RandomSite($"s{i}", Anywhere(), random));
        for (var i = 0; i < vehicles; i++)
        {
            // The bases get their vehicles in rounds, and every third round is of the long-range type.
            var isLongRange = i / bases % 3 == 0;
            var vehicle = isLongRange
                ? new AssignmentVehicle
                {
                    RangeKm = 150,
                    SpeedMps = 22,
                    FixedCost = 80,
                    CostPerKm = 1.3,
                }
                : new AssignmentVehicle
                {
                    RangeKm = 60,
                    SpeedMps = 15,
                    FixedCost = 30,
                };
            vehicle.Id = $"v{i + 1}";
            vehicle.Base = $"b{i % bases}";
            assignment.Vehicles.Add(vehicle);
        }
        return new MissionSpec { Assignment = assignment };
    }

    /// <summary>
    /// Beasley's OR-Library format: rows, columns, the costs, and for each row a count and its columns.
    /// </summary>
    public static MissionSpec SetCover(string path)
    {
        var numbers = new Queue<int>(
            File.ReadAllText(path)
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(word => int.Parse(word, CultureInfo.InvariantCulture))
        );
        var rows = numbers.Dequeue();
        var columns = numbers.Dequeue();
        var assignment = new Assignment();
        assignment.Options.Add(
            Enumerable.Range(1, columns).Select(i => new SortieOption { Id = $"o{i}", Cost = numbers.Dequeue() })
        );
        for (var row = 0; row < rows; row++)
        {
            assignment.Sites.Add(new Site { Id = $"s{row}" });
            for (var count = numbers.Dequeue(); count > 0; count--)
                assignment.Options[numbers.Dequeue() - 1].SiteIds.Add($"s{row}");
        }
        return new MissionSpec { Assignment = assignment };
    }

    /// <summary>A watch of up to 3 minutes. Its windows open in the first 3 hours, and last 20 to 80 minutes.</summary>
    private static Site RandomSite(string id, GeoPoint place, SeededRandom random)
    {
        var site = new Site
        {
            Id = id,
            Geo = place,
            DwellSeconds = 30 + random.Next(150),
        };
        var windows = 1 + random.Next(2);
        for (var i = 0; i < windows; i++)
        {
            var open = random.Next(10_800);
            site.Windows.Add(new Window { OpenSeconds = open, CloseSeconds = open + 1200 + random.Next(3600) });
        }
        return site;
    }

    private static MissionSpec FromRows(IEnumerable<IEnumerable<double>> rows, int vehicles)
    {
        var spec = new MissionSpec
        {
            Recon = ReconMatrix.Read(
                new SourceFile("table", string.Join('\n', rows.Select(row => string.Join('\t', row)))),
                []
            ),
        };
        new KindOptions { Vehicles = vehicles }.ApplyTo(spec);
        return spec;
    }
}
