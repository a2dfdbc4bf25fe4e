using Replanner.Tests.Support;

namespace Replanner.Tests.Formats.Tables;

public class CoordinateTests
{
    // About a centimetre.
    private const double ToleranceDeg = 1e-7;

    [Theory]
    [InlineData("decimalLatitude,decimalLongitude")]
    [InlineData("Decimal Latitude,Decimal Longitude")]
    [InlineData("Lat (deg),Lon (deg)")]
    [InlineData("GPS Latitude,GPS Longitude")]
    [InlineData("LAT_DD,LONG_DD")]
    [InlineData("Latitude (WGS84),Longitude (WGS84)")]
    [InlineData("Latitude [°N],Longitude [°E]")]
    [InlineData("lats,lons")]
    [InlineData("location-lat,location-long")]
    [InlineData("Y,X")]
    [InlineData("POINT_Y,POINT_X")]
    [InlineData("ycoord,xcoord")]
    [InlineData("Breitengrad,Längengrad")]
    public void The_usual_headings_are_known(string header) => IsAt($"{header}\n38.51,-9.255", 38.51, -9.255);

    [Theory]
    [InlineData("38°30'36.0\"S,9°15'18.0\"W")]
    [InlineData("\"38°30'36\"\"S\",\"9°15'18\"\"W\"")]
    [InlineData("38° 30′ 36″ S,9° 15′ 18″ W")]
    [InlineData("38º30’36”S,9º15'18''W")]
    [InlineData("S 38 30 36,W 009 15 18")]
    [InlineData("-38:30:36,-9:15:18")]
    [InlineData("-38°30'36\",-9°15'18\"")]
    [InlineData("38-30-36.00S,009-15-18.00W")]
    [InlineData("38d30m36sS,9d15m18s W")]
    [InlineData("38 deg 30' 36.00\" South,9 deg 15' 18.00\" West")]
    [InlineData("S38°30.600',W9°15.300'")]
    [InlineData("38 30.6 s,9 15.3 w")]
    [InlineData("383036S,0091518W")]
    [InlineData("3830.600S,00915.300W")]
    [InlineData("38.5100 S,9.2550 W")]
    [InlineData("S38.51,W9.255")]
    [InlineData("38.51°S,\"9,255° W\"")]
    [InlineData("-38.51°,-9.255 W")]
    public void An_angle_is_read_in_its_usual_spellings(string row) => IsAt($"lat,lon\n{row}", -38.51, -9.255);

    [Fact]
    public void A_minus_before_no_degrees_counts() => IsAt("lat,lon\n51°30',-0°06'", 51.5, -0.1);

    [Theory]
    [InlineData("lat,NS,lon,EW\n38.51,S,9.255,W")]
    [InlineData("lat,,lon,\n3830.6,S,00915.3,W")]
    [InlineData("GPSLatitude,GPSLongitude,GPSLatitudeRef,GPSLongitudeRef\n38.51,9.255,South,West")]
    [InlineData("lat,lon,hemisphere\n38.51,9.255,SW")]
    [InlineData("Lat S,Longitude (°W)\n38.51,9.255")]
    [InlineData("lat,lon,facing\n-38.51,-9.255,E")]
    [InlineData("lat_deg,lat_min,lat_sec,lat_dir,lon_deg,lon_min,lon_sec,lon_dir\n38,30,36,S,9,15,18,W")]
    [InlineData("lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n-38,30,36,-9,15,18")]
    [InlineData("Lat (DMS),Lon (DMS),Lat (DD),Lon (DD)\n38 30 36 S,9 15 18 W,-38.51,-9.255")]
    [InlineData("WKT,name\nPOINT (-9.255 -38.51),a")]
    [InlineData("id,geom\na,SRID=4326;Point(-9.255 -38.51)")]
    [InlineData("name,\"lat, lon\"\na,\"-38.51, -9.255\"")]
    [InlineData("name,lon/lat\na,-9.255 -38.51")]
    [InlineData("name;Coordinates\na;-38,51 -9,255")]
    [InlineData("name,Location\na,\"(-38.51,-9.255)\"")]
    [InlineData("name,position\na,9°15'18\"W 38°30'36\"S")]
    [InlineData("name,position\na,S 38 30.6 W 9 15.3")]
    public void A_position_may_take_one_column_or_many(string text) => IsAt(text, -38.51, -9.255);

