namespace Replanner.Formats.Import.Tables;

/// <summary>
/// The headings that one kind of table knows, without the units and other words that may go with them.
/// </summary>
internal sealed class Vocabulary
{
    /// <summary>Litchi has 15.</summary>
    public const int MostActions = 30;

    private readonly Dictionary<string, (Term Term, bool IsUsual)> _terms = [];

    private Vocabulary(IEnumerable<Term> terms)
    {
        foreach (var term in terms)
        {
            Add(term, term.Names, isUsual: true);
            Add(term, term.OtherNames, isUsual: false);
        }
        LongestName = _terms.Keys.Max(name => name.Length);
    }

    public static Vocabulary Patrol => field ??= new([.. AnyTable(), .. Places(), .. Litchi(), .. Inav()]);

    public static Vocabulary Assignment => field ??= new([.. AnyTable(), .. SitesAndVehicles()]);

    public int LongestName { get; }

    public (Term Term, bool IsUsual)? Find(ReadOnlySpan<char> name) =>
        _terms.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var found) ? found : null;

    private static Term[] AnyTable() =>
        [
            new(Meaning.Latitude, "latitude lat", "lattitude latitud latitudine breite breitengrad")
            {
                Measures = Dimension.Coordinate,
            },
            new(
                Meaning.Longitude,
                "longitude lon lng long",
                "longtitude longitud longitudine länge laenge längengrad laengengrad"
            )
            {
                Measures = Dimension.Coordinate,
            },
            new(Meaning.LatitudeMinutes, "latmin latminutes latitudemin latitudeminutes latm"),
            new(Meaning.LatitudeSeconds, "latsec latseconds latitudesec latitudeseconds"),
            new(
                Meaning.LongitudeMinutes,
                "lonmin lonminutes longmin longminutes longitudemin longitudeminutes lonm longm"
            ),
            new(Meaning.LongitudeSeconds, "lonsec lonseconds longsec longseconds longitudesec longitudeseconds"),
            new(Meaning.Hemisphere, "hemisphere hemi hem ns ew we northsouth eastwest utmhemisphere", SideHeadings())
            {
                MayRepeat = true,
            },
            new(Meaning.X, "easting eastings", "x east e rechtswert")
            {
                Measures = Dimension.Coordinate,
                MayRepeat = true,
            },
            new(Meaning.Y, "northing northings", "y north n hochwert")
            {
                Measures = Dimension.Coordinate,
                MayRepeat = true,
            },
            new(Meaning.Zone, "utmzone zoneutm gridzone zonenumber epsg srid crs", "zone") { MayRepeat = true },
            new(Meaning.Band, "band zoneletter utmband latitudeband latband") { MayRepeat = true },
            new(
                Meaning.Position,
                "wkt wktgeom geometrywkt geomwkt latlon latlng latlong latitudelongitude",
                "geometry geom thegeom coordinates coordinate coords position location point geopoint gps "
                    + "gpsposition gpscoordinates utm mgrs"
            )
            {
                MayRepeat = true,
            },
            new(Meaning.ReversedPosition, "lonlat lnglat longlat longitudelatitude") { MayRepeat = true },
            new(Meaning.Name, "name id label", "title pointname sitename waypointname featureid") { MayRepeat = true },
            new(Meaning.Role, "role"),
            new(Meaning.Type, "type kind category class restriction zonetype") { MayRepeat = true },
            new(
                Meaning.Radius,
                "radius",
                "circleradius zoneradius safetyradius bufferradius noflyradius exclusionradius obstacleradius "
                    + "keepoutradius fenceradius geofenceradius"
            )
            {
                Measures = Dimension.Length,
            },
            new(Meaning.Diameter, "diameter") { Measures = Dimension.Length, MayRepeat = true },
            new(Meaning.Unit, "unit units uom") { MayRepeat = true },
            new(Meaning.Speed, "speed", "cruisespeed airspeed velocity")
            {
                Measures = Dimension.Speed,
                MayRepeat = true,
            },
        ];

    /// <summary>"lat_dir", "GPSLongitudeRef" and the like.</summary>
    private static string SideHeadings() =>
        string.Join(
            ' ',
            from axis in "lat latitude gpslatitude lon lng long longitude gpslongitude".Split(' ')
            from word in "hemisphere hemi hem direction dir ref".Split(' ')
            select axis + word
        );

    private static Term[] Places() =>
        [
            new(Meaning.Altitude, "altitude alt", "height") { Measures = Dimension.Length },
            new(
                Meaning.Elevation,
                "elevation elev ele",
                "z groundelevation groundaltitude groundalt groundheight groundlevel terrainelevation terrainaltitude "
                    + "terrainalt terrainheight gpsaltitude gpsalt gpsheight"
            )
            {
                Measures = Dimension.Length,
                MayRepeat = true,
            },
            new(
                Meaning.AltitudeMode,
                "altitudemode",
                "altmode heightmode altitudeframe altframe altitudereference altituderef altref altitudetype frame"
            )
            {
                MayRepeat = true,
            },
            new(Meaning.Reward, "reward priority weight"),
            new(
                Meaning.Hold,
                "hold holdtime dwell dwelltime",
                "hover hovertime loiter loitertime wait waittime stay staytime delay pause"
            )
            {
                Measures = Dimension.Time,
            },
        ];

    private static Term[] Litchi() =>
        [
            new(Meaning.Heading, "heading headingdeg") { MayRepeat = true },
            new(Meaning.CurveSize, "curvesize") { Measures = Dimension.Length },
            new(Meaning.GimbalMode, "gimbalmode"),
            new(Meaning.GimbalPitch, "gimbalpitchangle", "gimbalpitch gimbalpitchdeg"),
            new(Meaning.PoiLatitude, "poilatitude"),
            new(Meaning.PoiLongitude, "poilongitude"),
            new(Meaning.PoiAltitude, "poialtitude") { Measures = Dimension.Length },
            new(Meaning.PoiAltitudeMode, "poialtitudemode"),
            new(Meaning.PhotoSeconds, "phototimeinterval") { Measures = Dimension.Time },
            new(Meaning.PhotoMetres, "photodistinterval") { Measures = Dimension.Length },
            .. Enumerable
                .Range(1, MostActions + 1)
                .SelectMany(number => new[] { Meaning.ActionType(number), Meaning.ActionParameter(number) })
                .Select(name => new Term(name, name)),
        ];

    private static Term[] Inav() =>
        [
            new(Meaning.Number, "no") { MayRepeat = true },
            new(Meaning.Action, "action wp command") { MayRepeat = true },
            new(Meaning.P1, "p1", "parameter1"),
            new(Meaning.P2, "p2", "parameter2"),
            new(Meaning.P3, "p3", "parameter3"),
            new(Meaning.Flag, "flag") { MayRepeat = true },
        ];

    private static Term[] SitesAndVehicles() =>
        [
            new(Meaning.Dwell, "dwell", "dwelltime hold holdtime") { Measures = Dimension.Time },
            new(Meaning.Windows, "windows window") { Measures = Dimension.Time },
            new(Meaning.Open, "open") { Measures = Dimension.Time },
            new(Meaning.Close, "close") { Measures = Dimension.Time },
            new(Meaning.Base, "base"),
            new(Meaning.Range, "range", "maxrange") { Measures = Dimension.Length },
            new(Meaning.FixedCost, "fixedcost") { Measures = Dimension.Money },
            new(Meaning.CostPerKm, "costperkm", "costkm") { Measures = Dimension.Money },
        ];

    private void Add(Term term, string names, bool isUsual)
    {
        foreach (var name in names.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            _terms.Add(name, (term, isUsual));
    }
}
