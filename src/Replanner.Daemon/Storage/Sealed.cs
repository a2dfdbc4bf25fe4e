using System.Buffers.Binary;
using System.Numerics;
using Google.Protobuf;

namespace Replanner.Daemon.Storage;

/// <summary>
/// A message with a CRC-32C after it. SQLite checks its own structure but not what rows hold, and an energy must not
/// change unseen.
/// </summary>
internal static class Sealed
{
    public static byte[] Write(IMessage message)
    {
        var bytes = new byte[message.CalculateSize() + sizeof(uint)];
        var body = bytes.AsSpan(..^sizeof(uint));
        message.WriteTo(body);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(body.Length), Checksum(body));
        return bytes;
    }

    /// <summary>Null if the bytes are not what was written.</summary>
    public static T? Read<T>(ReadOnlySpan<byte> bytes, MessageParser<T> parser)
        where T : class, IMessage<T>
    {
        if (bytes.Length < sizeof(uint))
            return null;
        var body = bytes[..^sizeof(uint)];
        var stored = BinaryPrimitives.ReadUInt32LittleEndian(bytes[body.Length..]);
        return stored == Checksum(body) ? parser.ParseFrom(body) : null;
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        var sum = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (var rest in bytes)
            sum = BitOperations.Crc32C(sum, rest);
        return sum;
    }
}
