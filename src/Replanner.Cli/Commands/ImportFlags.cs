using System.CommandLine;
using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

/// <summary>The flags that say what a ground station's file does not.</summary>
internal sealed class ImportFlags
{
    private const string CruisePowerFlag = "--cruise-power-w";

    private readonly Option<string> _profile = new("--profile")
    {
        HelpName = "FILE",
        Description = "An aircraft's figures, as `bridge fit --out` writes them. Other flags override it",
    };
    private readonly Option<double?> _capacity = Flags.Number("--capacity-wh", "N", "The battery's capacity");
    private readonly Option<double?> _whPerKm = Flags.Number(
        "--wh-per-km",
        "N",
        "The mean cost of a kilometre in still air"
    );
    private readonly Option<double?> _uncertainty = Flags.Number(
        "--uncertainty",
        "F",
        "The most by which a hop strays from its mean cost, as a share"
    );
    private readonly Option<double?> _reserve = Flags.Number(
        "--reserve-percent",
        "N",
        "The part of the capacity that must stay unused"
    );
    private readonly Option<string[]> _depots = new("--depot")
    {
        HelpName = "LAT,LON",
        Description = "Patrol: add a depot that refills fully",
    };
    private readonly Option<bool> _rally = new("--depots-from-rally")
    {
        Description = "Patrol: make each rally point a depot",
    };
    private readonly Option<bool> _keepOrder = new("--keep-order")
    {
        Description = "Patrol: keep the file's order, and only put in recharge stops",
    };
    private readonly Option<bool> _acceptChanges = new(ImportOptions.AcceptChangesFlag)
    {
        Description = "Leave out what cannot be carried over, even if the aircraft then flies or drops differently",
    };
    private readonly Option<string[]> _offValues = new(ImportOptions.OffValueFlag)
    {
        HelpName = "OUTPUT=VALUE",
        Description = "The value at which a servo, actuator or relay is off, as in servo9=1900",
    };
    private readonly Option<string[]> _noFly = new(ImportOptions.NoFlyFlag)
    {
        HelpName = "FILE",
        Description = "Stay out of every shape in this file, whatever it is called",
    };
    private readonly Option<string[]> _fence = new(ImportOptions.FenceFlag)
    {
        HelpName = "FILE",
        Description = "Stay inside the areas of this file, but for those that it calls no-fly",
    };
    private readonly Option<bool> _union = new("--fence-union")
    {
        Description = "Being inside any one inclusion zone is enough",
    };

    private readonly Option<string> _speedHeld = new Option<string>("--speed-held")
    {
        Description = "The speed that the autopilot keeps in a wind; multicopters keep that over the ground",
    }.AcceptOnlyFromAmong("air", "ground");

    private readonly NumberFlag[] _numbers =
    [
        ModelFlag(CruisePowerFlag, "N", "In place of --wh-per-km", SetCruisePower),
        new(
            Flags.Number("--cruise-speed", "M/S", "Through the air, or over the ground as --speed-held says"),
            SettingScope.Battery,
            NeedsFreeFlight: true,
            SetCruiseSpeed
        ),
        ModelFlag("--max-airspeed", "M/S", "The most that it can do against a wind", (model, value) =>
            model.MaxAirspeedMps = value
        ),
        ModelFlag("--acceleration", "M/S²", "Makes stops and turns take time; 0 for none", SetAcceleration),
        ModelFlag("--climb-wh-per-m", "N", "The cost of climbing", (model, value) => model.ClimbWhPerM = value),
        ModelFlag("--hover-power-w", "N", "While it holds at a waypoint", (model, value) => model.HoverPowerW = value),
        ModelFlag("--take-off-wh", "N", "The cost of a take-off", (model, value) => model.TakeOffWh = value),
        ModelFlag("--landing-wh", "N", "The cost of a landing", (model, value) => model.LandingWh = value),
        ModelFlag("--recharge-seconds", "N", "The time that a recharge takes", (model, value) =>
            model.RechargeSeconds = value
        ),
        MissionFlag("--wind-speed", "M/S", "The forecast", (flight, value) => flight.EnsureWind().SpeedMps = value),
        MissionFlag("--wind-from", "DEGREES", "Clockwise from north", (flight, value) =>
            flight.EnsureWind().FromDeg = value
        ),
        ModelFlag("--wind-uncertainty", "M/S", "The deviation of the wind from the forecast", (model, value) =>
            model.WindUncertaintyMps = value
        ),
        ModelFlag(
            "--shared-uncertainty",
            "F",
            "The deviation of an error that all hops share",
            (model, value) => model.SharedUncertainty = value,
            needsFreeFlight: false
        ),
        MissionFlag("--fence-margin-m", "N", "The distance to keep from a fence", (flight, value) =>
            flight.EnsureFence().MarginM = value
        ),
        MissionFlag(
            "--max-loss",
            "P",
            "The limit on the chance of losing the vehicle",
            (flight, value) => flight.EnsureSafety().MaxLossProbability = value,
            needsFreeFlight: false
        ),
    ];

