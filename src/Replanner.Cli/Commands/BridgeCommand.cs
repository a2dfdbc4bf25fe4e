using System.CommandLine;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.Cli.Serving;
using Replanner.Planning;
using Replanner.Vehicles.Bridge;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Wire;
using static System.FormattableString;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

internal static class BridgeCommand
{
    public const string DownloadedName = "autopilot";

    private const int ConnectAttempts = 8;
    private const double KmPerHourPerMps = 3.6;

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
            Fit(),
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
                var spec = files.Load(parsed, await session.DownloadAsync(cancellation), DownloadedName);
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
            var log = ReadLog(parsed, path);
            var spec =
                files.Paths(parsed).Length > 0
                    ? files.Load(parsed)
                    : files.Load(parsed, LogReplay.MissionIn(log), log.Name);
            var definition = files.Check(spec, parsed);
            var status = LogReplay.Advise(log, definition, parsed.GetValue(vehicle), (seconds, text) =>
                parsed.Output.WriteLine(Invariant($"{seconds, 7:0.0} s  {Text.Safe(text)}"))
            );
            var targets = Text.Count(status.TargetCount, "target");
            parsed.Output.WriteLine($"The flight reached {status.VisitedNodeIds.Count} of {targets} as advised.");
        });
        return command;
    }

    private static Command Fit()
    {
        var path = LogArgument();
        var json = Flags.Json("the EnergyModel");
        var capacity = Flags.Number(
            "--capacity-wh",
            "N",
            "The battery's capacity; needed only if the log has no current"
        );
        var command = new Command("fit", "Measure the energy model from a logged flight") { path, capacity, json };
        command.SetAction(parsed =>
        {
            var fit = EnergyFit.Of(
                ReadLog(parsed, path),
                parsed.GetValue(capacity) is { } given ? Require.Positive(given, capacity.Name) : null
            );
            var whPerKm = fit.Model.CruisePowerW / fit.Model.CruiseSpeedMps / KmPerHourPerMps;
            parsed.Note(
                Invariant($"{fit.AirborneSeconds:0} s airborne, {fit.CruiseSeconds:0} s of it in level cruise ")
                    + Invariant($"at {whPerKm:0.0} Wh/km over the ground")
            );
            if (parsed.GetValue(json))
                parsed.PrintJson(fit.Model);
            else
                parsed.Output.WriteLine(AsFlags(fit));
        });
        return command;
    }

    /// <summary>The figures that were measured, as the flags that the other commands take.</summary>
    private static string AsFlags(EnergyFit fit)
    {
        (string Name, double Value)[] flags =
        [
            ("--capacity-wh", fit.CapacityWh ?? 0),
            ("--cruise-power-w", fit.Model.CruisePowerW),
            ("--cruise-speed", fit.Model.CruiseSpeedMps),
            ("--hover-power-w", fit.Model.HoverPowerW),
            ("--climb-wh-per-m", fit.Model.ClimbWhPerM),
            ("--uncertainty", fit.Model.Uncertainty),
        ];
        var measured = flags.Where(flag => flag.Value > 0);
        return string.Join(' ', measured.Select(flag => Invariant($"{flag.Name} {flag.Value}")));
    }

    private static Argument<string> LogArgument() => new("LOG") { Description = "A .tlog file" };

    private static TelemetryLog ReadLog(ParseResult parsed, Argument<string> path)
    {
        var log = TelemetryLog.Read(parsed.GetRequiredValue(path));
        if (log.DamagedBytes > 0)
            parsed.Note($"note: {log.Name}: {Text.Count(log.DamagedBytes, "damaged byte")} passed over");
        if (log.IsCutOff)
            parsed.Note($"note: {log.Name}: its last frame is cut off");
        return log;
    }
}
