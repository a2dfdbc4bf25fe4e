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
    /// <summary>Each costs a checksum over up to 280 bytes, and in a file of start bytes every byte is one.</summary>
    public const int MostFalseStarts = 300_000;

    private const int StampLength = 8;

    // The stamp has no checksum, and the recorder's clock may be set in mid-log.
    private const double LongestGapSeconds = 600;

    // A stamp that goes back by less than this is jitter, and not a clock that was set.
    private const double JitterSeconds = 1;
    private const double MicrosecondsPerSecond = 1e6;

    public static TelemetryLog Read(string path) => Parse(path, SourceFile.ReadBytes(path));

    public static TelemetryLog Parse(string name, ReadOnlyMemory<byte> bytes)
    {
        List<(double Seconds, ReadOnlyMemory<byte> Frame)> records = [];
        var seconds = 0.0;
        var previousStamp = 0.0;
        var damagedBytes = 0;
        var isCutOff = false;
        var lastRecordEnd = 0;
        var falseStarts = 0;
        var at = 0;
        while (at + StampLength < bytes.Length)
        {
            var length = Frame.Measure(bytes.Span[(at + StampLength)..]);
            if (length is Frame.Invalid or Frame.Incomplete)
            {
                isCutOff |= length == Frame.Incomplete && at == lastRecordEnd;
                falseStarts++;
                if (falseStarts > MostFalseStarts)
                {
                    throw new InvalidInputException(
                        name,
                        $"has more than {MostFalseStarts} damaged frames; is it a .tlog?"
                    );
                }

                var next = bytes.Span[(at + StampLength + 1)..].IndexOfAny(Frame.StartV1, Frame.StartV2);
                at = next < 0 ? bytes.Length : at + 1 + next;
                continue;
            }

            var stamp = BinaryPrimitives.ReadUInt64BigEndian(bytes.Span[at..]) / MicrosecondsPerSecond;
            var gap = stamp - previousStamp;
            if (records.Count > 0 && gap is > 0 and < LongestGapSeconds)
                seconds += gap;
            var isJitter = stamp < previousStamp && stamp > previousStamp - JitterSeconds;
            if (!isJitter)
                previousStamp = stamp;

            records.Add((seconds, bytes.Slice(at + StampLength, length)));
            damagedBytes += at - lastRecordEnd;
            isCutOff = false;
            at += StampLength + length;
            lastRecordEnd = at;
        }
        if (!isCutOff)
            damagedBytes += bytes.Length - lastRecordEnd;

        if (!records.Exists(record => new Frame(record.Frame.Span).Is(out Heartbeat _)))
            throw new InvalidInputException(name, "is not a MAVLink telemetry log (.tlog): it holds no heartbeat");
        return new TelemetryLog(name, records, damagedBytes, isCutOff);
    }
}
