using System.CommandLine;
using System.Globalization;
using Replanner.Formats;
using Replanner.Formats.Import;
using Replanner.Formats.Json;
using Replanner.Planning;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

/// <summary>The flags of `mission change`. Each may be given several times.</summary>
internal sealed class ChangeFlags
{
    private const double MaxHorizon = 1e9;

    private readonly List<ChangeFlag> _flags = [];
    private readonly List<string> _notes = [];
    private readonly Option<string> _file = new("--file")
    {
        HelpName = "FILE",
        Description = "A ChangeMissionRequest as JSON, for a node with edges, a vehicle, or anything else",
    };
    private readonly Option<ulong?> _revision = new("--revision")
    {
        HelpName = "N",
        Description = "Refuse the change unless the mission is at this revision",
    };

    public ChangeFlags(Command command)
    {
        Add("--add-target", "NODE LATITUDE LONGITUDE", "Add a target to a mission in free flight", AddTarget);
        Add("--set-reward", "NODE REWARD", "Make a node a target, or reweight one", SetReward);
        Add("--remove-target", "NODE", "No longer seek a target", words => new() { RemoveTarget = words[0] });
        Add("--close-edge", "FROM TO", "Avoid an edge", CloseEdge);
        Add("--open-edge", "FROM TO", "Use a closed or blocked edge again", OpenEdge);
        Add("--close-depot", "NODE", "Take a depot out of service", words => new() { CloseDepot = words[0] });
        Add("--open-depot", "NODE", "Put it back", words => new() { OpenDepot = words[0] });
        Add("--no-fly", "LATITUDE LONGITUDE METRES", "Add a circle to stay out of", AddNoFlyCircle);
        Add("--drop-vehicle", "VEHICLE", "Count a vehicle as lost, so that the others take over", DropVehicle);
        Add("--map", "FILE", "Give a search a new map", SetMap);
        Add("--set-horizon", "VEHICLE N", "Change a search vehicle's endurance; \"\" for all", SetHorizon);
        Add("--found", "X,Y", "A search has succeeded", words => new() { Found = words[0] });
        Add("--add-sensor", "X Y RADIUS", "Add a sensor to a coverage", AddSensor);
        Add("--set-survival", "FROM TO P", "Change the chance of a recon's crossing, both ways", SetSurvival);
        Add("--set-transmit-success", "NODE P", "And of a transmission", SetTransmitSuccess);
        Add("--add-site", "SITE LATITUDE LONGITUDE DWELL", "Add a site to an assignment", AddSite);
        Add("--set-windows", "SITE OPEN-CLOSE", "Move a site's windows; quote several", SetWindows);
        foreach (var flag in _flags)
            command.Add(flag.Option);
        command.Add(_file);
        command.Add(_revision);
    }

    public ChangeMissionRequest Read(ParseResult parsed, string missionId)
    {
        var request = parsed.GetValue(_file) is { } path
            ? MessageJson.Read<ChangeMissionRequest>(SourceFile.Read(path, _notes))
            : new ChangeMissionRequest();
        foreach (var (flag, count, read) in _flags)
        {
            foreach (var words in (parsed.GetValue(flag) ?? []).Chunk(count))
            {
                if (words.Length != count)
                    throw new InvalidInputException(flag.Name, $"takes {flag.HelpName}");
                request.Changes.Add(read(words));
            }
        }
        foreach (var note in _notes)
            parsed.Note($"note: {note}");
        if (parsed.GetValue(_revision) is { } revision)
            request.ExpectedRevision = revision;
        request.MissionId = missionId;
        if (request.RequestId.Length == 0)
            request.RequestId = $"{Guid.NewGuid():N}";
        return request;
    }

    // Each of these reads one flag's words, in the order that its help gives.
    private static Change AddTarget(string[] words)
    {
        var node = new Node
        {
            Id = words[0],
            Reward = 1,
            Geo = Place(words[1], words[2]),
        };
        return new() { AddNode = new() { Node = node } };
    }

    private static Change SetReward(string[] words) =>
        new()
        {
            SetReward = new() { NodeId = words[0], Reward = Number(words[1]) },
        };

    private static Change CloseEdge(string[] words) =>
        new()
        {
            CloseEdge = new() { From = words[0], To = words[1] },
        };

    private static Change OpenEdge(string[] words) =>
        new()
        {
            OpenEdge = new() { From = words[0], To = words[1] },
        };

    private static Change AddNoFlyCircle(string[] words) =>
        new()
        {
            AddZone = new()
            {
                Exclusion = true,
                Centre = Place(words[0], words[1]),
                RadiusM = Number(words[2]),
            },
        };

    private static Change DropVehicle(string[] words) => new() { DropVehicle = words[0] };

    private Change SetMap(string[] words)
    {
        var map = MapReader.Read(SourceFile.Read(words[0], _notes), _notes);
        return new() { SetMap = new() { Probabilities = { map.Probabilities } } };
    }

    private static Change SetHorizon(string[] words)
    {
        var horizon = (uint)Require.Between(Number(words[1]), 1, MaxHorizon, "--set-horizon");
        return new()
        {
            SetHorizon = new() { VehicleId = words[0], Horizon = horizon },
        };
    }

    private static Change AddSensor(string[] words) =>
        new()
        {
            AddSensor = new()
            {
                X = Number(words[0]),
                Y = Number(words[1]),
                Radius = Number(words[2]),
            },
        };

    private static Change SetSurvival(string[] words) =>
        new()
        {
            SetSurvival = new()
            {
                From = words[0],
                To = words[1],
                BothWays = true,
                Survival = Number(words[2]),
            },
        };

    private static Change SetTransmitSuccess(string[] words) =>
        new()
        {
            SetTransmitSuccess = new() { NodeId = words[0], TransmitSuccess = Number(words[1]) },
        };

    private static Change AddSite(string[] words) =>
        new()
        {
            AddSite = new()
            {
                Id = words[0],
                Geo = Place(words[1], words[2]),
                DwellSeconds = Number(words[3]),
            },
        };

    private static Change SetWindows(string[] words) =>
        new()
        {
            SetWindows = new() { SiteId = words[0], Windows = { TimeWindows.Parse(words[1], "--set-windows") } },
        };

    private static GeoPoint Place(string latitude, string longitude) =>
        new() { LatitudeDeg = Number(latitude), LongitudeDeg = Number(longitude) };

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new InvalidInputException(Api.Fields.Quote(text), "is not a number");

    private void Add(string name, string words, string description, Func<string[], Change> read)
    {
        var count = words.Split(' ').Length;
        var option = new Option<string[]>(name)
        {
            HelpName = words,
            Description = description,
            AllowMultipleArgumentsPerToken = count > 1,
        };
        _flags.Add(new ChangeFlag(option, count, read));
    }

    private sealed record ChangeFlag(Option<string[]> Option, int WordCount, Func<string[], Change> Read);
}
