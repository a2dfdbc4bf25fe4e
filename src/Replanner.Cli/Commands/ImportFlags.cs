using System.CommandLine;
using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

/// <summary>The flags that say what a ground station's file does not.</summary>
internal sealed class ImportFlags
{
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
        Description = "Add a depot that refills fully",
    };
    private readonly Option<bool> _rally = new("--depots-from-rally") { Description = "Make each rally point a depot" };
    private readonly Option<bool> _keepOrder = new("--keep-order")
    {
        Description = "Keep the file's order, and only put in recharge stops",
    };
    private readonly Option<bool> _union = new("--fence-union")
    {
        Description = "Being inside any one inclusion zone is enough",
    };

    private readonly (Option<double?> Flag, bool NeedsFreeFlight, Action<Patrol, double> Apply)[] _numbers =
    [
        (
            Flags.Number("--cruise-power-w", "N", "In place of --wh-per-km"),
            true,
            OnModels((model, value) => (model.CruisePowerW, model.WhPerKm) = (value, 0))
        ),
        (
            Flags.Number("--cruise-speed", "M/S", "Through the air"),
            true,
            OnModels((model, value) => model.CruiseSpeedMps = value)
        ),
        (
            Flags.Number("--climb-wh-per-m", "N", "The cost of climbing"),
            true,
            OnModels((model, value) => model.ClimbWhPerM = value)
        ),
        (
            Flags.Number("--hover-power-w", "N", "While it holds at a waypoint"),
            true,
            OnModels((model, value) => model.HoverPowerW = value)
        ),
        (
            Flags.Number("--take-off-wh", "N", "The cost of a take-off"),
            true,
            OnModels((model, value) => model.TakeOffWh = value)
        ),
        (
            Flags.Number("--landing-wh", "N", "The cost of a landing"),
            true,
            OnModels((model, value) => model.LandingWh = value)
        ),
        (
            Flags.Number("--recharge-seconds", "N", "The time that a recharge takes"),
            true,
            OnModels((model, value) => model.RechargeSeconds = value)
        ),
        (Flags.Number("--wind-speed", "M/S", "The forecast"), true, (patrol, value) =>
            (patrol.Wind ??= new()).SpeedMps = value
        ),
        (Flags.Number("--wind-from", "DEGREES", "Clockwise from north"), true, (patrol, value) =>
            (patrol.Wind ??= new()).FromDeg = value
        ),
        (
            Flags.Number("--wind-uncertainty", "M/S", "The deviation of the wind from the forecast"),
            true,
            OnModels((model, value) => model.WindUncertaintyMps = value)
        ),
        (
            Flags.Number("--shared-uncertainty", "F", "The deviation of an error that all hops share"),
            false,
            OnModels((model, value) => model.SharedUncertainty = value)
        ),
        (Flags.Number("--fence-margin-m", "N", "The distance to keep from a fence"), true, (patrol, value) =>
            (patrol.Fence ??= new()).MarginM = value
        ),
        (Flags.Number("--max-loss", "P", "The limit on the chance of losing the vehicle"), false, (patrol, value) =>
            (patrol.Safety ??= new()).MaxLossProbability = value
        ),
    ];

    private readonly KindFlags _kinds;

    public ImportFlags(Command command)
    {
        _kinds = new KindFlags(command);
        foreach (
            var option in (Option[])
                [
                    _capacity,
                    _whPerKm,
                    _uncertainty,
                    _reserve,
                    _depots,
                    _rally,
                    _keepOrder,
                    _union,
                    .. _numbers.Select(number => number.Flag),
                ]
        )
        {
            command.Add(option);
        }
    }

    public ImportOptions Read(ParseResult parsed)
    {
        var settings = _numbers
            .Where(number => parsed.GetValue(number.Flag) is not null)
            .Select(number =>
                (
                    number.Flag.Name,
                    number.NeedsFreeFlight,
                    (Action<Patrol>)(patrol => number.Apply(patrol, parsed.GetValue(number.Flag)!.Value))
                )
            )
            .ToList();
        if (parsed.GetValue(_keepOrder))
            settings.Add((_keepOrder.Name, false, patrol => patrol.KeepOrder = true));
        if (parsed.GetValue(_union))
            settings.Add((_union.Name, true, patrol => (patrol.Fence ??= new()).InclusionUnion = true));
        var options = new ImportOptions(
            parsed.GetValue(_capacity),
            parsed.GetValue(_whPerKm),
            parsed.GetValue(_uncertainty),
            parsed.GetValue(_reserve)
        )
        {
            Settings = settings,
            Kinds = _kinds.Read(parsed),
            DepotsFromRallyPoints = parsed.GetValue(_rally),
            Depots = [.. (parsed.GetValue(_depots) ?? []).Select(ReadPlace)],
        };
        return options.Gives("--wind-speed") == options.Gives("--wind-from")
            ? options
            : throw new InvalidInputException("--wind-speed", "and --wind-from go together");
    }

    private static Action<Patrol, double> OnModels(Action<EnergyModel, double> set) =>
        (patrol, value) => patrol.Vehicles.ToList().ForEach(vehicle => set(vehicle.EnergyModel ??= new(), value));

    private GeoPoint ReadPlace(string text) =>
        text.Split(',') is [var latitude, var longitude]
            ? Drawing.Point(_depots.Name, Numbers.Parse(latitude, _depots.Name), Numbers.Parse(longitude, _depots.Name))
            : throw new InvalidInputException(_depots.Name, "takes LAT,LON, like 47.4,8.55");
}
