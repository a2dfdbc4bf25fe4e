using System.Globalization;
using Replanner.Planning;

namespace Replanner.Formats.Import;

internal static class Numbers
{
    /// <summary>A number with a decimal point or comma, and no thousands separator.</summary>
    public static double Parse(string? text, string where, bool mayBeUnset = false) =>
        double.TryParse(
            text?.Trim().Replace(',', '.').Replace('\u2212', '-'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        ) && (double.IsFinite(number) || (mayBeUnset && double.IsNaN(number)))
            ? number
            : throw new InvalidInputException(where, $"{Api.Fields.Quote(text ?? "")} is not a number");

    public static double? Optional(string? text, string where) =>
        string.IsNullOrWhiteSpace(text) ? null : Parse(text, where);
}