    // The degrees are those of GeographicLib's GeoConvert.
    [Theory]
    [InlineData("zone,easting,northing\n56H,334900.5697,6252288.7529")]
    [InlineData("UTM Zone,X,Y\n56 south,334900.5697,6252288.7529")]
    [InlineData("zone,hemisphere,E,N\n56,S,334900.5697,6252288.7529")]
    [InlineData("zone,band,Easting (m),Northing (m)\n56,H,\"334,900.5697\",\"6,252,288.7529\"")]
    [InlineData("Easting (UTM 56H),Northing (UTM 56H)\n334900.5697,6252288.7529")]
    [InlineData("UTM56S_X;UTM56S_Y\n334900,5697;6252288,7529")]
    [InlineData("Easting 56H,Northing 56H\n334900.5697 mE,6252288.7529 m N")]
    [InlineData("x (EPSG:32756),y\n334900.5697,6252288.7529")]
    [InlineData("name,UTM\na,56H 334900.5697 6252288.7529")]
    [InlineData("WKT,epsg\nPOINT (334900.5697 6252288.7529),32756")]
    public void UTM_has_its_zone_in_a_column_or_a_heading(string text) => IsAt(text, -33.8568, 151.2153);

    [Theory]
    [InlineData("56S,334900,6252288", -34, "read as the southern hemisphere")]
    [InlineData("11S,400000,3770000", 34, "read as the band from 32° to 40° north")]
    [InlineData("19S,544805,3927029", -55, "read as the southern hemisphere")]
    public void It_is_said_how_an_S_was_read(string row, double latitude, string words)
    {
        var mission = Files.Load($"zone,easting,northing\n{row}\n{row}");
        Assert.Equal(latitude, Math.Round(mission.Targets()[0].Geo.LatitudeDeg));
        mission.HasNote(words);
    }

    [Theory]
    [InlineData("easting,northing\n465878,5247048", "add a column \"zone\" with a value like 32T")]
    [InlineData("zone,easting,northing\n32,465878,5247048", "write 32 north or 32 south")]
    [InlineData("zone,easting,northing\n32P,465878,5247048", "is not in band P")]
    [InlineData("zone,easting,northing\n61N,465878,5247048", "line 2: UTM zone: 61 is above 60")]
    [InlineData("X,Y\n2683000,1247000", "LV95")]
    [InlineData("X,Y\n-1030000,4650000", "Web Mercator")]
    [InlineData("X,Y\n358000,173000", "British National Grid")]
    [InlineData("X,Y\n35.6,139.7", "if X is the latitude")]
    [InlineData("X (m),Y (m)\n12,30", "local origin")]
    [InlineData("X,Y\n12,30\n40,5", "local origin")]
    [InlineData("X (EPSG:2154),Y\n652000,6862000", "EPSG:2154 is not UTM")]
    [InlineData("Lat (NAD27),Lon (NAD27)\n38,-90", "\"NAD27\" is not degrees on WGS 84")]
    [InlineData("lat,lon\n9.2 W,38.5 N", "are the columns swapped?")]
    [InlineData("lat,lon\n-38.5 N,9.2 W", "has a minus sign, but is marked N")]
    [InlineData("lat,lon\n38°61'N,9°15'W", "is not a number of degrees")]
    [InlineData("lat,lon\n38D30M36S,9D15M18S", "is not a number of degrees")]
    [InlineData("lat,lon\n3830.6N,115.3W", "leading zeros")]
    [InlineData("lat,Lon (W)\n38.5,-9.2", "could mean either side")]
    [InlineData("name,MGRS\na,32TMT6587847048", "is MGRS")]
    [InlineData("name,WKT\na,POINT (9 x)", "is not WKT")]
    public void What_is_not_plainly_a_position_is_refused(string text, string words) =>
        Assert.Contains(words, Files.Refusal(text));

    [Fact]
    public void X_and_Y_give_home_and_a_note()
    {
        var mission = Files.Load("X,Y,name\n-9.25,38.5,home\n-9.255,38.51,kiln");
        Assert.Equal(38.5, mission.Spec.Patrol.Nodes[0].Geo.LatitudeDeg);
        mission.HasNote("X was read as the longitude");
    }

    [Fact]
    public void A_position_of_0_0_is_reported_and_not_carried_over()
    {
        var mission = Files.Load("name,lat,lon\nhome,0,0\nkiln,38.51,-9.255\nlost,0.0,0.0");
        Assert.Equal("kiln", Assert.Single(mission.Targets()).Id);
        mission.HasNote("lines 2, 4: not carried over: a position of 0,0");
    }

    private static void IsAt(string text, double latitude, double longitude)
    {
        var point = TableFiles.OnlyTarget(text).Geo;
        Assert.Equal(latitude, point.LatitudeDeg, ToleranceDeg);
        Assert.Equal(longitude, point.LongitudeDeg, ToleranceDeg);
    }
}
