using System.Collections;
using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Google.Protobuf.Reflection;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Json;

/// <summary>
/// Reads a protobuf message from JSON in one pass, with no copy of the text. Protobuf's own parser is several times
/// slower, takes no comments, and does not say where it failed.
/// </summary>
internal static class MessageJson
{
    // An empty object is two bytes in the file, and up to two hundred in memory.
    public const int MostObjects = 3_000_000;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private static readonly ConcurrentDictionary<MessageDescriptor, Key[]> KeysByType = [];

    /// <summary>Whether the file begins as a mission does, and so is neither GeoJSON nor a ground station's.</summary>
    public static bool IsMission(SourceFile file)
    {
        var reader = new Utf8JsonReader(file.Utf8.Span, Lenient);
        var keys = KeysOf(V1.MissionSpec.Descriptor);
        try
        {
            reader.Read();
            for (var count = 0; count < keys.Length && Next(ref reader) == JsonTokenType.PropertyName; count++)
            {
                var index = Find(ref reader, keys);
                if (index < 0)
                    return false;
                if (keys[index].Field.RealContainingOneof is not null)
                    return true;
                reader.Read();
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // Whichever reader gets the file will report it.
        }
        return false;
    }

    public static T Read<T>(SourceFile file, ReadingBudget? budget = null)
        where T : IMessage, new()
    {
        (budget ?? new ReadingBudget()).Admit(file, Syntax.Message);
        if (file.Utf8.Span.Count((byte)'{') is var objects and > MostObjects)
            throw file.Fault($"has {objects} opening braces; at most {MostObjects} are possible");

        var message = new T();
        var reader = new Utf8JsonReader(file.Utf8.Span, Lenient);
        try
        {
            reader.Read();
            ReadFields(ref reader, message, KeysOf(message.Descriptor));

            // This throws if anything but comments follows.
            reader.Read();
            return message;
        }
        catch (JsonException fault)
        {
            throw JsonFaults.NotJson(file, fault);
        }
        catch (InvalidInputException fault)
        {
            var path = fault.Field.TrimStart('.');
            throw new InvalidInputException(path.Length == 0 ? file.Name : $"{file.Name}: {path}", fault.Cause);
        }
    }

    /// <summary>A fault gets its path on the way out, a part from each object and list that it is in.</summary>
    private static void ReadFields(ref Utf8JsonReader reader, IMessage message, Key[] keys)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
            throw JsonScalars.Fault("must be an object, in braces");

        UInt128 seen = 0;
        while (Next(ref reader) == JsonTokenType.PropertyName)
        {
            var index = Find(ref reader, keys);
            if (index < 0)
                throw UnknownField(JsonScalars.ReadText(ref reader), message.Descriptor);
            var key = keys[index];
            try
            {
                if ((seen & key.Bit) != 0)
                    throw JsonScalars.Fault("is given twice");
                seen |= key.Bit;
                if (Next(ref reader) != JsonTokenType.Null)
                    ReadField(ref reader, message, key);
            }
            catch (InvalidInputException fault)
            {
                throw fault.Under($".{key.Name}");
            }
        }
    }

    private static void ReadField(ref Utf8JsonReader reader, IMessage message, Key key)
    {
        var field = key.Field;
        if (field.RealContainingOneof?.Accessor.GetCaseFieldDescriptor(message) is { } other && other != field)
            throw JsonScalars.Fault($"give this or {other.JsonName}, not both");

        if (!field.IsRepeated)
            field.Accessor.SetValue(message, ReadValue(ref reader, key));
        else if (field.IsMap)
            ReadMap(ref reader, (IDictionary)field.Accessor.GetValue(message), field.MessageType);
        else
            ReadList(ref reader, (IList)field.Accessor.GetValue(message), key);
    }

    private static void ReadList(ref Utf8JsonReader reader, IList list, Key key)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
            throw JsonScalars.Fault("must be a list");