    private readonly KindFlags _kinds;

    public ImportFlags(Command command)
    {
        _kinds = new KindFlags(command);
        Flags.AddTo(
            command,
            _profile,
            _capacity,
            _whPerKm,
            _uncertainty,
            _reserve,
            _depots,
            _rally,
            _keepOrder,
            _acceptChanges,
            _offValues,
            _noFly,
            _fence,
            _union,
            _speedHeld
        );
        Flags.AddTo(command, _numbers.Select(number => number.Option));
    }

    public ImportOptions Read(ParseResult parsed)
    {
        var profile = parsed.GetValue(_profile) is { } path ? ProfileFile.Read(path) : new() { EnergyModel = new() };
        var profiled = ProfileFile.NumbersOf(profile);

        // Either flag for the cost of cruising replaces the profile's, whichever that has.
        if (parsed.GetValue(_whPerKm) is not null || parsed.GetValue<double?>(CruisePowerFlag) is not null)
        {
            profiled.Remove(_whPerKm.Name);
            profiled.Remove(CruisePowerFlag);
        }

        double? Number(Option<double?> flag) =>
            parsed.GetValue(flag) ?? (profiled.TryGetValue(flag.Name, out var value) ? value : null);
        var options = new ImportOptions(Number(_capacity), Number(_whPerKm), Number(_uncertainty), Number(_reserve))
        {
            Settings = ReadSettings(parsed, Number, profile),
            Kinds = _kinds.Read(parsed),
            DepotsFromRallyPoints = parsed.GetValue(_rally),
            AcceptsChanges = parsed.GetValue(_acceptChanges),
            OffValues = ReadOffValues(parsed.GetValue(_offValues) ?? []),
            NoFlyFiles = parsed.GetValue(_noFly) ?? [],
            FenceFiles = parsed.GetValue(_fence) ?? [],
            Depots = [.. (parsed.GetValue(_depots) ?? []).Select(ReadPlace)],
        };
        if (options.Gives("--wind-speed") != options.Gives("--wind-from"))
            throw new InvalidInputException("--wind-speed", "and --wind-from go together");
        return options;
    }

    private static NumberFlag MissionFlag(
        string name,
        string unit,
        string description,
        Action<FlightFields, double> set,
        bool needsFreeFlight = true
    )
    {
        void Set(MissionSpec spec, double value) => set(new FlightFields(spec), value);
        return new(Flags.Number(name, unit, description), SettingScope.Mission, needsFreeFlight, Set);
    }

    /// <summary>A flag that sets a figure in every vehicle's energy model.</summary>
    private static NumberFlag ModelFlag(
        string name,
        string unit,
        string description,
        Action<EnergyModel, double> set,
        bool needsFreeFlight = true
    )
    {
        void SetAll(MissionSpec spec, double value)
        {
            foreach (var vehicle in new FlightFields(spec).Vehicles)
                set(vehicle.EnsureModel(), value);
        }
        return new(Flags.Number(name, unit, description), SettingScope.Battery, needsFreeFlight, SetAll);
    }

    /// <summary>An assignment's timetable has a speed of its own, which must agree with the energy model's.</summary>
    private static void SetCruiseSpeed(MissionSpec spec, double metresPerSecond)
    {
        foreach (var vehicle in new FlightFields(spec).Vehicles)
            vehicle.EnsureModel().CruiseSpeedMps = metresPerSecond;
        foreach (var vehicle in spec.Assignment?.Vehicles ?? [])
            vehicle.SpeedMps = metresPerSecond;
    }

