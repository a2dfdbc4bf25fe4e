using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>MAVLink 2 signatures under one shared key, with the rules against replayed frames.</summary>
internal sealed class Signing(byte[] key, TimeProvider time)
{
    private const int KeyLength = 32;
    private const int StampLength = 6;
    private const int HashLength = 6;

    // A stamp counts units of 10 microseconds from the epoch.
    private const long StampMask = (1L << 8 * StampLength) - 1;
    private const long TicksPerStamp = 100;
    private const long StampsPerMinute = 6_000_000;
    private static readonly DateTimeOffset Epoch = new(2015, 1, 1, 0, 0, 0, TimeSpan.Zero);

    // The latest stamp of each stream, which is a system, a component and a link id.
    private readonly Dictionary<int, long> _streams = [];

    // A computer with no clock learns the time from the frames that it accepts.
    private long _stamp;

    /// <summary>
    /// 64 hexadecimal digits are the key; any other text is a passphrase, hashed as the ground stations do.
    /// </summary>
    public static byte[] KeyOf(string text) =>
        text.Length == 2 * KeyLength && text.All(char.IsAsciiHexDigit)
            ? Convert.FromHexString(text)
            : SHA256.HashData(Encoding.UTF8.GetBytes(text));

    /// <summary>Fills in the frame's last 13 bytes.</summary>
    public void Sign(Span<byte> frame)
    {
        _stamp = Math.Max(_stamp + 1, Now());

        // The link's id, 0, and the stamp. The eighth byte is then overwritten.
        BinaryPrimitives.WriteInt64LittleEndian(frame[^Frame.SignatureLength..], _stamp << 8);
        Hash(frame[..^HashLength], frame[^HashLength..]);
    }

    public bool Accepts(Frame frame)
    {
        if (!frame.IsSigned)
            return false;
        Span<byte> expected = stackalloc byte[HashLength];
        Hash(frame.Bytes[..^HashLength], expected);
        if (!CryptographicOperations.FixedTimeEquals(expected, frame.Bytes[^HashLength..]))
            return false;

        var signature = frame.Bytes[^Frame.SignatureLength..];
        var stream = frame.System << 16 | frame.Component << 8 | signature[0];
        var stamp = BinaryPrimitives.ReadInt64LittleEndian(signature[1..]) & StampMask;

        // A stream's stamps must rise, and its first may be at most a minute old.
        if (!_streams.TryGetValue(stream, out var previous))
            previous = Math.Max(_stamp, Now()) - StampsPerMinute;
        if (stamp <= previous)
            return false;
        _streams[stream] = stamp;
        _stamp = Math.Max(_stamp, stamp);
        return true;
    }

    private long Now() => (time.GetUtcNow() - Epoch).Ticks / TicksPerStamp;

    private void Hash(ReadOnlySpan<byte> signed, Span<byte> into)
    {
        Span<byte> input = stackalloc byte[KeyLength + Frame.Longest];
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        key.CopyTo(input);
        signed.CopyTo(input[KeyLength..]);
        SHA256.HashData(input[..(KeyLength + signed.Length)], hash);
        hash[..HashLength].CopyTo(into);
    }
}