        // A map's million probabilities are not boxed.
        var numbers = list as RepeatedField<double>;
        try
        {
            while (Next(ref reader) != JsonTokenType.EndArray)
            {
                if (numbers is null)
                    list.Add(ReadValue(ref reader, key));
                else
                    numbers.Add(JsonScalars.ReadDouble(ref reader));
            }
        }
        catch (InvalidInputException fault)
        {
            throw fault.Under($"[{list.Count}]");
        }
    }

    /// <summary>Our maps hold no messages.</summary>
    private static void ReadMap(ref Utf8JsonReader reader, IDictionary map, MessageDescriptor entry)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
            throw JsonScalars.Fault("must be an object, in braces");
        while (Next(ref reader) == JsonTokenType.PropertyName)
        {
            var name = JsonScalars.ReadText(ref reader);
            try
            {
                var key = JsonScalars.Read(ref reader, entry.FindFieldByName("key"));
                if (map.Contains(key))
                    throw JsonScalars.Fault("is given twice");
                reader.Read();
                map[key] = JsonScalars.Read(ref reader, entry.FindFieldByName("value"));
            }
            catch (InvalidInputException fault)
            {
                throw fault.Under($".{Fields.Shorten(name)}");
            }
        }
    }

    private static object ReadValue(ref Utf8JsonReader reader, Key key)
    {
        if (!key.HoldsObject)
            return JsonScalars.Read(ref reader, key.Field);
        var message = key.Field.MessageType.Parser.ParseFrom(ReadOnlySpan<byte>.Empty);
        key.InnerKeys ??= KeysOf(key.Field.MessageType);
        ReadFields(ref reader, message, key.InnerKeys);
        return message;
    }

    /// <summary>The reader throws if the file ends within an object or a list.</summary>
    private static JsonTokenType Next(ref Utf8JsonReader reader) =>
        reader.Read() ? reader.TokenType : JsonTokenType.None;

    /// <summary>The index of the key that the reader is at, or -1.</summary>
    private static int Find(ref Utf8JsonReader reader, Key[] keys)
    {
        var name = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(JsonScalars.ReadText(ref reader)) : reader.ValueSpan;
        for (var i = 0; i < keys.Length; i++)
        {
            if (keys[i].Utf8.Length == name.Length && name.SequenceEqual(keys[i].Utf8))
                return i;
        }
        return -1;
    }

    private static InvalidInputException UnknownField(string name, MessageDescriptor message)
    {
        var shown = Fields.Shorten(name);
        string[] names = [.. message.Fields.InDeclarationOrder().Select(field => field.JsonName)];
        return new InvalidInputException($".{shown}", $"unknown field; {Spelling.Suggest(shown, names)}");
    }

    private static Key[] KeysOf(MessageDescriptor message) => KeysByType.GetOrAdd(message, ListKeys);

    /// <summary>A field goes by its JSON name, and by its name in the proto.</summary>
    private static Key[] ListKeys(MessageDescriptor message)
    {
        var keys = new List<Key>();
        foreach (var field in message.Fields.InDeclarationOrder())
        {
            keys.Add(new Key(field.JsonName, field, keys.Count));
            if (field.Name != field.JsonName)
                keys.Add(new Key(field.Name, field, keys.Count));
        }
        return [.. keys];
    }

    /// <summary>A name that an object may hold.</summary>
    private sealed class Key(string name, FieldDescriptor descriptor, int index)
    {
        public string Name => name;

        public FieldDescriptor Field => descriptor;

        public byte[] Utf8 { get; } = Encoding.UTF8.GetBytes(name);

        public UInt128 Bit { get; } = UInt128.One << index;

        public bool HoldsObject { get; } =
            descriptor.FieldType == FieldType.Message && descriptor.MessageType.FullName != JsonScalars.TimestampName;

        /// <summary>Those of the object that it holds, once one has been read.</summary>
        public Key[]? InnerKeys { get; set; }
    }
}
