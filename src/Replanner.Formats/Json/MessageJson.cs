using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace Replanner.Formats.Json;

/// <summary>
/// Reads a protobuf message from JSON. The protobuf parser does not say where it failed, so a failure is traced here.
/// </summary>
internal static class MessageJson
{
    public static T Read<T>(SourceFile file)
        where T : IMessage, new()
    {
        using var document = JsonValue.Parse(file);
        return Read<T>(new JsonValue(document.RootElement, file));
    }

    public static T Read<T>(JsonValue root)
        where T : IMessage, new()
    {
        // The second attempt is for comments and trailing commas, which only our own JSON reader passes over.
        var descriptor = new T().Descriptor;
        if ((TryParse(root.File.Text, descriptor) ?? TryParse(Compact(root), descriptor)) is T message)
            return message;
        FindFault(root, descriptor);
        throw root.Fault("gives a field twice, or two fields of which only one may be set");
    }

    private static void FindFault(JsonValue value, MessageDescriptor message)
    {
        if (value.Element.ValueKind != JsonValueKind.Object)
            throw value.Fault("must be an object, in braces");
        var fields = message.Fields.InDeclarationOrder();
        foreach (var property in value.Element.EnumerateObject())
        {
            var member = value.Member(property.Name, property.Value);
            var field = fields.FirstOrDefault(field => property.Name == field.JsonName || property.Name == field.Name)
                ?? throw member.Fault(
                    $"unknown field; {Spelling.Suggest(property.Name, [.. fields.Select(field => field.JsonName)])}"
                );
            if (member.IsAbsent)
                continue;
            foreach (var item in field.IsRepeated ? member.Items : [member])
            {
                if (field.FieldType == FieldType.Message)
                    FindFault(item, field.MessageType);
                else if (!IsValid(item, field, message))
                    throw item.Fault($"must be {Expected(field)}");
            }
        }
    }

    /// <summary>Whether the protobuf parser takes a message that holds only this value.</summary>
    private static bool IsValid(JsonValue value, FieldDescriptor field, MessageDescriptor message)
    {
        var json = field.IsRepeated ? $"[{Compact(value)}]" : Compact(value);
        return TryParse($$"""{"{{field.JsonName}}": {{json}}}""", message) is not null;
    }

    private static string Expected(FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.String => "text, in quotes",
            FieldType.Bool => "true or false",
            FieldType.Double => "a number, like 12.5",
            FieldType.Enum => $"one of {string.Join(", ", field.EnumType.Values.Skip(1).Select(value => value.Name))}",
            _ => "a whole number that is not negative",
        };

    private static IMessage? TryParse(string json, MessageDescriptor message)
    {
        try
        {
            return JsonParser.Default.Parse(json, message);
        }
        catch (Exception fault) when (fault is InvalidProtocolBufferException or InvalidJsonException)
        {
            return null;
        }
    }

    private static string Compact(JsonValue value)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes))
            value.Element.WriteTo(writer);
        return System.Text.Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }
}
