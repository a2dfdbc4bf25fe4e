using System.Text;
using System.Text.Unicode;
using Replanner.Planning;

namespace Replanner.Formats;

/// <summary>A file's text. This is the one place where bytes become text.</summary>
internal sealed record SourceFile(string Name, string Text)
{
    /// <summary>How far into a file a reader looks for its header or its first data.</summary>
    public const int MaxTitleLines = 20;

    private const long MaxBytes = 256 << 20;
    private const int Windows1252 = 1252;

    /// <summary>The lines that hold something, trimmed and numbered from 1.</summary>
    public IEnumerable<(int Number, string Text)> Lines
    {
        get
        {
            using var reader = new StringReader(Text);
            for (var number = 1; reader.ReadLine() is { } line; number++)
            {
                // A spreadsheet saves an empty row as its separators.
                if (line.AsSpan().Trim().Trim(",;\t \"").Length > 0)
                    yield return (number, line.Trim());
            }
        }
    }

    /// <summary>The <see cref="Lines"/> that are not comments.</summary>
    public IEnumerable<(int Number, string Text)> DataLines => Lines.Where(line => !line.Text.StartsWith('#'));

    public static SourceFile Read(string path, List<string> notes) => Decode(path, ReadBytes(path).Span, notes);

    public static ReadOnlyMemory<byte> ReadBytes(string path)
    {
        var file = new SourceFile(path, "");
        try
        {
            if (Directory.Exists(path))
                throw file.Fault("is a folder, not a file");
            using var stream = File.OpenRead(path);
            using var bytes = new MemoryStream();
            var buffer = new byte[1 << 16];
            for (var count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
            {
                bytes.Write(buffer, 0, count);
                if (bytes.Length > MaxBytes)
                    throw file.Fault($"is larger than {MaxBytes >> 20} MB");
            }
            return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw file.Fault(
                fault is FileNotFoundException or DirectoryNotFoundException
                    ? "there is no such file"
                    : $"cannot be read: {fault.Message}"
            );
        }
    }

    public static SourceFile Decode(string name, ReadOnlySpan<byte> bytes, List<string> notes)
    {
        if (bytes.StartsWith("PK\u0003\u0004"u8))
            bytes = Kmz.Unpack(new SourceFile(name, ""), bytes.ToArray());

        // Every format here begins with an ASCII character, so a zero byte beside it gives UTF-16 away.
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!,
        };

        // Some Windows tools end a file with Ctrl-Z.
        var file = new SourceFile(name, encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0'));
        if (file.Text.Contains('\0'))
            throw file.Fault("is not a text file");
        if (string.IsNullOrWhiteSpace(file.Text))
            throw file.Fault("is empty");
        if (encoding.CodePage == Windows1252)
            notes.Add($"{name}: not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8");
        return file;
    }

    /// <summary>Every line, untrimmed: line n is at index n - 1.</summary>
    public string[] RawLines() => Text.ReplaceLineEndings("\n").Split('\n');

    public InvalidInputException Fault(string cause) => new(Name, cause);

    public string At(int line) => $"{Name}, line {line}";
}
