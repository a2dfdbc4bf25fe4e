using NetTopologySuite.Geometries;
using Replanner.Formats.Import.Zones;
using Replanner.Planning;
using static System.FormattableString;

namespace Replanner.Formats.Import.Maps;

/// <summary>Checks the coordinates of one file, and makes longitudes and latitudes of them.</summary>
internal sealed class PositionReader(CoordinateSystem system)
{
    // Larger numbers are metres of some projection, and no mistyped angles.
    private const double LargestAngle = 1000;

    private int _count;

    /// <summary>A map that goes past longitude 180, or counts from 0 to 360, may have longitudes up to 360.</summary>
    /// <param name="x">The longitude or easting.</param>
    /// <param name="y">The latitude or northing.</param>
    /// <param name="z">NaN if there is none.</param>
    /// <param name="where">Asked for only if there is a fault.</param>
    public Coordinate Read(double x, double y, double z, Func<string> where)
    {
        _count++;
        if (_count > AreaList.MostCorners)
        {
            throw new InvalidInputException(
                where(),
                $"the map has more than {AreaList.MostCorners} positions, which is the limit"
            );
        }

        if (system.UtmZone is { } zone)
            return FromUtm(zone, x, y, z, where);
        if (Math.Abs(x) <= Degrees.Turn && Math.Abs(y) <= 90)
            return new CoordinateZ(x, y, z);

        if (Math.Abs(x) > LargestAngle && Math.Abs(y) > LargestAngle)
        {
            throw new InvalidInputException(
                where(),
                Invariant($"{x}, {y} is not a longitude and a latitude, and the file names no projection; ")
                    + "convert it with: ogr2ogr -s_srs EPSG:CODE -t_srs EPSG:4326 converted.geojson FILE"
            );
        }
        Require.Between(y, -90, 90, $"{where()}: latitude");
        throw new InvalidInputException($"{where()}: longitude", Invariant($"{x} is not between -360 and 360"));
    }

    private CoordinateZ FromUtm(int zone, double easting, double northing, double z, Func<string> where)
    {
        try
        {
            var place = Utm.ToPosition(zone, system.IsSouth, easting, northing);
            return new CoordinateZ(place.LongitudeDeg, place.LatitudeDeg, z);
        }
        catch (InvalidInputException fault)
        {
            throw fault.Under($"{where()}: ");
        }
    }
}
