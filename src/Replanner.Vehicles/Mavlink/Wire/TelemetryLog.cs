using System.Buffers.Binary;
using Replanner.Formats;
using Replanner.Planning;

namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>A .tlog file: frames, each after the time at which it came.</summary>
/// <param name="Name">The file's.</param>
/// <param name="Records">With their times in seconds from the first, never going back.</param>
/// <param name="DamagedBytes">Those passed over between records.</param>
/// <param name="IsCutOff">Whether the file ends in the middle of a frame.</param>
internal sealed record TelemetryLog(
    string Name,
    List<(double Seconds, ReadOnlyMemory<byte> Frame)> Records,
    int DamagedBytes,
    bool IsCutOff
)
{
    private const int StampLength = 8;

    // The stamp has no checksum, and the recorder's clock may be set in mid-log.
    private const double LongestGapSeconds = 600;

    public static TelemetryLog Read(string path) => Parse(path, SourceFile.ReadBytes(path));

    public static TelemetryLog Parse(string name, ReadOnlyMemory<byte> bytes)
    {
        List<(double, ReadOnlyMemory<byte>)> records = [];
        var (damaged, seconds, previous, rest, isCutOff) = (0, 0.0, 0.0, 0, false);
        for (var at = 0; at + StampLength < bytes.Length; )
        {
            var length = Frame.Measure(bytes.Span[(at + StampLength)..]);
            if (length <= 0)
            {
                isCutOff |= length == 0 && at == rest;
                at++;
                continue;
            }
            var stamp = BinaryPrimitives.ReadUInt64BigEndian(bytes.Span[at..]) / 1e6;
            seconds += records.Count > 0 && stamp - previous is > 0 and < LongestGapSeconds ? stamp - previous : 0;
            previous = stamp < previous && stamp > previous - 1 ? previous : stamp;
            records.Add((seconds, bytes.Slice(at + StampLength, length)));
            (damaged, isCutOff) = (damaged + at - rest, false);
            at = rest = at + StampLength + length;
        }
        damaged += isCutOff ? 0 : bytes.Length - rest;
        return records.Exists(record => new Frame(record.Item2.Span).Is(out Heartbeat _))
            ? new TelemetryLog(name, records, damaged, isCutOff)
            : throw new InvalidInputException(name, "is not a MAVLink telemetry log (.tlog): it holds no heartbeat");
    }
}
