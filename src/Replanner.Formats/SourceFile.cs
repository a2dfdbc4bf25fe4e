using System.Runtime.InteropServices;
using System.Text;
using Replanner.Planning;

namespace Replanner.Formats;

/// <summary>A file's text. This is the one place where bytes become text.</summary>
internal sealed class SourceFile
{
    /// <summary>How far into a file a reader looks for its header or its first data.</summary>
    public const int MaxTitleLines = 20;

    public const int MaxMegabytes = 256;

    private const int CopyBufferBytes = 1 << 16;

    private string? _text;

    public SourceFile(string name, string text)
        : this(name, Encoding.UTF8.GetBytes(text)) { }

    public SourceFile(string name, ReadOnlyMemory<byte> utf8)
    {
        Name = name;
        Utf8 = utf8;
    }

    public string Name { get; }

    public ReadOnlyMemory<byte> Utf8 { get; }

    /// <summary>Made when first asked for, as it takes twice the memory, and JSON and XML do without it.</summary>
    public string Text => _text ??= Encoding.UTF8.GetString(Utf8.Span);

    /// <summary>The first byte that is not white space; 0 if there is none.</summary>
    public byte FirstByte => Utf8.Span.IndexOfAnyExcept(" \t\r\n"u8) is var at and >= 0 ? Utf8.Span[at] : default;

    /// <summary>The lines that hold something, numbered from 1.</summary>
    public IEnumerable<SourceLine> Lines
    {
        get
        {
            var rest = Text.AsMemory();
            for (var number = 1; !rest.IsEmpty; number++)
            {
                var end = rest.Span.IndexOfAny('\r', '\n');
                var line = new SourceLine(number, end < 0 ? rest : rest[..end]);
                var endingLength = end >= 0 && rest.Span[end..] is ['\r', '\n', ..] ? 2 : 1;
                rest = end < 0 ? default : rest[(end + endingLength)..];
                if (!line.IsBlank)
                    yield return line;
            }
        }
    }

    /// <summary>The <see cref="Lines"/> that are not comments.</summary>
    public IEnumerable<SourceLine> DataLines => Lines.Where(line => line.Trimmed[0] != '#');

    public static SourceFile Read(string path, List<string> notes) => Decode(path, ReadBytes(path), notes);

    public static ReadOnlyMemory<byte> ReadBytes(string path, ReadingBudget? budget = null)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InvalidInputException(path, "is a folder, not a file");
            using var stream = File.OpenRead(path);
            return stream is { CanSeek: true, Length: > 0 } ? ReadWhole(path, stream, budget) : ReadToEnd(path, stream);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                path,
                fault is FileNotFoundException or DirectoryNotFoundException
                    ? "there is no such file"
                    : $"cannot be read: {fault.Message}"
            );
        }
    }

    public static SourceFile Decode(string name, ReadOnlyMemory<byte> bytes, List<string> notes)
    {
        var file = new SourceFile(name, WithoutMarks(TextEncodings.ToUtf8(name, bytes, out var guess)));
        if (file.Utf8.Span.Contains((byte)0))
            throw file.Fault("is not a text file: it holds a zero byte");
        if (file.FirstByte == 0)
            throw file.Fault("is empty");
        if (guess is not null)
            notes.Add($"{name}: {guess}; if names look wrong, save it as UTF-8");
        return file;
    }

    /// <summary>A stream over bytes, which are copied only if they are in no array.</summary>
    public static MemoryStream Open(ReadOnlyMemory<byte> bytes) =>
        MemoryMarshal.TryGetArray(bytes, out var segment)
            ? new MemoryStream(segment.Array!, segment.Offset, segment.Count)
            : new MemoryStream(bytes.ToArray());

    /// <summary>Enough of the file to recognise it by, before it is known to be within the limits.</summary>
    public SourceFile Beginning() => new(Name, Utf8[..Math.Min(Utf8.Length, SourceLine.MaxLength)]);

    public InvalidInputException Fault(string cause) => new(Name, cause);

    public string At(int line) => $"{Name}, line {line}";

    /// <summary>For a reader that takes a line apart all at once.</summary>
    public SourceLine RequireShort(SourceLine line) =>
        line.Raw.Length <= SourceLine.MaxLength
            ? line
            : throw new InvalidInputException(At(line.Number), $"is longer than {SourceLine.MaxLength} characters");

    private static ReadOnlyMemory<byte> ReadWhole(string path, Stream stream, ReadingBudget? budget)
    {
        RequireSize(path, stream.Length);
        budget?.Expect(path, stream.Length);
        var bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
        return bytes.AsMemory(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
    }

    /// <summary>For a pipe or a device, which does not know its length.</summary>
    private static ReadOnlyMemory<byte> ReadToEnd(string path, Stream stream)
    {
        using var bytes = new MemoryStream();
        var buffer = new byte[CopyBufferBytes];
        for (var count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
        {
            RequireSize(path, bytes.Length + count);
            bytes.Write(buffer, 0, count);
        }
        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    private static void RequireSize(string path, long length)
    {
        if (length > MaxMegabytes << 20)
            throw new InvalidInputException(path, $"is larger than {MaxMegabytes} MB");
    }

    /// <summary>Drops byte-order marks, and the Ctrl-Z with which some Windows tools end a file.</summary>
    private static ReadOnlyMemory<byte> WithoutMarks(ReadOnlyMemory<byte> utf8)
    {
        var text = utf8.Span;
        var byteOrderMark = "\uFEFF"u8;
        while (text.StartsWith(byteOrderMark))
            text = text[byteOrderMark.Length..];
        return utf8.Slice(utf8.Length - text.Length, text.LastIndexOfAnyExcept("\u001A\0"u8) + 1);
    }
}
