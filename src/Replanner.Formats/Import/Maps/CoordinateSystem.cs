using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Maps;

/// <summary>A map's coordinates: longitude and latitude, or UTM, on WGS 84 or a datum that is as good as it.</summary>
/// <param name="Name">As the file gives it.</param>
/// <param name="IsWgs84">False for a datum that is only near to it.</param>
/// <param name="UtmZone">Null for longitude and latitude.</param>
/// <param name="IsSouth">Whether northings are counted as in the southern hemisphere.</param>
internal sealed partial record CoordinateSystem(string Name, bool IsWgs84, int? UtmZone = null, bool IsSouth = false)
{
    private const int Wgs84Code = 4326;
    private const int Wgs84WithHeightCode = 4979;

    // ETRS89 and its national forms, NAD83, GDA, NZGD2000, SIRGAS, JGD, CGCS2000, Korea 2000 and Hartebeesthoek94.
    private static readonly int[] NearCodes =
    [
        4258,
        4937,
        4171,
        4619,
        4151,
        6706,
        4269,
        4617,
        6318,
        4283,
        7844,
        4167,
        4674,
        4612,
        6668,
        4490,
        4737,
        4148,
    ];

    // Runs of EPSG codes, in each of which a code is the base plus the zone.
    private static readonly UtmCodes[] UtmRuns =
    [
        new(Base: 32600, FirstZone: 1, LastZone: 60, IsSouth: false, IsWgs84: true),
        new(Base: 32700, FirstZone: 1, LastZone: 60, IsSouth: true, IsWgs84: true),
        new(Base: 25800, FirstZone: 28, LastZone: 38, IsSouth: false, IsWgs84: false), // ETRS89
        new(Base: 26900, FirstZone: 1, LastZone: 23, IsSouth: false, IsWgs84: false), // NAD83
        new(Base: 28300, FirstZone: 48, LastZone: 58, IsSouth: true, IsWgs84: false), // GDA94
        new(Base: 7800, FirstZone: 46, LastZone: 59, IsSouth: true, IsWgs84: false), // GDA2020
    ];

    public static CoordinateSystem Wgs84 { get; } = new("WGS 84", IsWgs84: true);

    /// <summary>What its owner should know; null for plain WGS 84.</summary>
    public string? Note =>
        (IsWgs84, UtmZone) switch
        {
            (true, null) => null,
            (true, _) => $"converted from {Name}",
            (false, null) => $"{Name} was taken as WGS 84, from which it differs by up to about 2 m",
            _ => $"converted from {Name}, whose datum was taken as WGS 84; they differ by up to about 2 m",
        };

    /// <summary>From a name like "urn:ogc:def:crs:EPSG::4258".</summary>
    public static CoordinateSystem OfCode(string name, string where, string file)
    {
        name = Fields.Shorten(name);
        _ = int.TryParse(Code().Match(name).Value, out var code);
        if (name.Contains("CRS84", StringComparison.OrdinalIgnoreCase) || code is Wgs84Code or Wgs84WithHeightCode)
            return Wgs84;
        if (NearCodes.Contains(code))
            return new CoordinateSystem($"EPSG:{code}", IsWgs84: false);
        if (Array.Find(UtmRuns, run => run.Holds(code)) is not { } utm)
            throw Refusal(name, where, file);
        var zone = code - utm.Base;
        return new CoordinateSystem($"UTM zone {zone}{(utm.IsSouth ? 'S' : 'N')}", utm.IsWgs84, zone, utm.IsSouth);
    }

    /// <summary>From the well-known text of a .prj file.</summary>
    public static CoordinateSystem OfText(string text, string where, string file)
    {
        if (Heading().Match(text) is not { Success: true } heading)
            throw new InvalidInputException(where, "names no coordinate system");
        var name = Fields.Shorten(heading.Groups["name"].Value);
        var datum = Zones.ZoneWords.KeyOf(Datum().Match(text).Groups["name"].Value);
        var isWgs84 = Wgs84Datum().IsMatch(datum);
        if (!isWgs84 && !NearDatum().IsMatch(datum))
            throw Refusal(name, where, file);
        if (heading.Groups["geographic"].Success)
            return new CoordinateSystem(name, isWgs84);

        var utm = UtmName().Match(name);
        var isInFeet = text.Contains("foot", StringComparison.OrdinalIgnoreCase);
        if (!utm.Success || isInFeet)
            throw Refusal(name, where, file);
        var isSouth = utm.Groups["south"].Success;
        return new CoordinateSystem(name, isWgs84, (int)Numbers.Parse(utm.Groups["zone"].Value, where), isSouth);
    }

    private static InvalidInputException Refusal(string name, string where, string file) =>
        new(
            where,
            $"{name} is neither longitude and latitude nor UTM on WGS 84; "
                + $"convert it with: ogr2ogr -t_srs EPSG:4326 converted.geojson {file}"
        );

    [GeneratedRegex(@"\d+$")]
    private static partial Regex Code();

    [GeneratedRegex("""\b(PROJC(R)?S|(?<geographic>GEO[GD]C(R)?S))\s*\[\s*"(?<name>[^"]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex Heading();

    [GeneratedRegex("""\b(DATUM|ENSEMBLE)\s*\[\s*"(?<name>[^"]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex Datum();

    [GeneratedRegex("wgs(19)?84|worldgeodeticsystem1984")]
    private static partial Regex Wgs84Datum();

    [GeneratedRegex(
        "etrs|etrf|europeanterrestrial|itrf|rgf|reseaugeodesiquefrancais|sweref|chtrf|swisstrf|rdn2008|nad(19)?83"
            + "|northamerican(datum)?1983|gda|geocentricdatumofaustralia|nzgd2000|newzealandgeodeticdatum2000|sirgas"
            + "|jgd20|japanesegeodeticdatum20|china2000|korea2000|hartebeesthoek|sistemadereferenciageocentrico"
    )]
    private static partial Regex NearDatum();

    [GeneratedRegex(
        @"(UTM[ _]zone[ _](?<zone>\d{1,2})(N|(?<south>S))|(?<south>MGA)[ _]zone[ _](?<zone>\d\d))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UtmName();

    private sealed record UtmCodes(int Base, int FirstZone, int LastZone, bool IsSouth, bool IsWgs84)
    {
        public bool Holds(int code) => code >= Base + FirstZone && code <= Base + LastZone;
    }
}
