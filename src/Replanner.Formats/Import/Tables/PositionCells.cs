using System.Text;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Tables;

/// <summary>The ways in which one cell can hold a whole position.</summary>
internal static partial class PositionCells
{
    private const string Between = ",;/ \t\u00A0";

    public static bool IsWkt(string text) => WktType().IsMatch(text);

    /// <summary>
    /// Points, a line or a polygon, in the table's own coordinates. The SRID is 0 unless the cell has one.
    /// </summary>
    public static Geometry ReadWkt(string text, string where)
    {
        // The type is checked first, as the reader would follow collections to any depth.
        var type = WktType().Match(text).Groups["type"].Value.ToUpperInvariant();
        if (type is "GEOMETRYCOLLECTION")
            throw TooComplex(where, $"a {type}");

        var geometry = Parse(text, where);
        if (geometry.IsEmpty)
            throw new InvalidInputException(where, $"{Fields.Quote(text)} has no position");
        if (geometry is MultiPolygon or MultiLineString)
            geometry = geometry.NumGeometries == 1 ? geometry.GetGeometryN(0) : throw TooComplex(where, $"a {type}");
        return geometry is Polygon { NumInteriorRings: > 0 }
            ? throw TooComplex(where, "a polygon with holes")
            : geometry;
    }

    /// <summary>"32T 368830 5117680".</summary>
    public static (string Zone, double Easting, double Northing)? ReadUtm(string text, string where)
    {
        var match = UtmCell().Match(text);
        if (!match.Success)
            return null;
        var easting = Numbers.Parse(match.Groups["easting"].Value, where);
        return (match.Groups["zone"].Value, easting, Numbers.Parse(match.Groups["northing"].Value, where));
    }

    /// <summary>
    /// Two angles, in the cell's order. Commas and spaces may also stand within one, so the text is cut at the only
    /// place that leaves two of the same form.
    /// </summary>
    public static (Angle First, Angle Second) ReadPair(string text, string where)
    {
        var pair = text is ['(', .. var inner, ')'] ? inner : text;
        var readings = new HashSet<(Angle, Angle)>();
        for (var cut = 1; cut < pair.Length && pair.Length <= Angle.MaxLength; cut++)
        {
            if (!Between.Contains(pair[cut]) || Between.Contains(pair[cut - 1]))
                continue;
            var first = Angle.Parse(pair[..cut].TrimStart());
            var second = Angle.Parse(pair.AsSpan(cut).TrimStart(Between).TrimEnd().ToString());
            if (first is { } one && second is { } other && HaveSameForm(one, other))
                readings.Add((one, other));
        }

        if (readings.Count == 1)
            return readings.Single();
        var cause = Mgrs().IsMatch(text)
            ? "is MGRS, which is not read; convert it to degrees or UTM"
            : "is not a position like \"46.2, 7.3\", \"POINT (7.3 46.2)\" or \"32T 368830 5117680\"";
        throw new InvalidInputException(where, $"{Fields.Quote(text)} {cause}");
    }

    private static bool HaveSameForm(Angle one, Angle other) =>
        one.PartCount == other.PartCount && one.Hemisphere.HasValue == other.Hemisphere.HasValue;

    private static Geometry Parse(string text, string where)
    {
        // The reader looks each character up in a table that has only these.
        if (!Ascii.IsValid(text))
            throw new InvalidInputException(where, $"{Fields.Quote(text)} is not WKT, which is plain ASCII");
        try
        {
            return new WKTReader().Read(text);
        }
        catch (Exception fault)
            when (fault is ParseException or ArgumentException or FormatException or OverflowException)
        {
            throw new InvalidInputException(where, $"{Fields.Quote(text)} is not WKT: {Fields.Shorten(fault.Message)}");
        }
    }

    private static InvalidInputException TooComplex(string where, string what) =>
        new(where, $"{what} cannot be read from a table; export it as GeoJSON");

    [GeneratedRegex(
        @"^(srid=[0-9]{1,6};)?(?<type>(multi)?(point|linestring|polygon)|geometrycollection)\s*(z?m?)\s*(\(|empty)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WktType();

    [GeneratedRegex(
        @"^(?<zone>[0-9]{1,2} ?(north|south|[a-z]))?[ ,;]*(?<easting>[0-9]{6,7}(\.[0-9]+)?) ?(m ?)?E?[ ,;]+"
            + @"(?<northing>[0-9]{1,8}(\.[0-9]+)?) ?(m ?)?N?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UtmCell();

    [GeneratedRegex("^[0-9]{1,2} ?[C-X] ?[A-Z]{2} ?[0-9 ]+$", RegexOptions.IgnoreCase)]
    private static partial Regex Mgrs();
}
