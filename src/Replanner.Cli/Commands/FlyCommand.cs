using System.CommandLine;
using System.Net.Sockets;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.Cli.Serving;
using Replanner.Daemon;
using Replanner.Planning;
using Replanner.V1;
using Replanner.Vehicles.Bridge;
using Client = Replanner.V1.MissionService.MissionServiceClient;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

internal sealed class FlyCommand : Command
{
    private readonly Option<bool> _download = new("--from-autopilot")
    {
        Description = "In place of FILE: fly the mission, fence and rally points on the autopilot",
    };
    private readonly Option<string> _vehicle = Flags.Vehicle();
    private readonly MavlinkFlags _mavlink;
    private readonly PilotFlags _pilot;
    private readonly MissionFileFlags _files;
    private readonly DaemonFlags _daemon;

    private FlyCommand()
        : base(
            "fly",
            "Run the daemon and the bridge together, on a companion computer. Run again, it resumes the mission, "
                + "disengaged"
        )
    {
        _mavlink = new MavlinkFlags(this);
        _pilot = new PilotFlags(this);
        Add(_download);
        Add(_vehicle);
        _files = new MissionFileFlags(this, ArgumentArity.ZeroOrMore);
        _daemon = new DaemonFlags(this);
        SetAction(RunAsync);
    }

    public static Command Create() => new FlyCommand();

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var isFromAutopilot = parsed.GetValue(_download);
        var hasFiles = _files.Paths(parsed).Length > 0;
        if (isFromAutopilot == hasFiles)
            throw new InvalidInputException("FILE", $"give a mission file or {_download.Name}, and not both");
        var spec = hasFiles ? Checked(_files.Load(parsed), parsed) : null;
        var options = _pilot.Read(parsed);

        // SIGTERM is caught only once this has returned its task.
        await Task.Yield();
        using var session = _mavlink.Open(parsed);
        var folder = Directory.CreateTempSubdirectory("replanner-fly-");
        try
        {
            var socket = Path.Combine(folder.FullName, "own.sock");
            await using var daemon = await DaemonServer.StartAsync(
                _daemon.Read(parsed, Environment.GetEnvironmentVariable) with
                {
                    OwnSocket = new UnixDomainSocketEndPoint(socket),
                }
            );
            ServeCommand.Announce(parsed, daemon);
            using var supervisor = new Supervisor(() => daemon.IsResponsive && session.IsOnTime);
            using var channel = DaemonAddress.Connect(DaemonAddress.UnixPrefix + socket);

            var (mission, isResumed) = await OpenMissionAsync(
                parsed,
                channel.Missions(parsed.Note),
                session,
                spec,
                cancellation
            );
            foreach (var line in Text.Of(mission.Status.LeftOut))
                parsed.Note(line);
            await session.BridgeAsync(
                channel,
                mission.SpecToFly(),
                parsed.GetValue(_vehicle),
                options,
                engage: _pilot.Engages(parsed) && !isResumed,
                cancellation
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>
    /// Creates the mission, or resumes the one that an earlier run stored. With no spec, a new mission is downloaded
    /// from the autopilot.
    /// </summary>
    private async Task<(Mission Mission, bool IsResumed)> OpenMissionAsync(
        ParseResult parsed,
        Client missions,
        AutopilotSession session,
        MissionSpec? spec,
        CancellationToken cancellation
    )
    {
        var id = spec?.Id ?? _files.Id(parsed) ?? BridgeCommand.DownloadedName;
        var list = await missions.ListMissionsAsync(new(), cancellationToken: cancellation);
        var stored = list.Missions.FirstOrDefault(mission => mission.Id == id);
        if (stored?.Phase == MissionPhase.Finished)
        {
            throw new InvalidInputException(
                "--id",
                $"mission \"{id}\" has been flown already; choose another id to fly it again"
            );
        }

        if (spec is null && stored is null)
        {
            spec = Checked(
                _files.Load(parsed, await session.DownloadAsync(_files.Options(parsed), cancellation), id),
                parsed
            );
        }

        // Creating it again changes nothing, and fails if the file is no longer the same.
        var mission = spec is null
            ? (await missions.GetMissionAsync(new() { MissionId = id }, cancellationToken: cancellation)).Mission
            : (await missions.CreateMissionAsync(new() { Spec = spec }, cancellationToken: cancellation)).Mission;
        if (stored is not null)
        {
            parsed.Note(
                $"resuming mission {id} with {stored.VisitedCount} of {Text.Count(stored.TargetCount, "target")} "
                    + "visited; disengaged until an operator has checked the battery and engages it"
            );
        }
        return (mission, stored is not null);
    }

    /// <summary>
    /// Refuses a mission that the bridge cannot fly, and gives it an id that will be the same after a restart.
    /// </summary>
    private MissionSpec Checked(MissionSpec spec, ParseResult parsed)
    {
        if (spec.Id.Length == 0)
            spec.Id = Path.GetFileNameWithoutExtension(_files.Paths(parsed)[0]);
        _ = BridgeMission.Of(_files.Check(spec, parsed).Spec, parsed.GetValue(_vehicle));
        return spec;
    }
}
