using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Replanner.Formats;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>The examples of the kinds other than a patrol, tied to the ground, and a wall for each.</summary>
internal static class GroundedExamples
{
    public static TheoryData<string> Kinds => ["search", "coverage", "recon", "assignment"];

    /// <summary>The words that name an example on the command line, with a short time limit.</summary>
    public static string[] Arguments(string kind)
    {
        string[] place = kind == "coverage" ? ["--origin", "47.41,8.55,40", "--cell-size-m", "30"] : [];
        return [Repository.PathOf($"examples/{kind}.json"), "--time-limit", "0.2", .. place];
    }

    /// <summary>
    /// A thin no-fly zone from south to north, as longitudes and latitudes. On the grids it runs between two columns,
    /// so that it closes no cell.
    /// </summary>
    public static Polygon Wall(string kind)
    {
        var box = kind switch
        {
            "search" or "coverage" => new Envelope(8.55158, 8.55160, 47.4080, 47.4097),
            "recon" => new Envelope(8.5050, 8.5055, 47.3950, 47.4080),
            _ => new Envelope(8.5080, 8.5085, 47.3900, 47.4120),
        };
        return (Polygon)new GeometryFactory().ToGeometry(box);
    }

    public static string WriteWall(TemporaryFolder folder, string kind)
    {
        var corners = Wall(kind).Coordinates.Select(corner => (JsonNode)new JsonArray(corner.X, corner.Y));
        var feature = new JsonObject
        {
            ["properties"] = new JsonObject { ["role"] = "no-fly" },
            ["geometry"] = new JsonObject
            {
                ["type"] = "Polygon",
                ["coordinates"] = new JsonArray(new JsonArray([.. corners])),
            },
        };
        return folder.Write("wall.geojson", feature.ToJsonString());
    }

    public static async Task<MissionSpec> ImportAsync(string kind, params string[] more) =>
        Specs.Parse(await Terminal.OutputAsync(["import", .. Arguments(kind), .. more]));

    public static string Write(this TemporaryFolder folder, MissionSpec spec) =>
        folder.Write("mission.json", MissionFiles.ToJson(spec));
}
