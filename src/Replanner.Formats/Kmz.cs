using System.IO.Compression;

namespace Replanner.Formats;

internal static class Kmz
{
    // Far more than any map needs, and little enough that a zip bomb does no harm.
    private const int MaxBytes = 32 << 20;

    /// <summary>The archive's KML document. Its stated size is not believed.</summary>
    public static byte[] Unpack(SourceFile file, byte[] archive)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(archive));
            var entry = zip.Entries.FirstOrDefault(entry =>
                entry.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase)
            ) ?? throw file.Fault("is an archive with no KML file in it; save a spreadsheet as CSV");
            using var stream = entry.Open();
            var bytes = new byte[Math.Clamp(entry.Length, 0, MaxBytes) + 1];
            var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length < bytes.Length
                ? bytes[..length]
                : throw file.Fault($"unpacks to more than {MaxBytes >> 20} MB");
        }
        catch (Exception fault)
            when (fault is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw file.Fault($"is a damaged archive: {fault.Message}");
        }
    }
}
