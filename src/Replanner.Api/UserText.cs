using System.Buffers;
using System.Globalization;
using System.Text;

namespace Replanner.Api;

/// <summary>
/// Makes text that a user wrote safe to pass on. What is escaped is written as \u and four digits for each UTF-16
/// unit, which within a JSON string means the same as before.
/// </summary>
internal static class UserText
{
    private const int ZeroWidthNonJoiner = 0x200C;
    private const int ZeroWidthJoiner = 0x200D;

    /// <summary>For a terminal, a log or a label: one line, with nothing in it that hides or reorders text.</summary>
    public static string Visible(string text) => Escape(text, IsInvisible);

    /// <summary>Escapes only what XML cannot hold, so that any other name is read back as it was.</summary>
    public static string ForXml(string text) => Escape(text, IsForbiddenInXml);

    /// <summary>At most so many UTF-16 units, and never half of a surrogate pair.</summary>
    public static string Cut(string text, int length)
    {
        if (text.Length <= length)
            return text;
        return text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)];
    }

    private static bool IsForbiddenInXml(Rune letter) =>
        letter.Value is 0xFFFE or 0xFFFF or (< ' ' and not ('\t' or '\n' or '\r'));

    private static bool IsInvisible(Rune letter)
    {
        // The joiners are part of ordinary spelling in Persian, in Indic scripts and in emoji.
        if (letter.Value is ZeroWidthNonJoiner or ZeroWidthJoiner)
            return false;
        return IsForbiddenInXml(letter)
            || Rune.GetUnicodeCategory(letter)
                is UnicodeCategory.Control
                    or UnicodeCategory.Format
                    or UnicodeCategory.LineSeparator
                    or UnicodeCategory.ParagraphSeparator;
    }

    /// <summary>Half of a surrogate pair is always escaped.</summary>
    private static string Escape(string text, Func<Rune, bool> mustEscape)
    {
        var rest = text.AsSpan();
        if (!rest.ContainsAnyExceptInRange(' ', '~'))
            return text;

        var escaped = new StringBuilder(text.Length);
        while (!rest.IsEmpty)
        {
            var isWhole = Rune.DecodeFromUtf16(rest, out var letter, out var length) == OperationStatus.Done;
            if (isWhole && !mustEscape(letter))
            {
                escaped.Append(rest[..length]);
            }
            else
            {
                foreach (var unit in rest[..length])
                    escaped.Append(CultureInfo.InvariantCulture, $"\\u{(int)unit:x4}");
            }
            rest = rest[length..];
        }
        return escaped.ToString();
    }
}
