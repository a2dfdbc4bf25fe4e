using System.IO.Compression;
using Replanner.Planning;

namespace Replanner.Formats;

/// <summary>A zip file, of which a reader unpacks the entries that it needs.</summary>
internal sealed class Archive : IDisposable
{
    // Far more than any map needs, and little enough that a zip bomb does no harm.
    public const int MaxMegabytes = 32;

    // What a zip file holds without its 64-bit extension.
    public const int MaxEntries = ushort.MaxValue;

    private readonly ZipArchive _zip;
    private readonly Dictionary<string, ZipArchiveEntry> _entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _paths = [];
    private long _unpackedBytes;

    public Archive(string name, ReadOnlyMemory<byte> bytes)
    {
        Name = name;

        // The whole directory is read before any entry, so its records are counted first, by their signature.
        if (bytes.Span.Count("PK\u0001\u0002"u8) > MaxEntries)
            throw new InvalidInputException(name, $"is an archive of more than {MaxEntries} files");
        try
        {
            _zip = new ZipArchive(SourceFile.Open(bytes));
            foreach (var entry in _zip.Entries.Where(IsContent))
            {
                if (_entries.TryAdd(entry.FullName, entry))
                    _paths.Add(entry.FullName);
            }
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Damaged(fault);
        }
    }

    public string Name { get; }

    public static bool Recognises(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\u0003\u0004"u8);

    /// <summary>The paths that end in one of some ways, in any letter case, in the archive's order.</summary>
    public List<string> PathsEnding(params string[] endings) =>
        _paths.FindAll(path => endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)));

    public bool Has(string path) => _entries.ContainsKey(path);

    /// <summary>What a message calls an entry.</summary>
    public string NameOf(string path) => $"{Name}/{Api.Fields.Shorten(path)}";

    /// <summary>No more is unpacked than the entry's stated size.</summary>
    /// <param name="path">Of an entry that the archive has.</param>
    /// <param name="mostMegabytes">For this entry and all that were unpacked before it.</param>
    public ReadOnlyMemory<byte> Unpack(string path, int mostMegabytes = MaxMegabytes)
    {
        var entry = _entries[path];
        var size = Math.Max(entry.Length, entry.CompressedLength);
        if (size < 0 || size > (mostMegabytes << 20) - _unpackedBytes)
            throw new InvalidInputException(Name, $"unpacks to more than {mostMegabytes} MB");
        _unpackedBytes += size;
        try
        {
            using var stream = entry.Open();
            var bytes = new byte[Math.Max(0, entry.Length)];
            return bytes.AsMemory(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Damaged(fault);
        }
    }

    public void Dispose() => _zip.Dispose();

    /// <summary>macOS packs a file of attributes beside each file, with the same ending.</summary>
    private static bool IsContent(ZipArchiveEntry entry) =>
        entry.Name.Length > 0 && !entry.Name.StartsWith("._", StringComparison.Ordinal);

    private static bool IsDamage(Exception fault) =>
        fault is InvalidDataException or IOException or NotSupportedException or ArgumentException;

    private InvalidInputException Damaged(Exception fault) => new(Name, $"is a damaged archive: {fault.Message}");
}
