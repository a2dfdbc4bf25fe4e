using System.Globalization;
using Replanner.Planning;

namespace Replanner.Formats.Import;

internal static class Numbers
{
    private const char MinusSign = '\u2212';
    private const int UsualLength = 32;

    /// <summary>
    /// A number with a decimal point or comma, and no thousands separator. If it may be unset, NaN is one.
    /// </summary>
    public static double Parse(ReadOnlySpan<char> text, string where, bool mayBeUnset = false)
    {
        var isNumber = TryParse(text, out var number);
        var isAllowed = double.IsFinite(number) || (mayBeUnset && double.IsNaN(number));
        if (!isNumber || !isAllowed)
            throw new InvalidInputException(where, $"{Api.Fields.Quote(text.ToString())} is not a number");
        return number;
    }

    /// <summary>For a reader of so many numbers that it should not name each one's place beforehand.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double number)
    {
        text = text.Trim();
        if (!text.ContainsAny(',', MinusSign))
            return double.TryParse(text, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out number);

        var plain = text.Length <= UsualLength ? stackalloc char[UsualLength] : new char[text.Length];
        plain = plain[..text.Length];
        text.Replace(plain, ',', '.');
        plain.Replace(MinusSign, '-');
        return double.TryParse(plain, NumberStyles.Float, NumberFormatInfo.InvariantInfo, out number);
    }

    public static double? Optional(string? text, string where) =>
        string.IsNullOrWhiteSpace(text) ? null : Parse(text, where);
}
