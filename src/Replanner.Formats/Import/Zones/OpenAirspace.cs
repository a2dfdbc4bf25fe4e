using System.Text.RegularExpressions;
using Replanner.Api;

namespace Replanner.Formats.Import.Zones;

/// <summary>One airspace of an OpenAir file, and whether it keeps a drone out.</summary>
/// <param name="where">Its first line.</param>
/// <param name="airspaceClass">An ICAO class; older files put the type here.</param>
internal sealed partial class OpenAirspace(string where, string airspaceClass)
{
    public const string Rule =
        "prohibited, restricted and danger areas and control zones count as no-fly; classes E to G and information "
        + "regions do not; any other airspace counts if it begins at 500 ft or lower";

    private const double LowFeet = 500;
    private const double FeetPerMetre = 1 / 0.3048;
    private const double FeetPerFlightLevel = 100;

    private static readonly HashSet<string> Closed = Words("P R Q GP CTR MCTR TFR OFR DANGER OVERFLIGHT_RESTRICTION");

    private static readonly HashSet<string> Open = Words(
        "E F G W FIR UIR FIS FIS_SECTOR ACCSEC ACC_SECTOR GSEC GLIDING_SECTOR VFRSEC VFR_SECTOR"
    );

    public string Where => where;

    public string Name { get; set; } = "";

    public string? Type { get; set; }

    public string? Floor { get; set; }

    public string? Ceiling { get; set; }

    public OpenAirOutline Outline { get; } = new();

    /// <summary>The type says more than the class: a zone of class G may be an airfield's.</summary>
    private string Kind => Type is null or "" or "NONE" or "UNCLASSIFIED" ? airspaceClass : Type;

    public AreaReading ReadWith(AreaReading? stated)
    {
        var kind = $"{(Kind == airspaceClass ? "class" : "type")} {Fields.Shorten(Kind)}";
        if (Closed.Contains(Kind) || ZoneWords.In(Kind) >= ZoneWord.Restricted)
            return new AreaReading(AreaRole.NoFly, kind);
        if (Closed.Contains(airspaceClass))
            return new AreaReading(AreaRole.NoFly, $"class {airspaceClass}");
        if (ZoneWords.In(Name) >= ZoneWord.Restricted)
            return new AreaReading(AreaRole.NoFly, "its name");
        if (stated is not null)
            return stated;
        if (Open.Contains(Kind))
            return new AreaReading(AreaRole.Unrestricted, kind);
        return BeginsLow()
            ? new AreaReading(AreaRole.NoFly, $"{kind} with a low floor")
            : new AreaReading(AreaRole.Unrestricted, $"{kind} with a high floor");
    }

    private static HashSet<string> Words(string words) => new(words.Split(' '), StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex(@"^(?<level>FL)?\s*(?<number>\d+(\.\d+)?)\s*(?<metres>M(?!SL))?", RegexOptions.IgnoreCase)]
    private static partial Regex Height();

    /// <summary>A floor that is no number, like GND or "by NOTAM", may be the ground.</summary>
    private bool BeginsLow()
    {
        var height = Height().Match(Floor ?? "");
        if (!height.Success || !Numbers.TryParse(height.Groups["number"].ValueSpan, out var number))
            return true;
        if (height.Groups["level"].Success)
            return number * FeetPerFlightLevel <= LowFeet;
        return (height.Groups["metres"].Success ? number * FeetPerMetre : number) <= LowFeet;
    }
}
