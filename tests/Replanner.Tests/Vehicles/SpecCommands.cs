using System.Text.Json.Nodes;

namespace Replanner.Tests.Vehicles;

/// <summary>MAV_CMD numbers, stated again here so that a wrong number in the product cannot pass the tests.</summary>
internal static class SpecCommands
{
    public const int Land = 21;
    public const int Takeoff = 22;
    public const int SetMode = 176;
    public const int Reposition = 192;
    public const int TriggerDistance = 206;
    public const int ArmDisarm = 400;

    /// <summary>The number of a command that the mock autopilot has received.</summary>
    public static int IdOf(JsonNode command) => (int)command["command"]!;
}
