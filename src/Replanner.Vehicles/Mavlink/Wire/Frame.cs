using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>One MAVLink 1 or 2 frame, read in place.</summary>
/// <remarks>
/// The headers, byte by byte:
/// <code>
/// 1: start, payload length, sequence, system, component, message id
/// 2: start, payload length, incompatibility flags, compatibility flags, sequence, system, component, message id (3)
/// </code>
/// </remarks>
internal readonly ref struct Frame(ReadOnlySpan<byte> bytes)
{
    public const byte StartV1 = 0xFE;
    public const byte StartV2 = 0xFD;
    public const byte SignedFlag = 1;
    public const int HeaderV1 = 6;
    public const int HeaderV2 = 10;
    public const int ChecksumLength = 2;
    public const int SignatureLength = 13;
    public const int Longest = HeaderV2 + byte.MaxValue + ChecksumLength + SignatureLength;

    /// <summary>From <see cref="Measure"/>: more bytes are needed to tell.</summary>
    public const int Incomplete = 0;

    /// <summary>From <see cref="Measure"/>: no valid frame begins here.</summary>
    public const int Invalid = -1;

    // Start, payload length and flags.
    private const int BytesThatGiveLength = 3;

    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public bool IsV2 => Bytes[0] == StartV2;

    public bool IsSigned => IsV2 && (Bytes[2] & SignedFlag) != 0;

    public byte Sequence => Bytes[IsV2 ? 4 : 2];

    public byte System => Bytes[IsV2 ? 5 : 3];

    public byte Component => Bytes[IsV2 ? 6 : 4];

    public int MessageId => IsV2 ? Bytes[7] | Bytes[8] << 8 | Bytes[9] << 16 : Bytes[5];

    private int HeaderLength => IsV2 ? HeaderV2 : HeaderV1;

    private int PayloadLength => Bytes[1];

    /// <summary>
    /// The length of the frame that the bytes begin with, or <see cref="Incomplete"/> or <see cref="Invalid"/>.
    /// </summary>
    public static int Measure(ReadOnlySpan<byte> bytes)
    {
        if (bytes is [not (StartV1 or StartV2), ..])
            return Invalid;
        if (bytes.Length < BytesThatGiveLength)
            return Incomplete;

        // A frame with an incompatibility flag that we do not know must be dropped.
        if (bytes is [StartV2, _, > SignedFlag, ..])
            return Invalid;

        var frame = new Frame(bytes);
        var payloadEnd = frame.HeaderLength + frame.PayloadLength;
        var length = payloadEnd + ChecksumLength + (frame.IsSigned ? SignatureLength : 0);
        if (bytes.Length < length)
            return Incomplete;
        var checksum = BinaryPrimitives.ReadUInt16LittleEndian(bytes[payloadEnd..]);
        return Checksum.Holds(bytes[1..payloadEnd], frame.MessageId, checksum) ? length : Invalid;
    }

    /// <summary>
    /// Bytes that the sender dropped read as zero, and extensions that we do not know are passed over.
    /// </summary>
    public bool Is<T>(out T message)
        where T : unmanaged, IMessage
    {
        message = default;
        if (MessageId != T.Wire.Id)
            return false;
        var fields = MemoryMarshal.AsBytes(new Span<T>(ref message));
        Bytes.Slice(HeaderLength, Math.Min(PayloadLength, fields.Length)).CopyTo(fields);
        return true;
    }
}
