namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>CRC-16/MCRF4XX over a frame, and then over one byte that depends on the message's layout.</summary>
internal static class Checksum
{
    private const ushort InitialValue = 0xFFFF;
    private const int ReflectedPolynomial = 0x8408;

    private static readonly ushort[] Table = [.. Enumerable.Range(0, 256).Select(TableEntry)];

    // Each entry has its own high byte, so a checksum tells which entry was used last.
    private static readonly ushort[] TableByHighByte = [.. Table.Order()];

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

    /// <summary>
    /// Whether the stated checksum is right. For a message that we do not know: whether any seed gives it, which noise
    /// does once in 256 times.
    /// </summary>
    public static bool Holds(ReadOnlySpan<byte> bytes, int messageId, ushort stated)
    {
        if (Seeds.TryGetValue(messageId, out var seed))
            return Of(bytes, seed) == stated;
        return (Over(bytes) >> 8 ^ TableByHighByte[stated >> 8]) == stated;
    }

    private static ushort Over(ReadOnlySpan<byte> bytes)
    {
        var sum = InitialValue;
        foreach (var next in bytes)
            sum = Add(sum, next);
        return sum;
    }

    private static ushort Add(ushort sum, byte next) => (ushort)(sum >> 8 ^ Table[(byte)(sum ^ next)]);

    private static ushort TableEntry(int value)
    {
        for (var bit = 0; bit < 8; bit++)
            value = value >> 1 ^ ((value & 1) == 0 ? 0 : ReflectedPolynomial);
        return (ushort)value;
    }
}
