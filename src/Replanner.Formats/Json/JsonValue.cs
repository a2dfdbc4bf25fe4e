using System.Globalization;
using System.Text.Json;
using Replanner.Planning;

namespace Replanner.Formats.Json;

/// <summary>A part of a JSON file that knows its path, so that a fault can name it.</summary>
internal readonly record struct JsonValue(JsonElement Element, SourceFile File, string Path = "")
{
    public bool IsAbsent => Element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public string Where => Path.Length == 0 ? File.Name : $"{File.Name}: {Path}";

    /// <summary>The string, or null if this is not one.</summary>
    public string? Text => Element.ValueKind == JsonValueKind.String ? Element.GetString() : null;

    /// <summary>A finite number, which may be in quotes.</summary>
    public double Number
    {
        get
        {
            if (IsAbsent)
                throw Fault("is required");
            var text = Element.ValueKind == JsonValueKind.Number ? Element.GetRawText() : Text;
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
            return isNumber && double.IsFinite(number) ? number : throw Fault("must be a number");
        }
    }

    /// <summary>The array's elements; none if it is absent.</summary>
    public IReadOnlyList<JsonValue> Items
    {
        get
        {
            if (IsAbsent)
                return [];
            if (Element.ValueKind != JsonValueKind.Array)
                throw Fault("must be a list");
            var items = new List<JsonValue>();
            foreach (var item in Element.EnumerateArray())
                items.Add(new JsonValue(item, File, $"{Path}[{items.Count}]"));
            return items;
        }
    }

    public JsonValue this[string name] =>
        Member(
            name,
            Element.ValueKind == JsonValueKind.Object && Element.TryGetProperty(name, out var value) ? value : default
        );

    public static bool Recognises(SourceFile file) => file.Text.AsSpan().TrimStart() is ['{' or '[' or '/', ..];

    public static JsonDocument Parse(SourceFile file)
    {
        try
        {
            return JsonDocument.Parse(
                file.Text,
                new()
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    AllowDuplicateProperties = false,
                }
            );
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            var where = fault is JsonException { LineNumber: { } line } ? file.At((int)line + 1) : file.Name;
            throw new InvalidInputException(where, $"not valid JSON: {fault.Message.Split(" LineNumber:")[0]}");
        }
    }

    public bool Has(string name) => !this[name].IsAbsent;

    public JsonValue Member(string name, JsonElement value) =>
        new(value, File, Path.Length == 0 ? name : $"{Path}.{name}");

    public InvalidInputException Fault(string cause) => new(Where, cause);
}
