using System.IO.Compression;
using Replanner.Planning;

namespace Replanner.Formats;

internal static class Kmz
{
    // Far more than any map needs, and little enough that a zip bomb does no harm.
    public const int MaxMegabytes = 32;

    // What a zip file holds without its 64-bit extension.
    public const int MaxEntries = ushort.MaxValue;

    public static bool Recognises(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);

    /// <summary>The archive's KML document. No more is unpacked than its stated size.</summary>
    public static ReadOnlyMemory<byte> Unpack(string name, ReadOnlyMemory<byte> archive)
    {
        // The whole directory is read before any entry, so its records are counted first, by their signature.
        if (archive.Span.Count("PK\u0001\u0002"u8) > MaxEntries)
            throw new InvalidInputException(name, $"is an archive of more than {MaxEntries} files");
        try
        {
            using var zip = new ZipArchive(SourceFile.Open(archive));
            var entry = zip.Entries.FirstOrDefault(entry =>
                entry.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase)
            )
                ?? throw new InvalidInputException(
                    name,
                    "is an archive with no KML file in it; save a spreadsheet as CSV"
                );
            if (Math.Max(entry.Length, entry.CompressedLength) is < 0 or > MaxMegabytes << 20)
                throw new InvalidInputException(name, $"unpacks to more than {MaxMegabytes} MB");

            using var stream = entry.Open();
            var bytes = new byte[Math.Max(0, entry.Length)];
            return bytes.AsMemory(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        }
        catch (Exception fault)
            when (fault is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new InvalidInputException(name, $"is a damaged archive: {fault.Message}");
        }
    }
}
