using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Maps;

/// <summary>Heights and radii as a map's properties state them: "40", "130 ft", "0.5 NM".</summary>
internal static partial class Lengths
{
    /// <summary>Null if it is no unit of length.</summary>
    public static double? MetresPer(string unit) =>
        unit.Trim().ToLowerInvariant() switch
        {
            "m" or "meter" or "meters" or "metre" or "metres" => 1,
            "km" or "kilometer" or "kilometers" or "kilometre" or "kilometres" => 1000,
            "ft" or "foot" or "feet" or "'" => 0.3048,
            "nm" or "nmi" or "nautical miles" => 1852,
            "mi" or "mile" or "miles" => 1609.344,
            _ => null,
        };

    /// <param name="text">A number, and perhaps its unit.</param>
    /// <param name="unit">That of a bare number.</param>
    /// <param name="where">What a fault names.</param>
    public static double Parse(string text, string unit, string where)
    {
        var number = text.AsSpan().Trim();
        var unitStart = number.LastIndexOfAnyInRange('0', '9') + 1;
        if (unitStart > 0 && unitStart < number.Length)
        {
            unit = number[unitStart..].ToString();
            number = number[..unitStart];
        }
        if (Thousands().IsMatch(number))
            throw new InvalidInputException(where, $"the comma in {Fields.Quote(text)} may mark thousands or decimals");

        var value = Numbers.Parse(number, where);
        return value * MetresPer(unit)
            ?? throw new InvalidInputException(
                where,
                $"{Fields.Quote(unit.Trim())} is not one of m, km, ft, NM and mi"
            );
    }

    [GeneratedRegex(@"^[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();
}
