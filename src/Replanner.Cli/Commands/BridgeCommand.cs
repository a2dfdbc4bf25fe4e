using System.CommandLine;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.Cli.Serving;
using Replanner.Planning;
using Replanner.Vehicles.Bridge;
using Replanner.Vehicles.Mavlink.Wire;
using static System.FormattableString;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

internal static class BridgeCommand
{
    public const string DownloadedName = "autopilot";

    private const int ConnectAttempts = 8;

    public static Command Create()
    {
        var mission = new Option<string>("--mission") { HelpName = "ID", Description = "The mission on the daemon" };
        var vehicle = Flags.Vehicle();
        var command = new Command(
            "bridge",
            "Link a PX4 or ArduCopter autopilot to a daemon. It only watches until engaged"
        )
        {
            mission,
            vehicle,
            Download(),
            Replay(),
            FitCommand.Create(),
        };
        var mavlink = new MavlinkFlags(command);
        var pilot = new PilotFlags(command);
        var server = new ServerFlags(command, "The daemon", recursive: false);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var id = parsed.GetValue(mission) ?? throw new InvalidInputException(mission.Name, "is required");
                var options = pilot.Read(parsed);
                using var session = mavlink.Open(parsed);
                using var channel = server.Connect(parsed);
                var missions = channel.Missions(parsed.Note);
                var response = await Backoff.RetryAsync(
                    () => missions.GetMissionAsync(new() { MissionId = id }, cancellationToken: cancellation),
                    ConnectAttempts,
                    cancellation
                );
                var spec = response.Mission.SpecToFly();
                await session.BridgeAsync(
                    channel,
                    spec,
                    parsed.GetValue(vehicle),
                    options,
                    pilot.Engages(parsed),
                    cancellation
                );
            }
        );
        return command;
    }

    private static Command Download()
    {
        var command = new Command(
            "download",
            "Print the autopilot's mission, fence and rally points as a mission file"
        );
        var mavlink = new MavlinkFlags(command);
        var files = new MissionFileFlags(command, ArgumentArity.Zero);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var session = mavlink.Open(parsed);
                var draft = await session.DownloadAsync(files.Options(parsed), cancellation);
                var spec = files.Load(parsed, draft, DownloadedName);
                files.Check(spec, parsed);
                parsed.PrintJson(spec);
            }
        );
        return command;
    }

    private static Command Replay()
    {
        var path = LogArgument();
        var vehicle = Flags.Vehicle();
        var command = new Command(
            "replay",
            "Show what the bridge would have advised during a logged flight. With no FILE, "
                + "the mission is the one in the log"
        )
        {
            path,
            vehicle,
        };
        var files = new MissionFileFlags(command, ArgumentArity.ZeroOrMore);
        command.SetAction(parsed =>
        {
            var log = ReadLog(parsed, parsed.GetRequiredValue(path));
            var spec =
                files.Paths(parsed).Length > 0
                    ? files.Load(parsed)
                    : files.Load(parsed, LogReplay.MissionIn(log, files.Options(parsed)), log.Name);
            var definition = files.Check(spec, parsed);
            var status = LogReplay.Advise(log, definition, parsed.GetValue(vehicle), (seconds, text) =>
                parsed.Output.WriteLine(Invariant($"{seconds, 7:0.0} s  {Text.Safe(text)}"))
            );
            var targets = Text.Count(status.TargetCount, "target");
            parsed.Output.WriteLine($"The flight reached {status.VisitedNodeIds.Count} of {targets} as advised.");
        });
        return command;
    }

    private static Argument<string> LogArgument() => new("LOG") { Description = "A .tlog file" };

    public static TelemetryLog ReadLog(ParseResult parsed, string path)
    {
        var log = TelemetryLog.Read(path);
        if (log.DamagedBytes > 0)
            parsed.Note($"note: {log.Name}: {Text.Count(log.DamagedBytes, "damaged byte")} passed over");
        if (log.IsCutOff)
            parsed.Note($"note: {log.Name}: its last frame is cut off");
        return log;
    }
}
