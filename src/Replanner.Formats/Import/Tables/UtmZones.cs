using System.Globalization;
using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Tables;

/// <summary>Turns the UTM coordinates of one table into degrees, however it writes their zone.</summary>
internal sealed partial class UtmZones
{
    // From 80° south, 8° each. The last reaches to 84° north.
    private const string Bands = "CDEFGHJKLMNPQRSTUVWX";
    private const double BandsBeginDeg = -80;
    private const double BandDeg = 8;
    private const double LastBandEndsDeg = 84;

    // A site may reach over the edge of the band that its table names.
    private const double BandSlackDeg = 0.5;

    // The EPSG codes of UTM on WGS 84 and on datums within two metres or so of it: ETRS89, NAD83, GDA94 and GDA2020.
    private static readonly (int CodeOfZone0, int FirstZone, int LastZone, bool IsSouth)[] EpsgSeries =
    [
        (32600, 1, 60, false),
        (32700, 1, 60, true),
        (25800, 28, 38, false),
        (26900, 1, 23, false),
        (28300, 48, 58, true),
        (7800, 46, 59, true),
    ];

    // In these zones band S is open Atlantic, and the same northings in the south are Patagonia and the Falklands.
    private static readonly int[] ZonesWithLandOnlyInSouth = [19, 21];

    // Decided by the first row, so that one table cannot end up in both hemispheres.
    private bool? _isSSouth;

    /// <param name="row">May have a hemisphere or a band in a column of its own.</param>
    /// <param name="zone">Such as "32T", "33 south", "32" or "EPSG:32632".</param>
    /// <param name="easting">In metres.</param>
    /// <param name="northing">In metres.</param>
    public (double Latitude, double Longitude) ToDegrees(TableRow row, string zone, double easting, double northing)
    {
        var match = Pattern().Match(zone);
        if (!match.Success)
            throw new InvalidInputException(row.Where, $"{Fields.Quote(zone)} is not a UTM zone like 32T or 33 south");

        var number = int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture);
        var grid = new Grid(row.Where, number, easting, northing);
        var place =
            match.Groups["number"].Length > 2 ? ByEpsgCode(grid) : BySide(row, grid, match.Groups["side"].Value);
        return (Angle.Rounded(place.LatitudeDeg), Angle.Rounded(place.LongitudeDeg));
    }

    private static GeoPosition ByEpsgCode(Grid grid)
    {
        foreach (var series in EpsgSeries)
        {
            var zone = grid.Zone - series.CodeOfZone0;
            if (zone >= series.FirstZone && zone <= series.LastZone)
                return (grid with { Zone = zone }).Place(series.IsSouth);
        }
        throw new InvalidInputException(
            grid.Where,
            $"EPSG:{grid.Zone} is not UTM on WGS 84; export the table in WGS 84 (EPSG:4326)"
        );
    }

    private static GeoPosition ByBand(Grid grid, string band)
    {
        var letter = char.ToUpperInvariant(band[0]);
        if (band.Length > 1 || !Bands.Contains(letter))
            throw new InvalidInputException(grid.Where, $"{Fields.Quote(band)} is neither a hemisphere nor a UTM band");

        var place = grid.Place(isSouth: letter < 'N');
        if (letter != 'N' && !IsInBand(place, letter))
        {
            throw new InvalidInputException(
                grid.Where,
                FormattableString.Invariant($"the northing {grid.Northing} is not in band {letter}")
            );
        }
        return place;
    }

    private static bool IsInBand(GeoPosition place, char band)
    {
        var south = BandsBeginDeg + Bands.IndexOf(band) * BandDeg;
        var north = band == Bands[^1] ? LastBandEndsDeg : south + BandDeg;
        return place.LatitudeDeg >= south - BandSlackDeg && place.LatitudeDeg <= north + BandSlackDeg;
    }

    private GeoPosition BySide(TableRow row, Grid grid, string side)
    {
        var isUndecided = side is "" or "S" or "s";
        if (isUndecided && row.Text(Meaning.Hemisphere) is { } hemisphere)
        {
            var letter = Angle.HemisphereOf(hemisphere);
            if (!Axis.Latitude.Has(letter))
            {
                throw new InvalidInputException(
                    row.At(Meaning.Hemisphere),
                    $"{Fields.Quote(hemisphere)} is not N or S"
                );
            }

            return grid.Place(isSouth: letter == 'S');
        }

        if (side.Length == 0)
            side = row.Text(Meaning.Band) ?? "";
        return side.ToLowerInvariant() switch
        {
            "" => throw new InvalidInputException(
                row.Where,
                $"UTM zone {grid.Zone} needs its hemisphere or band: write {grid.Zone} north or {grid.Zone} south"
            ),
            "north" => grid.Place(isSouth: false),
            "south" => grid.Place(isSouth: true),
            "s" => ByLetterS(row, grid),
            _ => ByBand(grid, side),
        };
    }

    /// <summary>S is the southern hemisphere to some programs, and to others the band from 32° to 40° north.</summary>
    private GeoPosition ByLetterS(TableRow row, Grid grid)
    {
        _isSSouth ??= !IsInBand(grid.Place(isSouth: false), 'S') || ZonesWithLandOnlyInSouth.Contains(grid.Zone);
        row.Notes.AddFirst(
            "zone S",
            _isSSouth.Value
                ? $"{row.Where}: the S of zone {grid.Zone}S was read as the southern hemisphere; "
                    + $"for band S, which is 32° to 40° north, write {grid.Zone} north"
                : $"{row.Where}: the S of zone {grid.Zone}S was read as the band from 32° to 40° north, which the "
                    + $"northing fits; for the southern hemisphere write {grid.Zone} south"
        );
        return grid.Place(_isSSouth.Value);
    }

    [GeneratedRegex(
        @"^(wgs\s?84[\s/]*)?((utm|zone|epsg)[\s:_]*)*(?<number>[0-9]{1,5})\s*(?<side>north|south|[a-z])?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Pattern();

    private sealed record Grid(string Where, int Zone, double Easting, double Northing)
    {
        public GeoPosition Place(bool isSouth)
        {
            try
            {
                return Utm.ToPosition(Zone, isSouth, Easting, Northing);
            }
            catch (InvalidInputException fault)
            {
                throw fault.Under($"{Where}: UTM ");
            }
        }
    }
}
