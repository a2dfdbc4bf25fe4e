using System.Text.Json;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Json;

/// <summary>The faults that both JSON readers report.</summary>
internal static class JsonFaults
{
    public const string HalfSurrogate = "holds half of a surrogate pair, which is no character";

    // The parser's message may quote the rest of the file.
    private const int LongestCause = 200;

    public static InvalidInputException NotJson(SourceFile file, Exception fault)
    {
        var where = fault is JsonException { LineNumber: { } line } ? file.At((int)line + 1) : file.Name;
        var cause = UserText.Cut(fault.Message, LongestCause).Split(" LineNumber:")[0];
        return new InvalidInputException(where, $"not valid JSON: {cause}");
    }
}
