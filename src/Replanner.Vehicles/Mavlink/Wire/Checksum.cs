namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>CRC-16/MCRF4XX over a frame, and then over one byte that depends on the message's layout.</summary>
internal static class Checksum
{
    private static readonly ushort[] Steps = [.. Enumerable.Range(0, 256).Select(Step)];

    // Each step has its own high byte, so the last one can be undone.
    private static readonly ushort[] StepsByHighByte = [.. Steps.Order()];

    private static readonly Dictionary<int, byte> Seeds = new[]
    {
        Heartbeat.Wire,
        SysStatus.Wire,
        GlobalPositionInt.Wire,
        MissionItem.Wire,
        MissionRequestList.Wire,
        MissionCount.Wire,
        MissionAck.Wire,
        MissionRequestInt.Wire,
        RequestDataStream.Wire,
        MissionItemInt.Wire,
        CommandInt.Wire,
        CommandLong.Wire,
        CommandAck.Wire,
        BatteryStatus.Wire,
        WindDirection.Wire,
        WindCov.Wire,
        HomePosition.Wire,
        ExtendedSysState.Wire,
        StatusText.Wire,
    }.ToDictionary(type => type.Id, type => type.ChecksumSeed);

    public static ushort Of(ReadOnlySpan<byte> bytes, byte seed) => Add(Over(bytes), seed);

    /// <summary>For a message that we do not know: whether any seed gives this checksum, which noise does once in 256 times.</summary>
    public static bool Holds(ReadOnlySpan<byte> bytes, int messageId, ushort stated) =>
        Seeds.TryGetValue(messageId, out var seed)
            ? Of(bytes, seed) == stated
            : (Over(bytes) >> 8 ^ StepsByHighByte[stated >> 8]) == stated;

    private static ushort Over(ReadOnlySpan<byte> bytes)
    {
        ushort sum = 0xFFFF;
        foreach (var next in bytes)
            sum = Add(sum, next);
        return sum;
    }

    private static ushort Add(ushort sum, byte next) => (ushort)(sum >> 8 ^ Steps[(byte)(sum ^ next)]);

    private static ushort Step(int value)
    {
        for (var bit = 0; bit < 8; bit++)
            value = value >> 1 ^ ((value & 1) == 0 ? 0 : 0x8408);
        return (ushort)value;
    }
}
