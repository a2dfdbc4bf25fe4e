using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using Replanner.Planning;
using Unicode = System.Text.Unicode;

namespace Replanner.Formats;

/// <summary>Finds out how a file's text is encoded, and makes UTF-8 of it.</summary>
internal static partial class TextEncodings
{
    // Text in another encoding is held three times over while it is converted.
    private const int MaxMegabytesToConvert = 64;
    private const int LongestDeclaration = 200;

    // In Windows-1252 this is a sharp s, and before a closing quote it happens to be valid UTF-8 too.
    private const byte SharpS = 0xDF;

    public static Encoding Windows1252 { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>By its name or the number of its code page; null if there is none such.</summary>
    public static Encoding? Named(string name)
    {
        var provider = CodePagesEncodingProvider.Instance;
        try
        {
            return int.TryParse(name, out var page)
                ? provider.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : provider.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <param name="name">The file's name.</param>
    /// <param name="bytes">Its content.</param>
    /// <param name="guess">What had to be guessed, in words; null if nothing.</param>
    public static ReadOnlyMemory<byte> ToUtf8(string name, ReadOnlyMemory<byte> bytes, out string? guess)
    {
        guess = null;
        var isValid = Unicode.Utf8.IsValid(bytes.Span);
        var stated = Marked(bytes.Span) ?? Declared(name, bytes.Span, isValid);
        if (stated is null && isValid)
            return bytes;
        if (bytes.Length > MaxMegabytesToConvert << 20)
            throw new InvalidInputException(name, $"is larger than {MaxMegabytesToConvert} MB, and not UTF-8");
        if (stated is not null)
            return Encoding.UTF8.GetBytes(stated.GetString(bytes.Span));

        var mended = Mend(bytes.Span, out var hasUtf8);
        guess = hasUtf8
            ? "some of its bytes are not UTF-8, and those were read as Windows-1252"
            : "not UTF-8, so it was read as Windows-1252";
        return mended;
    }

    /// <summary>Every format here begins with an ASCII character, so a zero byte beside it gives UTF-16 away.</summary>
    private static Encoding? Marked(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>The encoding that an XML declaration names, unless that is Unicode or cannot be true.</summary>
    private static Encoding? Declared(string name, ReadOnlySpan<byte> bytes, bool isValidUtf8)
    {
        var match = Declaration().Match(Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, LongestDeclaration)]));
        var declared = match.Groups[1].Value;
        if (!match.Success || declared.StartsWith("utf", StringComparison.OrdinalIgnoreCase))
            return null;

        var encoding = Named(declared);
        if (encoding is null && !isValidUtf8)
            throw new InvalidInputException(name, $"its encoding, \"{declared}\", is not known; save it as UTF-8");

        // Many programs declare one of these whatever they write, so the bytes are the better witness.
        if (encoding?.WebName is "us-ascii" or "iso-8859-1" or "windows-1252")
            return isValidUtf8 ? null : Windows1252;
        return encoding;
    }

    /// <summary>Keeps what is UTF-8, and reads each other byte as Windows-1252.</summary>
    private static ReadOnlyMemory<byte> Mend(ReadOnlySpan<byte> bytes, out bool hasUtf8)
    {
        byte[] allBytes = [.. Enumerable.Range(0, byte.MaxValue + 1).Select(value => (byte)value)];
        var replacements = Array.ConvertAll(Windows1252.GetChars(allBytes), letter => Encoding.UTF8.GetBytes([letter]));
        var utf8 = new ArrayBufferWriter<byte>(bytes.Length);
        hasUtf8 = false;
        while (bytes.IndexOfAnyExceptInRange<byte>(0, 127) is var asciiLength and >= 0)
        {
            utf8.Write(bytes[..asciiLength]);
            bytes = bytes[asciiLength..];
            var isUtf8 =
                Rune.DecodeFromUtf8(bytes, out _, out var length) == OperationStatus.Done && bytes[0] != SharpS;
            utf8.Write(isUtf8 ? bytes[..length] : replacements[bytes[0]]);
            bytes = bytes[(isUtf8 ? length : 1)..];
            hasUtf8 |= isUtf8;
        }
        utf8.Write(bytes);
        return utf8.WrittenMemory;
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']""")]
    private static partial Regex Declaration();
}
