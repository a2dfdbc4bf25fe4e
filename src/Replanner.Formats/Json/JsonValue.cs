using System.Globalization;
using System.Text.Json;
using Replanner.Planning;

namespace Replanner.Formats.Json;

/// <summary>A part of a JSON file that knows its path, so that a fault can name it.</summary>
internal readonly struct JsonValue(JsonElement element, SourceFile file)
{
    public JsonElement Element => element;

    public SourceFile File => file;

    public bool IsAbsent => Element.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public string Where => Path is { Length: > 0 } path ? $"{File.Name}: {path}" : File.Name;

    /// <summary>The string, or null if this is not one.</summary>
    public string? Text
    {
        get
        {
            try
            {
                return Element.ValueKind == JsonValueKind.String ? Element.GetString() : null;
            }
            catch (InvalidOperationException)
            {
                throw Fault(JsonFaults.HalfSurrogate);
            }
        }
    }

    /// <summary>A finite number, which may be in quotes.</summary>
    public double Number
    {
        get
        {
            if (IsAbsent)
                throw Fault("is required");
            var isNumber =
                Element.ValueKind == JsonValueKind.Number
                    ? Element.TryGetDouble(out var number)
                    : double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
            return isNumber && double.IsFinite(number) ? number : throw Fault("must be a number");
        }
    }

    /// <summary>The array's length; 0 if it is absent.</summary>
    public int Count
    {
        get
        {
            if (IsAbsent)
                return 0;
            return Element.ValueKind == JsonValueKind.Array ? Element.GetArrayLength() : throw Fault("must be a list");
        }
    }

    /// <summary>The array's elements, made as they are enumerated; none if it is absent.</summary>
    public IEnumerable<JsonValue> Items => Count == 0 ? [] : ItemsOf(Element, File, Path);

    /// <summary>The object's members in order; none if it is no object.</summary>
    public IEnumerable<(string Name, JsonValue Value)> Members
    {
        get
        {
            if (Element.ValueKind != JsonValueKind.Object)
                yield break;
            var path = Path;
            foreach (var member in Element.EnumerateObject())
            {
                var name = member.Name;
                yield return (
                    name,
                    new JsonValue(member.Value, File) { ParentPath = path, Name = Api.Fields.Shorten(name) }
                );
            }
        }
    }

    // The path is kept in two parts, as it is seldom needed whole: that of the parent, and a name or an index.
    private string? ParentPath { get; init; }

    private string? Name { get; init; }

    private int Index { get; init; }

    private string Path =>
        (ParentPath, Name) switch
        {
            (null, _) => "",
            (_, null) => $"{ParentPath}[{Index}]",
            ("", _) => Name,
            _ => $"{ParentPath}.{Name}",
        };

    public JsonValue this[string name] =>
        Member(
            name,
            Element.ValueKind == JsonValueKind.Object && Element.TryGetProperty(name, out var value) ? value : default
        );

    public static bool Recognises(SourceFile file) => (char)file.FirstByte is '{' or '[' or '/';

    public static JsonDocument Parse(SourceFile file)
    {
        try
        {
            return JsonDocument.Parse(
                file.Utf8,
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
            throw JsonFaults.NotJson(file, fault);
        }
    }

    public bool Has(string name) =>
        Element.ValueKind == JsonValueKind.Object
        && Element.TryGetProperty(name, out var value)
        && value.ValueKind != JsonValueKind.Null;

    /// <summary>The array's first elements, up to so many.</summary>
    public JsonValue[] First(int most) => [.. Items.Take(most)];

    public JsonValue Member(string name, JsonElement value) =>
        new(value, File) { ParentPath = Path, Name = Api.Fields.Shorten(name) };

    public InvalidInputException Fault(string cause) => new(Where, cause);

    private static IEnumerable<JsonValue> ItemsOf(JsonElement array, SourceFile file, string path)
    {
        var index = 0;
        foreach (var item in array.EnumerateArray())
        {
            yield return new JsonValue(item, file) { ParentPath = path, Index = index };
            index++;
        }
    }
}
