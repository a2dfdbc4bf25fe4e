using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>One MAVLink 1 or 2 frame, read in place.</summary>
internal readonly ref struct Frame(ReadOnlySpan<byte> bytes)
{
    public const byte StartV1 = 0xFE,
        StartV2 = 0xFD,
        SignedFlag = 1;
    public const int HeaderV1 = 6,
        HeaderV2 = 10,
        ChecksumLength = 2,
        SignatureLength = 13;
    public const int Longest = HeaderV2 + byte.MaxValue + ChecksumLength + SignatureLength;

    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public bool IsV2 => Bytes[0] == StartV2;

    public bool IsSigned => IsV2 && (Bytes[2] & SignedFlag) != 0;

    public byte Sequence => Bytes[IsV2 ? 4 : 2];

    public byte System => Bytes[IsV2 ? 5 : 3];

    public byte Component => Bytes[IsV2 ? 6 : 4];

    public int MessageId => IsV2 ? Bytes[7] | Bytes[8] << 8 | Bytes[9] << 16 : Bytes[5];

    private int HeaderLength => IsV2 ? HeaderV2 : HeaderV1;

    /// <summary>The length of the sound frame that the bytes begin with; 0 if more bytes are needed to tell, and -1 if there is none.</summary>
    public static int Measure(ReadOnlySpan<byte> bytes)
    {
        // A frame with an incompatibility flag that we do not know must be dropped.
        if (bytes is [not (StartV1 or StartV2), ..] or [StartV2, _, > SignedFlag, ..])
            return -1;
        if (bytes.Length < 3)
            return 0;
        var frame = new Frame(bytes);
        var end = frame.HeaderLength + bytes[1];
        var length = end + ChecksumLength + (frame.IsSigned ? SignatureLength : 0);
        return bytes.Length < length ? 0
            : Checksum.Holds(bytes[1..end], frame.MessageId, BinaryPrimitives.ReadUInt16LittleEndian(bytes[end..]))
                ? length
            : -1;
    }

    /// <summary>Bytes that the sender dropped read as zero, and extensions that we do not know are passed over.</summary>
    public bool Is<T>(out T message)
        where T : unmanaged, IMessage
    {
        message = default;
        if (MessageId != T.Wire.Id)
            return false;
        var fields = MemoryMarshal.AsBytes(new Span<T>(ref message));
        Bytes.Slice(HeaderLength, Math.Min(Bytes[1], fields.Length)).CopyTo(fields);
        return true;
    }
}