    private static void SetCruisePower(EnergyModel model, double watts)
    {
        model.CruisePowerW = watts;
        model.WhPerKm = 0;
    }

    private static void HoldSpeed(MissionSpec spec, string held)
    {
        foreach (var vehicle in new FlightFields(spec).Vehicles)
            vehicle.EnsureModel().SpeedHeld = held == "ground" ? SpeedHeld.Ground : SpeedHeld.Air;
    }

    /// <summary>Unless the cost of cruising is given too, it is read off the curve at whatever the speed is.</summary>
    private static void SetPowerCurve(MissionSpec spec, IEnumerable<PowerPoint> curve, bool isOnlyShape)
    {
        foreach (var model in new FlightFields(spec).Vehicles.Select(vehicle => vehicle.EnsureModel()))
        {
            model.PowerCurve.Clear();
            model.PowerCurve.Add(curve);
            if (!isOnlyShape)
                SetCruisePower(model, watts: 0);
        }
    }

    private static void SetAcceleration(EnergyModel model, double metresPerSecondSquared)
    {
        if (metresPerSecondSquared == 0)
            model.ClearAccelerationMps2();
        else
            model.AccelerationMps2 = metresPerSecondSquared;
    }

    private static void KeepOrder(MissionSpec spec) => spec.Patrol.KeepOrder = true;

    private static Dictionary<string, double> ReadOffValues(string[] words)
    {
        var values = new Dictionary<string, double>();
        foreach (var word in words)
        {
            var match = Regex.Match(word.ToLowerInvariant(), @"^((?:servo|actuator|relay)\d+)=(.+)$");
            if (!match.Success)
            {
                throw new InvalidInputException(
                    ImportOptions.OffValueFlag,
                    $"{Fields.Quote(word)} is not like servo9=1900"
                );
            }

            values[match.Groups[1].Value] = Numbers.Parse(match.Groups[2].Value, ImportOptions.OffValueFlag);
        }
        return values;
    }

    private static void UniteInclusions(MissionSpec spec) => new FlightFields(spec).EnsureFence().InclusionUnion = true;

    private List<MissionSetting> ReadSettings(
        ParseResult parsed,
        Func<Option<double?>, double?> numberOf,
        VehicleProfile profile
    )
    {
        var settings = new List<MissionSetting>();
        foreach (var (option, scope, needsFreeFlight, set) in _numbers)
        {
            if (numberOf(option) is { } value)
                settings.Add(new(option.Name, scope, needsFreeFlight, spec => set(spec, value)));
        }
        if (profile.EnergyModel.PowerCurve is { Count: > 0 } curve)
        {
            var isOnlyShape =
                numberOf(_whPerKm) is not null || settings.Exists(setting => setting.Flag == CruisePowerFlag);
            void SetCurve(MissionSpec spec) => SetPowerCurve(spec, curve, isOnlyShape);
            settings.Add(new(_profile.Name, SettingScope.Battery, NeedsFreeFlight: true, SetCurve));
        }
        if ((parsed.GetValue(_speedHeld) ?? ProfileFile.SpeedHeldOf(profile)) is { } held)
        {
            settings.Add(
                new(_speedHeld.Name, SettingScope.Battery, NeedsFreeFlight: true, spec => HoldSpeed(spec, held))
            );
        }

        if (parsed.GetValue(_keepOrder))
            settings.Add(new(_keepOrder.Name, SettingScope.Patrol, NeedsFreeFlight: false, KeepOrder));
        if (parsed.GetValue(_union))
            settings.Add(new(_union.Name, SettingScope.Mission, NeedsFreeFlight: true, UniteInclusions));
        return settings;
    }

    private GeoPoint ReadPlace(string text) =>
        text.Split(',') is [var latitude, var longitude]
            ? MissionDraft.Point(
                _depots.Name,
                Numbers.Parse(latitude, _depots.Name),
                Numbers.Parse(longitude, _depots.Name)
            )
            : throw new InvalidInputException(_depots.Name, "takes LAT,LON, like 47.4,8.55");

    private sealed record NumberFlag(
        Option<double?> Option,
        SettingScope Scope,
        bool NeedsFreeFlight,
        Action<MissionSpec, double> Set
    );
}
