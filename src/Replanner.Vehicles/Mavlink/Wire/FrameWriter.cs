using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>Makes one component's frames.</summary>
internal sealed class FrameWriter(byte component, Signing? signing = null)
{
    private readonly byte[] _frame = new byte[Frame.Longest];
    private byte _sequence;

    public byte System { get; set; } = 1;

    /// <summary>
    /// The bytes are valid until the next call. Only MAVLink 2 can be signed, so a key overrides the version asked for.
    /// </summary>
    public ReadOnlySpan<byte> Write<T>(in T message, bool asV2 = true)
        where T : unmanaged, IMessage
    {
        asV2 |= signing is not null;
        var id = T.Wire.Id;
        var flags = signing is null ? default : Frame.SignedFlag;
        var payload = MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in message));

        // MAVLink 2 drops trailing zeros, but keeps one byte; MAVLink 1 has no extension fields.
        var length = asV2 ? Math.Max(1, payload.TrimEnd((byte)0).Length) : T.Wire.BaseLength;
        payload = payload[..length];
        ReadOnlySpan<byte> header = asV2
            ?
            [
                Frame.StartV2,
                (byte)payload.Length,
                flags,
                0,
                _sequence++,
                System,
                component,
                (byte)id,
                (byte)(id >> 8),
                (byte)(id >> 16),
            ]
            : [Frame.StartV1, (byte)payload.Length, _sequence++, System, component, (byte)id];

        header.CopyTo(_frame);
        payload.CopyTo(_frame.AsSpan(header.Length));
        var end = header.Length + payload.Length;
        BinaryPrimitives.WriteUInt16LittleEndian(
            _frame.AsSpan(end),
            Checksum.Of(_frame.AsSpan(1..end), T.Wire.ChecksumSeed)
        );
        var whole = _frame.AsSpan(0, end + Frame.ChecksumLength + (signing is null ? 0 : Frame.SignatureLength));
        signing?.Sign(whole);
        return whole;
    }
}
