using Replanner.V1;

namespace Replanner.Load.Extremes.Kinds;

/// <summary>
/// What the missions of all four kinds share: a time limit, and perhaps ground, batteries and a fence.
/// </summary>
internal sealed class Setting
{
    private const double MetresPerDegree = 111_200;
    private const int MostCircles = 30;
    private const int MostTeeth = 240;

    private readonly Random _random;
    private readonly double _eastMetres;
    private readonly double _southMetres;
    private readonly bool _hasBatteries;
    private readonly bool _areVehiclesAlike;

    /// <summary>What a battery lasts, in lengths of the area's longer side.</summary>
    private readonly double _range;
    private readonly string _fenceName = "no fence";

    /// <param name="random">The source.</param>
    /// <param name="eastMetres">The area's width, from its north-west corner at latitude and longitude 0.</param>
    /// <param name="southMetres">Its height.</param>
    /// <param name="needsGround">Whether the mission must have positions.</param>
    public Setting(Random random, double eastMetres, double southMetres, bool needsGround = false)
    {
        _random = random;
        _eastMetres = eastMetres;
        _southMetres = southMetres;
        TimeLimitSeconds = random.Pick(0.01, 0.3, 1, 1, 3);
        HasGround = needsGround || random.Chance(0.5);
        _hasBatteries = HasGround && random.Chance(0.5);
        _areVehiclesAlike = random.Chance(0.5);
        _range = random.Pick(1.5, 4, 1000);
        if (!HasGround || random.Chance(0.4))
            return;

        var isComb = random.Chance(0.3);
        var count = random.Size(1, isComb ? MostTeeth : MostCircles);
        Fence = new Fence { MarginM = 0, Zones = { isComb ? [Comb(count)] : Circles(count) } };
        _fenceName = isComb ? $"a comb of {count} teeth" : $"{count} circles";
    }

    public double TimeLimitSeconds { get; }

    public bool HasGround { get; }

    public Fence? Fence { get; }

    public static GeoPoint At(double east, double south) =>
        new() { LatitudeDeg = -south / MetresPerDegree, LongitudeDeg = east / MetresPerDegree };

    /// <summary>Anywhere in the area; null with no ground.</summary>
    public GeoPoint? AnyPlace() =>
        HasGround ? At(_random.NextDouble() * _eastMetres, _random.NextDouble() * _southMetres) : null;

    /// <summary>One vehicle's Wh; 0 for no battery.</summary>
    public double Capacity()
    {
        var kilometres = _range * Math.Max(_eastMetres, _southMetres) / 1000;
        return _hasBatteries ? 1 + kilometres * Variation() : 0;
    }

    public EnergyModel? EnergyModel() => _hasBatteries ? new EnergyModel { WhPerKm = 1 } : null;

    /// <summary>A factor that makes each vehicle a type of its own, unless they are all alike.</summary>
    public double Variation() => _areVehiclesAlike ? 1 : 0.5 + _random.NextDouble();

    /// <summary>Gives the spec its planner and time limit, and describes them after the rest.</summary>
    public ExtremeMission Complete(string description, MissionSpec spec, IEnumerable<string> planners)
    {
        spec.Planner = _random.Pick([.. planners]);
        spec.TimeLimitSeconds = TimeLimitSeconds;
        var batteries = _hasBatteries ? "batteries" : "no batteries";
        var ground = HasGround ? $"{batteries}, {_fenceName}" : "no ground";
        return new ExtremeMission($"{description}, {ground}, {spec.Planner} in {TimeLimitSeconds} s", spec);
    }

    private Zone[] Circles(int count)
    {
        var radius = Math.Max(1, Math.Min(_eastMetres, _southMetres) / (4 * Math.Sqrt(count)));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new Zone
                {
                    Exclusion = true,
                    Centre = AnyPlace(),
                    RadiusM = radius,
                }),
        ];
    }

    /// <summary>A zone with its back in the south, and teeth that reach across most of the area.</summary>
    private Zone Comb(int teeth)
    {
        var pitch = _eastMetres / (teeth + 1);
        var comb = new Zone { Exclusion = true };
        for (var tooth = 1; tooth <= teeth; tooth++)
        {
            comb.Polygon.Add(At(tooth * pitch, 0.9 * _southMetres));
            comb.Polygon.Add(At(tooth * pitch, 0.2 * _southMetres));
            comb.Polygon.Add(At((tooth + 0.3) * pitch, 0.2 * _southMetres));
            comb.Polygon.Add(At((tooth + 0.3) * pitch, 0.9 * _southMetres));
        }
        comb.Polygon.Add(At((teeth + 0.3) * pitch, 0.95 * _southMetres));
        comb.Polygon.Add(At(pitch, 0.95 * _southMetres));
        return comb;
    }
}
