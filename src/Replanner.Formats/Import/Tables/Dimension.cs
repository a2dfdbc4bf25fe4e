namespace Replanner.Formats.Import.Tables;

/// <summary>A kind of quantity, with the units in which a table may give it.</summary>
internal sealed class Dimension
{
    // Enough to take off what the arithmetic adds, so that 54 km/h is 15 m/s.
    private const int Decimals = 9;

    private const double Foot = 0.3048;
    private const double Mile = 1609.344;
    private const double NauticalMile = 1852;
    private const double Hour = 3600;

    private readonly Dictionary<string, double> _sizes = [];

    /// <param name="name">What a message calls it.</param>
    /// <param name="examples">The units that a message suggests.</param>
    /// <param name="units">Each one's size in metres and seconds, and its spellings with spaces between them.</param>
    private Dimension(string name, string examples, params (double Size, string Names)[] units)
    {
        Name = name;
        Examples = examples;
        foreach (var (size, names) in units)
        {
            foreach (var spelling in names.Split(' '))
                _sizes.Add(spelling, size);
        }
    }

    public static Dimension Length { get; } =
        new(
            "length",
            "m, km, ft, yd, mi or NM",
            (1, "m metre metres meter meters mtr"),
            (0.01, "cm"),
            (0.001, "mm"),
            (1000, "km kms kilometre kilometres kilometer kilometers"),
            (Foot, "ft foot feet ' ′ ’"),
            (3 * Foot, "yd yds yard yards"),
            (Mile, "mi mile miles"),
            (NauticalMile, "nm nmi nauticalmile nauticalmiles")
        );

    public static Dimension Time { get; } =
        new(
            "time",
            "ms, s, min or h",
            (1, "s sec secs second seconds hmmss hhmmss"),
            (0.001, "ms msec millisecond milliseconds"),
            (60, "min mins minute minutes"),
            (Hour, "h hr hrs hour hours")
        );

    public static Dimension Speed { get; } =
        new(
            "speed",
            "m/s, km/h, kt, mph or ft/s",
            (1, "ms mps ms1 msec metrespersecond meterspersecond"),
            (0.01, "cms"),
            (1000 / Hour, "kmh kph kmph kmhr kmh1"),
            (NauticalMile / Hour, "kt kts kn knot knots"),
            (Mile / Hour, "mph mih milesperhour"),
            (Foot, "fts fps ftsec feetpersecond")
        );

    /// <summary>Degrees, or the metres of a map's grid. The reader of positions tells which.</summary>
    public static Dimension Coordinate { get; } = new("position", "degrees");

    /// <summary>Costs are only compared, so any currency will do.</summary>
    public static Dimension Money { get; } = new("cost", "any currency", (1, "eur usd gbp chf cad aud"));

    public string Name { get; }

    public string Examples { get; }

    public static double Convert(double value, double size) => size == 1 ? value : Math.Round(value * size, Decimals);

    /// <summary>In metres and seconds; null if this is not one of its units.</summary>
    public double? SizeOf(string unit)
    {
        var key = CsvLine.Key(unit);
        return _sizes.TryGetValue(key.Length > 0 ? key : unit, out var size) ? size : null;
    }
}
