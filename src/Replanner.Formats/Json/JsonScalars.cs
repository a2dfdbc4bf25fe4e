using System.Globalization;
using System.Text;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Replanner.Planning;

namespace Replanner.Formats.Json;

/// <summary>Reads the token that a reader is at as protobuf's JSON spells a value. A number may be in quotes.</summary>
internal static class JsonScalars
{
    public const string TimestampName = "google.protobuf.Timestamp";

    /// <summary>Far more than any field allows; it keeps a message that quotes the text short.</summary>
    public const int LongestText = 100_000;

    private const NumberStyles Number =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>A fault whose path is still to be put in front.</summary>
    public static InvalidInputException Fault(string cause) => new("", cause);

    public static object Read(ref Utf8JsonReader reader, FieldDescriptor field) =>
        field.FieldType switch
        {
            FieldType.String => ReadText(ref reader),
            FieldType.Double => ReadDouble(ref reader),
            FieldType.Bool => ReadBool(ref reader),
            FieldType.UInt32 => (uint)ReadWhole(ref reader, uint.MaxValue),
            FieldType.UInt64 => ReadWhole(ref reader, ulong.MaxValue),
            FieldType.Enum => ReadEnum(ref reader, field.EnumType),
            FieldType.Bytes => ReadBytes(ref reader),
            FieldType.Message => ReadTimestamp(ref reader),
            _ => throw new NotSupportedException($"{field.FullName} is of a type that no message had so far"),
        };

    public static string ReadText(ref Utf8JsonReader reader)
    {
        if (!IsText(reader.TokenType))
            throw Fault("must be text, in quotes");
        if (reader.ValueSpan.Length > LongestText)
            throw Fault($"is longer than {LongestText} bytes");
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Fault(JsonFaults.HalfSurrogate);
        }
    }

    /// <summary>Only in quotes can it be NaN or Infinity, which the checks on each field then refuse.</summary>
    public static double ReadDouble(ref Utf8JsonReader reader)
    {
        var isNumber = double.TryParse(Digits(ref reader), Number, NumberFormatInfo.InvariantInfo, out var value);
        if (isNumber && (double.IsFinite(value) || IsText(reader.TokenType)))
            return value;
        throw Fault("must be a number, like 12.5");
    }

    private static bool IsText(JsonTokenType token) => token is JsonTokenType.String or JsonTokenType.PropertyName;

    private static ReadOnlySpan<byte> Digits(ref Utf8JsonReader reader) =>
        reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(ReadText(ref reader)) : reader.ValueSpan;

    private static bool ReadBool(ref Utf8JsonReader reader) =>
        reader.TokenType switch
        {
            JsonTokenType.True => true,
            JsonTokenType.False => false,
            _ => throw Fault("must be true or false"),
        };

    private static ulong ReadWhole(ref Utf8JsonReader reader, ulong most) =>
        ulong.TryParse(Digits(ref reader), Number, NumberFormatInfo.InvariantInfo, out var value) && value <= most
            ? value
            : throw Fault($"must be a whole number from 0 to {most}");

    /// <summary>By its name, or by its number.</summary>
    private static int ReadEnum(ref Utf8JsonReader reader, EnumDescriptor type)
    {
        if (reader.TokenType == JsonTokenType.String && type.FindValueByName(ReadText(ref reader)) is { } named)
            return named.Number;
        if (
            reader.TokenType == JsonTokenType.Number
            && int.TryParse(reader.ValueSpan, Number, NumberFormatInfo.InvariantInfo, out var number)
        )
        {
            return number;
        }
        throw Fault($"must be one of {string.Join(", ", type.Values.Skip(1).Select(value => value.Name))}");
    }

    private static ByteString ReadBytes(ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.String && reader.TryGetBytesFromBase64(out var bytes)
            ? UnsafeByteOperations.UnsafeWrap(bytes)
            : throw Fault("must be Base64, in quotes");

    private static Timestamp ReadTimestamp(ref Utf8JsonReader reader)
    {
        const string Expected = "must be a time like \"2025-06-01T08:00:00Z\"";
        if (reader.TokenType != JsonTokenType.String)
            throw Fault(Expected);
        try
        {
            return Timestamp.Parser.ParseJson($"\"{ReadText(ref reader)}\"");
        }
        catch (Exception fault) when (fault is InvalidProtocolBufferException or InvalidJsonException)
        {
            throw Fault(Expected);
        }
    }
}
