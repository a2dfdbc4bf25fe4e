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
    private readonly List<(Option<string[]> Flag, int Words, Func<string[], Change> Read)> _flags = [];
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
        Add("--add-target", "NODE LATITUDE LONGITUDE", "Add a target to a mission in free flight", words => new()
            {
                AddNode = new()
                {
                    Node = new()
                    {
                        Id = words[0],
                        Reward = 1,
                        Geo = new() { LatitudeDeg = Number(words[1]), LongitudeDeg = Number(words[2]) },
                    },
                },
            });
        Add("--set-reward", "NODE REWARD", "Make a node a target, or reweight one", words => new()
            {
                SetReward = new() { NodeId = words[0], Reward = Number(words[1]) },
            });
        Add("--remove-target", "NODE", "No longer seek a target", words => new() { RemoveTarget = words[0] });
        Add("--close-edge", "FROM TO", "Avoid an edge", words => new()
            {
                CloseEdge = new() { From = words[0], To = words[1] },
            });
        Add("--open-edge", "FROM TO", "Use a closed or blocked edge again", words => new()
            {
                OpenEdge = new() { From = words[0], To = words[1] },
            });
        Add("--close-depot", "NODE", "Take a depot out of service", words => new() { CloseDepot = words[0] });
        Add("--open-depot", "NODE", "Put it back", words => new() { OpenDepot = words[0] });
        Add("--no-fly", "LATITUDE LONGITUDE METRES", "Add a circle to stay out of", words => new()
            {
                AddZone = new()
                {
                    Exclusion = true,
                    Centre = new() { LatitudeDeg = Number(words[0]), LongitudeDeg = Number(words[1]) },
                    RadiusM = Number(words[2]),
                },
            });
        Add("--drop-vehicle", "VEHICLE", "Count a vehicle as lost, so that the others take over", words =>
            new() { DropVehicle = words[0] }
        );
        Add("--map", "FILE", "Give a search a new map", words =>
            new()
            {
                SetMap = new() { Probabilities = { MapReader.Read(SourceFile.Read(words[0], []), []).Probabilities } },
            }
        );
        Add("--set-horizon", "VEHICLE N", "Change a search vehicle's endurance; \"\" for all", words => new()
            {
                SetHorizon = new()
                {
                    VehicleId = words[0],
                    Horizon = (uint)Require.Between(Number(words[1]), 1, 1e9, "--set-horizon"),
                },
            });
        Add("--found", "X,Y", "A search has succeeded", words => new() { Found = words[0] });
        Add("--add-sensor", "X Y RADIUS", "Add a sensor to a coverage", words => new()
            {
                AddSensor = new()
                {
                    X = Number(words[0]),
                    Y = Number(words[1]),
                    Radius = Number(words[2]),
                },
            });
        Add("--set-survival", "FROM TO P", "Change the chance of a recon's crossing, both ways", words => new()
            {
                SetSurvival = new()
                {
                    From = words[0],
                    To = words[1],
                    BothWays = true,
                    Survival = Number(words[2]),
                },
            });
        Add("--set-transmit-success", "NODE P", "And of a transmission", words => new()
            {
                SetTransmitSuccess = new() { NodeId = words[0], TransmitSuccess = Number(words[1]) },
            });
        Add("--add-site", "SITE LATITUDE LONGITUDE DWELL", "Add a site to an assignment", words => new()
            {
                AddSite = new()
                {
                    Id = words[0],
                    Geo = new() { LatitudeDeg = Number(words[1]), LongitudeDeg = Number(words[2]) },
                    DwellSeconds = Number(words[3]),
                },
            });
        Add("--set-windows", "SITE OPEN-CLOSE", "Move a site's windows; quote several", words => new()
            {
                SetWindows = new()
                {
                    SiteId = words[0],
                    Windows = { AssignmentFiles.Windows(words[1], "--set-windows") },
                },
            });
        _flags.ForEach(entry => command.Add(entry.Flag));
        command.Add(_file);
        command.Add(_revision);
    }

    public ChangeMissionRequest Read(ParseResult parsed, string missionId)
    {
        var request = parsed.GetValue(_file) is { } path
            ? MessageJson.Read<ChangeMissionRequest>(SourceFile.Read(path, []))
            : new ChangeMissionRequest();
        foreach (var (flag, count, read) in _flags)
        {
            foreach (var words in (parsed.GetValue(flag) ?? []).Chunk(count))
            {
                request.Changes.Add(
                    words.Length == count
                        ? read(words)
                        : throw new InvalidInputException(flag.Name, $"takes {flag.HelpName}")
                );
            }
        }
        if (parsed.GetValue(_revision) is { } revision)
            request.ExpectedRevision = revision;
        (request.MissionId, request.RequestId) = (
            missionId,
            request.RequestId.Length > 0 ? request.RequestId : $"{Guid.NewGuid():N}"
        );
        return request;
    }

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new InvalidInputException(Api.Fields.Quote(text), "is not a number");

    private void Add(string name, string words, string description, Func<string[], Change> read)
    {
        var count = words.Split(' ').Length;
        _flags.Add(
            (
                new Option<string[]>(name)
                {
                    HelpName = words,
                    Description = description,
                    AllowMultipleArgumentsPerToken = count > 1,
                },
                count,
                read
            )
        );
    }
}
