using Google.Protobuf;
using Google.Protobuf.Reflection;
using Replanner.Formats;
using Replanner.Formats.Json;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Tests.Formats;

public class MessageJsonTests
{
    private static T Read<T>(string json)
        where T : IMessage, new() => MessageJson.Read<T>(new SourceFile("f", json));

    [Theory]
    [InlineData("""{"time_limit_seconds": "1.5e0", "seed": "18446744073709551615", "planner": null}""")]
    [InlineData("""{"\u0069d": "a\n\u00e9\ud83d\ude81", "seed": 1e3, "timeLimitSeconds": "-Infinity"}""")]
    [InlineData(
        """{"search": {"width": 2.0, "height": "\u0031", "strict": true, "probabilities": [1e-320, "NaN", -0]}}"""
    )]
    [InlineData("""{"coverage": {"scoring": "SCORING_PUBLISHED", "sensors": null, "fence": {}}}""")]
    [InlineData("""{"coverage": {"scoring": 7}}""")]
    [InlineData("""{"patrol": {"nodes": [{"actions": [{"command": 183, "parameters": {"2": 1500, "1": "9"}}]}]}}""")]
    [InlineData(
        """{"assignment": {"startTime": "2025-06-01T08:00:00.5+02:00", "options": [{"siteIds": ["a", ""]}]}}"""
    )]
    public void It_reads_what_protobufs_own_parser_reads(string json) =>
        Assert.Equal(MissionSpec.Parser.ParseJson(json), Read<MissionSpec>(json));

    [Theory]
    [InlineData("""{"search": {"width": 1.5}}""", "f: search.width: must be a whole number")]
    [InlineData("""{"search": {"width": 4294967296}}""", "f: search.width: must be a whole number")]
    [InlineData("""{"search": {"probabilities": [1, null]}}""", "f: search.probabilities[1]: must be a number")]
    [InlineData("""{"search": {"alpha": 1e999}}""", "f: search.alpha: must be a number")]
    [InlineData("""{"search": {"alpha": [1]}}""", "f: search.alpha: must be a number")]
    [InlineData("""{"search": {"strict": "true"}}""", "f: search.strict: must be true or false")]
    [InlineData("""{"search": {"width": 1, "width": 2}}""", "f: search.width: is given twice")]
    [InlineData("""{"search": {}, "recon": {}}""", "f: recon: give this or search, not both")]
    [InlineData("""{"coverage": {"scoring": "best"}}""", "f: coverage.scoring: must be one of SCORING_GEOMETRIC")]
    [InlineData("""{"assignment": {"startTime": "noon"}}""", "f: assignment.startTime: must be a time")]
    [InlineData(
        """{"patrol": {"nodes": [{"actions": [{"parameters": {"a": 1}}]}]}}""",
        "parameters.a: must be a whole"
    )]
    [InlineData("""{"id": "\udc00"}""", "f: id: holds half of a surrogate pair")]
    [InlineData("""{"search": {"probabilities": [1, """, "f, line 1: not valid JSON")]
    [InlineData("""{"search": {}} {}""", "f, line 1: not valid JSON")]
    [InlineData("", "not valid JSON")]
    public void A_fault_is_named_with_its_path(string json, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => Read<MissionSpec>(json)).Message);

    [Fact]
    public void Every_field_of_the_contract_is_of_a_type_that_it_reads()
    {
        FieldType[] known =
        [
            FieldType.String,
            FieldType.Double,
            FieldType.Bool,
            FieldType.UInt32,
            FieldType.UInt64,
            FieldType.Enum,
            FieldType.Bytes,
        ];
        var seen = new HashSet<MessageDescriptor>();
        var waiting = new Stack<MessageDescriptor>(MissionService.Descriptor.File.MessageTypes);
        while (waiting.TryPop(out var message))
        {
            if (message.FullName == JsonScalars.TimestampName || !seen.Add(message))
                continue;
            Assert.StartsWith("replanner.", message.FullName);
            foreach (var field in message.Fields.InDeclarationOrder())
            {
                if (field.FieldType == FieldType.Message)
                    waiting.Push(field.MessageType);
                else
                    Assert.Contains(field.FieldType, known);
            }
        }
        Assert.Contains(MissionSpec.Descriptor, seen);
    }
}
