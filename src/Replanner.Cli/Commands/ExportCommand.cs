using System.CommandLine;
using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.Formats;
using Replanner.Formats.Export;
using Replanner.Formats.Import;
using Replanner.Planning;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

internal static class ExportCommand
{
    private const int MaxPeriods = 10_000;

    public static Command Create()
    {
        var format = new Option<string>("--format")
        {
            Description =
                "The first four give one file for each sortie; lp is the integer program of a search or recon",
            DefaultValueFactory = _ => "plan",
        };
        format.AcceptOnlyFromAmong([.. PlanFiles.SortieFormats, "geojson", "kml", "svg", "lp"]);
        var firmware = new Option<string>("--firmware")
        {
            Description = "Translate the commands of plan and wpl for one autopilot, and refuse what it does not take",
        }.AcceptOnlyFromAmong("px4", "ardupilot");
        var folder = new Option<string>("--out")
        {
            HelpName = "DIR",
            Description = "The folder to write to",
            DefaultValueFactory = _ => ".",
        };
        var force = new Option<bool>("--force") { Description = "Replace files that exist" };
        var altitude = Flags.Number("--altitude-m", "N", "The height above home for places whose file gives none");
        var periods = new Option<int?>("--periods")
        {
            HelpName = "N",
            Description = "The most hops in a recon's integer program [default: its nodes + 3]",
        };
        var command = new Command("export", "Plan a mission, write the route to files, and print their names")
        {
            format,
            firmware,
            folder,
            force,
            altitude,
            periods,
        };
        var files = new MissionFileFlags(command);
        command.SetAction(parsed =>
        {
            var (spec, order) = files.LoadToPlan(parsed);
            if (parsed.GetValue(altitude) is { } metres)
                FillInAltitudes(spec, metres);
            var definition = files.Check(spec, parsed);

            var chosen = parsed.GetRequiredValue(format);
            var options = new ExportOptions([])
            {
                Firmware = FirmwareOf(parsed.GetValue(firmware), chosen),
                AcceptsChanges = files.Options(parsed).AcceptsChanges,
            };
            var exported =
                chosen == "lp"
                    ? [ExportProgram(definition, parsed, periods)]
                    : ExportPlan(definition, order, parsed, chosen, options);
            var name = spec.Id.Length > 0 ? PlanFiles.SafeName(spec.Id) : "mission";
            Save(parsed, exported, parsed.GetRequiredValue(folder), name, mayReplace: parsed.GetValue(force));
        });
        return command;
    }

    private static int? FirmwareOf(string? name, string format)
    {
        if (name is null)
            return null;
        if (format is not ("plan" or "wpl"))
            throw new InvalidInputException("--firmware", "applies only to the formats plan and wpl");
        return name == "px4" ? MavFirmware.Px4 : MavFirmware.ArduPilot;
    }

    private static void FillInAltitudes(MissionSpec spec, double metresAboveHome)
    {
        foreach (var place in PlacesFlownOver(spec))
        {
            if (place is { AltitudeFrame: AltitudeFrame.Unspecified })
            {
                place.AltitudeM = metresAboveHome;
                place.AltitudeFrame = AltitudeFrame.Home;
            }
        }
    }

    /// <summary>A grid's origin holds the altitude of all its cells.</summary>
    private static IEnumerable<GeoPoint?> PlacesFlownOver(MissionSpec spec)
    {
        if (spec.Patrol is { } patrol)
            return patrol.Nodes.Where(node => node.Recharge is null).Select(node => node.Geo);
        if (spec.Recon is { } recon)
            return recon.Nodes.Select(node => node.Geo);
        if (spec.Assignment is { } assignment)
            return assignment.Sites.Select(site => site.Geo);
        var ground = spec.Search?.Ground ?? spec.Coverage?.Ground;
        return [ground?.Origin];
    }

    private static ExportedFile ExportProgram(MissionDefinition definition, ParseResult parsed, Option<int?> periods)
    {
        int? count = parsed.GetValue(periods) is { } given
            ? (int)Require.Between(given, 1, MaxPeriods, periods.Name)
            : null;
        return new ExportedFile(".lp", PlanFiles.Program(definition, count));
    }

    private static IEnumerable<ExportedFile> ExportPlan(
        MissionDefinition definition,
        FileOrder? order,
        ParseResult parsed,
        string format,
        ExportOptions options
    )
    {
        var plan = definition.PlanAtStatedCosts();
        foreach (var line in Text.Of(plan.LeftOut))
            parsed.Note(line);
        if (order?.ChangeIn(plan) is { } change)
            parsed.Note($"note: {change}");

        var files = PlanFiles.Write(format, definition, plan, options);
        foreach (var note in options.Notes)
            parsed.Note($"note: {note}");
        return files;
    }

    /// <summary>Every name is checked before the first file is written.</summary>
    private static void Save(
        ParseResult parsed,
        IEnumerable<ExportedFile> exported,
        string folder,
        string name,
        bool mayReplace
    )
    {
        var files = exported.Select(file => (Path: Path.Combine(folder, name + file.Ending), file.Bytes)).ToList();
        foreach (var (path, count) in files.CountBy(file => file.Path))
        {
            if (count > 1)
            {
                throw new InvalidInputException(
                    path,
                    "would be written for two vehicles; give them ids that differ in their letters or digits"
                );
            }
        }
        foreach (var (path, _) in files)
        {
            if (!mayReplace && File.Exists(path))
                throw new InvalidInputException(path, "exists; choose another --out, or pass --force");
        }

        Directory.CreateDirectory(folder);
        foreach (var (path, bytes) in files)
        {
            File.WriteAllBytes(path, bytes);
            parsed.Output.WriteLine(Text.Safe(path));
        }
    }
}
