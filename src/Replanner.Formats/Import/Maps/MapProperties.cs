using System.Text.RegularExpressions;
using Replanner.Formats.Import.Zones;
using Replanner.V1;

namespace Replanner.Formats.Import.Maps;

/// <summary>
/// What a feature's properties say, in any letter case and whatever the format. The first of two that mean the same
/// is used. A value is checked only when it is asked for, as a zone's "height" may be any text.
/// </summary>
internal sealed partial class MapProperties(string where, UnusedNames unused)
{
    // From the best to the worst.
    private static readonly string[] NameKeys = ["name", "title", "label", "identifier", "id"];

    private (string Property, string Value, int Rank)? _name;
    private Measure? _altitude;
    private Measure? _radius;
    private string? _radiusUnit;
    private string? _altitudeUnit;
    private (string Property, string Value)? _reward;

    public string? Name => _name?.Value;

    public string? Role { get; private set; }

    public ZoneClue Clue { get; private set; }

    /// <summary>From "altitudeFrame", which our own maps have. It makes every altitude one to fly at.</summary>
    public AltitudeFrame? Frame { get; private set; }

    /// <summary>What converters leave of KML's mode, or of a GPS's elevation.</summary>
    public HeightMode Heights { get; private set; }

    public void Add(string property, string? value, bool isNumber = false)
    {
        // A numeric id counts the rows, and is no name.
        var isRowKey = isNumber && property.Equals("id", StringComparison.OrdinalIgnoreCase);
        if (string.IsNullOrWhiteSpace(value) || (!isRowKey && TryUse(property, value)))
            return;
        var clue = ZoneClue.OfProperty(property, value);
        Clue = Clue.Or(clue);
        if (clue.Word == ZoneWord.None)
            unused.Add(property);
    }

    /// <summary>For what the format itself says, and not a property.</summary>
    public void Add(ZoneClue clue) => Clue = Clue.Or(clue);

    /// <summary>Null if there is none, or it is 0.</summary>
    public double? RadiusMetres() => _radius?.Metres(_radiusUnit, where) is not 0 and var metres ? metres : null;

    public double? Reward() => _reward is var (property, value) ? Numbers.Parse(value, $"{where}: {property}") : null;

    /// <summary>
    /// Unless the property's name or another property says otherwise, it is above home, as in a table.
    /// </summary>
    public StatedAltitude? Altitude()
    {
        if (_altitude is not { } altitude)
            return null;
        var frame = (altitude.Reference, Heights) switch
        {
            ("agl", _) or ("", HeightMode.AboveGround) => AltitudeFrame.Terrain,
            ("amsl" or "msl" or "asl", _) or ("", HeightMode.AboveSea) => AltitudeFrame.SeaLevel,
            _ => AltitudeFrame.Home,
        };
        var metres = altitude.Metres(_altitudeUnit, where);
        return new StatedAltitude(
            altitude.Property,
            metres,
            Frame is null or AltitudeFrame.Unspecified ? frame : Frame.Value
        );
    }

    /// <summary>For a zone, which has no use for an altitude.</summary>
    public void LeaveAltitudeUnused() => LeaveUnused(_altitude);

    public void LeaveRadiusUnused() => LeaveUnused(_radius);

    [GeneratedRegex("^(?:flight|flying)?(?:altitude|alt|height)" + Measure.Suffixes)]
    private static partial Regex AltitudeKey();

    [GeneratedRegex("^(?:radius|buffer)" + Measure.Suffixes)]
    private static partial Regex RadiusKey();

    private static AltitudeFrame? FrameOf(string value) =>
        ZoneWords.KeyOf(value) switch
        {
            "unspecified" => AltitudeFrame.Unspecified,
            "sealevel" or "amsl" or "msl" or "asl" or "absolute" => AltitudeFrame.SeaLevel,
            "home" or "relative" => AltitudeFrame.Home,
            "terrain" or "agl" => AltitudeFrame.Terrain,
            _ => null,
        };

    private void LeaveUnused(Measure? measure)
    {
        if (measure is not null)
            unused.Add(measure.Property);
    }

    private bool TryUse(string property, string value)
    {
        var key = ZoneWords.KeyOf(property);
        switch (key)
        {
            case "role" when Role is null:
                Role = value;
                return true;
            case "reward" when _reward is null:
                _reward = (property, value);
                return true;
            case "altitudeframe" or "altframe" or "altitudefr" when Frame is null:
                Frame = FrameOf(value);
                return Frame is not null;
            case "altitudemode" or "altmode" or "altitudemo":
                Heights = KmlShapes.ModeOf(value) ?? Heights;
                return KmlShapes.ModeOf(value) is not null;
            case "ele" or "elev" or "elevation" or "gpxtype" or "coordtimes" when Heights == HeightMode.Unstated:
                Heights = HeightMode.Ground;
                return false;
            case "radiusunit" or "radiusunits" or "radiusuom":
                _radiusUnit = value;
                return true;
            case "altitudeunit" or "altitudeunits" or "altunit" or "heightunit":
                _altitudeUnit = value;
                return true;
            case "unit" or "units" when Lengths.MetresPer(value) is not null:
                _radiusUnit ??= value;
                _altitudeUnit ??= value;
                return true;
            default:
                return TryUseAsName(key, property, value) || TryUseAsMeasure(key, property, value);
        }
    }

    private bool TryUseAsName(string key, string property, string value)
    {
        var rank = Array.IndexOf(NameKeys, key);
        if (rank < 0 || rank >= _name?.Rank)
            return false;
        var worse = _name;
        _name = (property, value, rank);
        if (worse is { } other)
            Add(other.Property, other.Value);
        return true;
    }

    private bool TryUseAsMeasure(string key, string property, string value)
    {
        if (_altitude is null && AltitudeKey().Match(key) is { Success: true } altitude)
            _altitude = new Measure(property, value, altitude);
        else if (_radius is null && RadiusKey().Match(key) is { Success: true } radius)
            _radius = new Measure(property, value, radius);
        else
            return false;
        return true;
    }

    /// <summary>A length, whose property's name may end in its unit and in what it is measured from.</summary>
    private sealed record Measure(string Property, string Value, Match Key)
    {
        public const string Suffixes =
            "(?<from>agl|amsl|msl|asl)?(?:in)?(?<unit>m|meters|metres|km|ft|feet|nm|mi|miles)?"
            + "(?<from>agl|amsl|msl|asl)?$";

        public string Reference => Key.Groups["from"].Value;

        public double Metres(string? unit, string where)
        {
            var inName = Key.Groups["unit"];
            return Lengths.Parse(Value, inName.Success ? inName.Value : unit ?? "m", $"{where}: {Property}");
        }
    }
}

/// <summary>An altitude that a property gives.</summary>
internal sealed record StatedAltitude(string Property, double Metres, AltitudeFrame Frame);
