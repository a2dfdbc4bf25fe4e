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

    public double Number =>
        (Element.ValueKind == JsonValueKind.Number || Text is not null)
        && double.TryParse(
            Text ?? Element.GetRawText(),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        )
        && double.IsFinite(number)
            ? number
            : throw Fault(IsAbsent ? "is required" : "must be a number");

    /// <summary>The array's elements; none if it is absent.</summary>
    public IReadOnlyList<JsonValue> Items
    {
        get
        {
            var (file, path) = (File, Path);
            return IsAbsent ? []
                : Element.ValueKind == JsonValueKind.Array
                    ? [.. Element.EnumerateArray().Select((item, i) => new JsonValue(item, file, $"{path}[{i}]"))]
                : throw Fault("must be a list");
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
