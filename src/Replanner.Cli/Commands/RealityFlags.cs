using System.CommandLine;
using Replanner.Api;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Cli.Commands;

/// <summary>The flags that make a simulated flight differ from its model.</summary>
internal sealed class RealityFlags
{
    private const double MaxPerVehicleValue = 1e9;

    private readonly Option<double?> _drain = Flags.Number(
        "--real-drain",
        "F",
        "Real costs over the model's, like 1.3 [default: drawn by --shared-uncertainty]"
    );
    private readonly Option<double?> _speed = Flags.Number(
        "--real-wind-speed",
        "M/S",
        "The real wind, in place of the forecast [default: drawn by --wind-uncertainty]"
    );
    private readonly Option<double?> _from = Flags.Number(
        "--real-wind-from",
        "DEGREES",
        "Where that comes from [default: 0]"
    );
    private readonly Option<double?> _shift = Flags.Number(
        "--real-wind-shift",
        "DEGREES",
        "How far the wind turns while one charge is flown"
    );
    private readonly Option<double?> _noise = Flags.Number(
        "--real-reading-noise",
        "F",
        "The most by which a reading is off, as a share of the capacity"
    );
    private readonly Option<double?> _charge = Flags.Number(
        "--real-charge-limit",
        "F",
        "The share of the capacity at which charging stops"
    );
    private readonly Option<string[]> _losses = new("--real-loss")
    {
        HelpName = "VEHICLE=HOPS",
        Description = "Lose a vehicle after so many hops",
    };
    private readonly Option<string[]> _slow = new("--real-slowness")
    {
        HelpName = "VEHICLE=F",
        Description = "A vehicle takes so many times longer than it should",
    };
    private readonly Option<string> _target = new("--real-target")
    {
        HelpName = "X,Y",
        Description = "The cell in which a search's target is",
    };

    public RealityFlags(Command command) =>
        Flags.AddTo(command, _drain, _speed, _from, _shift, _noise, _charge, _losses, _slow, _target);

    public Reality Read(ParseResult parsed, MissionDefinition definition)
    {
        if (parsed.GetValue(_target) is { } cell && (definition.Spec.Search is null || definition.FindNode(cell) < 0))
            throw new InvalidInputException(_target.Name, "must be a cell of a search");
        double Value(Option<double?> flag, double otherwise, double least, double most) =>
            Require.Between(parsed.GetValue(flag) ?? otherwise, least, most, flag.Name);
        return new Reality
        {
            Seed = definition.Spec.Seed,
            Drain = parsed.GetValue(_drain) is null ? null : Value(_drain, otherwise: 1, least: 0.01, most: 100),
            Wind = parsed.GetValue(_speed) is null
                ? null
                : Wind.From(
                    Value(_from, otherwise: 0, least: -360, most: 360),
                    Value(_speed, otherwise: 0, least: 0, most: 100)
                ),
            WindShiftDeg = Value(_shift, otherwise: 0, least: -3600, most: 3600),
            ReadingNoise = Value(_noise, otherwise: 0, least: 0, most: 1),
            ChargeLimit = Value(_charge, otherwise: 1, least: 0, most: 1),
            Losses = ByVehicle(parsed, _losses, definition, least: 0)
                .ToDictionary(pair => pair.Key, pair => (int)pair.Value),
            Slowness = ByVehicle(parsed, _slow, definition, least: 0.01),
            TargetAt = parsed.GetValue(_target),
        };
    }

    /// <summary>Reads a flag that takes VEHICLE=NUMBER. Of several values for one vehicle, the first counts.</summary>
    private static Dictionary<string, double> ByVehicle(
        ParseResult parsed,
        Option<string[]> flag,
        MissionDefinition definition,
        double least
    )
    {
        var values = new Dictionary<string, double>();
        foreach (var text in parsed.GetValue(flag) ?? [])
        {
            if (text.Split('=') is not [var id, var value] || !definition.Mission.VehicleIds.Contains(id))
            {
                throw new InvalidInputException(
                    flag.Name,
                    $"takes {flag.HelpName}, with one of the mission's vehicles"
                );
            }

            var number = Formats.Import.Numbers.Parse(value, flag.Name);
            values.TryAdd(id, Require.Between(number, least, MaxPerVehicleValue, flag.Name));
        }
        return values;
    }
}
