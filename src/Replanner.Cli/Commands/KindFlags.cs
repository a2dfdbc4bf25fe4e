using System.CommandLine;
using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Planning;

namespace Replanner.Cli.Commands;

/// <summary>The flags that make a fleet, and that make a mission of a map or table.</summary>
internal sealed class KindFlags
{
    private const int MaxVehicles = 1000;

    private readonly Option<string> _kind = new("--kind")
    {
        Description = "What the mission is, where the file is only a table",
    };
    private readonly Option<int?> _vehicles = new("--vehicles")
    {
        HelpName = "N",
        Description = "Fly so many copies of the first vehicle",
    };
    private readonly Option<uint?> _horizon = new("--horizon")
    {
        HelpName = "N",
        Description = "Search: the time points, first and last included",
    };
    private readonly Option<double?> _alpha = Flags.Number(
        "--alpha",
        "F",
        "Search: the weight of probability against time"
    );
    private readonly Option<bool> _strict = new("--strict") { Description = "Search: enter no cell twice" };
    private readonly Option<string[]> _stations = new("--station")
    {
        HelpName = "X,Y",
        Description = "Search, coverage: where the vehicles start and end; several are dealt out in turn",
    };
    private readonly Option<string> _origin = new("--origin")
    {
        HelpName = "LAT,LON[,HEIGHT]",
        Description = "A grid's north-west corner, and the height above home to fly at",
    };
    private readonly Option<double?> _cellSize = Flags.Number("--cell-size-m", "N", "A grid's cells");
    private readonly Option<double?> _radius = Flags.Number(
        "--sensor-radius-m",
        "N",
        "Assignment: an orbit watches the sites within this"
    );

    public KindFlags(Command command)
    {
        _kind.AcceptOnlyFromAmong("patrol", "search", "coverage", "recon", "assignment");
        Flags.AddTo(command, _kind, _vehicles, _horizon, _alpha, _strict, _stations, _origin, _cellSize, _radius);
    }

    public KindOptions Read(ParseResult parsed) =>
        new()
        {
            Kind = parsed.GetValue(_kind),
            Vehicles = parsed.GetValue(_vehicles) is { } count
                ? (int)Require.Between(count, 1, MaxVehicles, _vehicles.Name)
                : null,
            Horizon = parsed.GetValue(_horizon),
            Alpha = parsed.GetValue(_alpha) is { } alpha ? Require.Between(alpha, 0, 1, _alpha.Name) : null,
            IsStrict = parsed.GetValue(_strict),
            Stations = parsed.GetValue(_stations) ?? [],
            SensorRadiusM = parsed.GetValue(_radius),
            CellSizeM = parsed.GetValue(_cellSize),
            Origin = parsed.GetValue(_origin) is { } origin ? ReadOrigin(origin) : null,
        };

    private V1.GeoPoint ReadOrigin(string text)
    {
        var flag = _origin.Name;
        double[] numbers = [.. text.Split(',').Select(part => Numbers.Parse(part, flag))];
        return numbers switch
        {
            [var latitude, var longitude] => MissionDraft.Point(flag, latitude, longitude),
            [var latitude, var longitude, var height] => MissionDraft.Point(
                flag,
                latitude,
                longitude,
                height,
                V1.AltitudeFrame.Home
            ),
            _ => throw new InvalidInputException(flag, "takes LAT,LON, like 47.4,8.55"),
        };
    }
}
