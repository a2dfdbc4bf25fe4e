using System.Globalization;
using Replanner.Planning;

namespace Replanner.Formats.Import;

internal static class Numbers
{
    private const char MinusSign = '\u2212';

    /// <summary>
    /// A number with a decimal point or comma, and no thousands separator. If it may be unset, NaN is one.
    /// </summary>
    public static double Parse(string? text, string where, bool mayBeUnset = false)
    {
        var plain = text?.Trim().Replace(',', '.').Replace(MinusSign, '-');
        var isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        var isAllowed = double.IsFinite(number) || (mayBeUnset && double.IsNaN(number));
        if (!isNumber || !isAllowed)
            throw new InvalidInputException(where, $"{Api.Fields.Quote(text ?? "")} is not a number");
        return number;
    }

    public static double? Optional(string? text, string where) =>
        string.IsNullOrWhiteSpace(text) ? null : Parse(text, where);
}
