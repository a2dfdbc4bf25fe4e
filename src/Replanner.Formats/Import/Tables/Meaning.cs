namespace Replanner.Formats.Import.Tables;

/// <summary>What a column can mean, in the words that messages use.</summary>
internal static class Meaning
{
    // Where a row is.
    public const string Latitude = "latitude";
    public const string LatitudeMinutes = "latitude's minutes";
    public const string LatitudeSeconds = "latitude's seconds";
    public const string Longitude = "longitude";
    public const string LongitudeMinutes = "longitude's minutes";
    public const string LongitudeSeconds = "longitude's seconds";
    public const string Hemisphere = "hemisphere";
    public const string X = "easting";
    public const string Y = "northing";
    public const string Zone = "zone";
    public const string Band = "band";
    public const string Position = "position";
    public const string ReversedPosition = "longitude and latitude";

    // What it is.
    public const string Name = "name";
    public const string Role = "role";
    public const string Type = "type";
    public const string Radius = "radius";
    public const string Diameter = "diameter";
    public const string Unit = "unit";

    // A place of a patrol.
    public const string Altitude = "altitude";
    public const string AltitudeMode = "altitude mode";
    public const string Elevation = "elevation";
    public const string Reward = "reward";
    public const string Hold = "hold";
    public const string Speed = "speed";

    // Litchi.
    public const string Heading = "heading";
    public const string CurveSize = "curve size";
    public const string GimbalMode = "gimbal mode";
    public const string GimbalPitch = "gimbal pitch";
    public const string PoiLatitude = "latitude of the point of interest";
    public const string PoiLongitude = "longitude of the point of interest";
    public const string PoiAltitude = "altitude of the point of interest";
    public const string PoiAltitudeMode = "altitude mode of the point of interest";
    public const string PhotoSeconds = "time between photos";
    public const string PhotoMetres = "distance between photos";

    // INAV.
    public const string Number = "number";
    public const string Action = "action";
    public const string P1 = "p1";
    public const string P2 = "p2";
    public const string P3 = "p3";
    public const string Flag = "flag";

    // An assignment.
    public const string Dwell = "dwell";
    public const string Windows = "windows";
    public const string Open = "open";
    public const string Close = "close";
    public const string Base = "base";
    public const string Range = "range";
    public const string FixedCost = "fixed cost";
    public const string CostPerKm = "cost per km";

    public static string ActionType(int number) => $"actiontype{number}";

    public static string ActionParameter(int number) => $"actionparam{number}";

    /// <summary>A column that holds the unit of another.</summary>
    public static string UnitOf(string meaning) => $"unit of the {meaning}";
}
