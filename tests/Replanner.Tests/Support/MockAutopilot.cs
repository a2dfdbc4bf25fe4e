using System.Text.Json;
using System.Text.Json.Nodes;

namespace Replanner.Tests.Support;

/// <summary>The Node mock of tests/mock-autopilot, which sends to a loopback port.</summary>
internal sealed class MockAutopilot(int port, string settings) : IDisposable
{
    private const int SetMessageInterval = 511;

    private readonly ChildProcess _node = Start("autopilot.js", $$"""{"port": {{port}}, {{settings}} }""");

    public JsonNode State { get; private set; } = new JsonObject();

    /// <summary>Every message that has reached it.</summary>
    public List<JsonNode> Heard { get; } = [];

    /// <summary>The commands among them, but for requests for telemetry.</summary>
    public List<JsonNode> Commands =>
        Heard.FindAll(message =>
            (string?)message["$name"] is "COMMAND_LONG" or "COMMAND_INT"
            && (int)message["command"]! != SetMessageInterval
        );

    public string Texts =>
        string.Concat(
            Heard
                .Where(message => (string?)message["$name"] == "STATUSTEXT")
                .Select(message => (string?)message["text"])
        );

    public bool IsArmed => (bool?)State["armed"] ?? false;

    public double this[string field] => (double?)State[field] ?? 0;

    public static ChildProcess Start(string script, params string[] arguments)
    {
        Assert.SkipUnless(
            Directory.Exists(Repository.PathOf("tests/mock-autopilot/node_modules")),
            "needs Node and `npm ci` in tests/mock-autopilot"
        );
        return ChildProcess.Start("node", [Repository.PathOf($"tests/mock-autopilot/{script}"), .. arguments]);
    }

    /// <summary>Moves its clock on, after any further fields of the request.</summary>
    public void Step(double seconds, string more = "")
    {
        var rest = more.Length > 0 ? $", {more}" : "";
        var request = $$"""{"seconds": {{JsonSerializer.Serialize(seconds)}} {{rest}} }""";
        State = JsonNode.Parse(_node.Ask(request))!;
        Heard.AddRange(State["heard"]!.AsArray()!);
    }

    public void Dispose() => _node.Dispose();
}
