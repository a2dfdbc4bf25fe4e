using System.Text.Json.Nodes;

namespace Replanner.Formats.Export;

/// <summary>Helpers for building and printing JSON.</summary>
internal static class JsonText
{
    public static JsonArray List(IEnumerable<JsonNode?> items) => new([.. items]);

    public static JsonArray Numbers(IEnumerable<double> values) => List(values.Select(value => (JsonNode)value));

    public static string Of(JsonNode root) => root.ToJsonString(new() { WriteIndented = true }) + "\n";
}
