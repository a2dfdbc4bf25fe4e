using System.CommandLine;
using Replanner.Cli.Output;
using Replanner.Formats.Export;
using Replanner.Planning;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        var format = new Option<string>("--format")
        {
            Description = "plan and wpl give one file for each sortie; lp is the integer program of a search or recon",
            DefaultValueFactory = _ => "plan",
        };
        format.AcceptOnlyFromAmong("plan", "wpl", "geojson", "kml", "svg", "lp");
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
            folder,
            force,
            altitude,
            periods,
        };
        var files = new MissionFileFlags(command);
        command.SetAction(parsed =>
        {
            var spec = files.Load(parsed);
            var places = spec.Patrol?.Nodes.Where(node => node.Recharge is null).Select(node => node.Geo)
                ?? spec.Recon?.Nodes.Select(node => node.Geo)
                ?? spec.Assignment?.Sites.Select(site => site.Geo)
                ?? [(spec.Search?.Ground ?? spec.Coverage?.Ground)?.Origin];
            foreach (
                var place in places.Where(place =>
                    place?.AltitudeFrame == AltitudeFrame.Unspecified && parsed.GetValue(altitude) is not null
                )
            )
            {
                (place!.AltitudeM, place.AltitudeFrame) = (parsed.GetValue(altitude)!.Value, AltitudeFrame.Home);
            }

            var (definition, name) = (
                files.Check(spec, parsed),
                spec.Id.Length > 0 ? PlanFiles.SafeName(spec.Id) : "mission"
            );
            var plan = parsed.GetValue(format) == "lp" ? null : definition.PlanAhead();
            foreach (var line in Text.Of(plan?.LeftOut ?? []))
                parsed.Note(line);

            var texts = plan is null
                ?
                [
                    (
                        Ending: ".lp",
                        Text: PlanFiles.Program(
                            definition,
                            parsed.GetValue(periods) is { } count
                                ? (int)Require.Between(count, 1, 1e4, periods.Name)
                                : null
                        )
                    ),
                ]
                : PlanFiles.Write(parsed.GetRequiredValue(format), definition, plan);
            var written = texts
                .Select(file => (Path: Path.Combine(parsed.GetRequiredValue(folder), name + file.Ending), file.Text))
                .ToList();
            if (written.CountBy(file => file.Path).FirstOrDefault(same => same.Value > 1).Key is { } twice)
            {
                throw new InvalidInputException(
                    twice,
                    "would be written for two vehicles; give them ids that differ in their letters or digits"
                );
            }

            if (!parsed.GetValue(force) && written.FirstOrDefault(file => File.Exists(file.Path)).Path is { } taken)
                throw new InvalidInputException(taken, "exists; choose another --out, or pass --force");
            Directory.CreateDirectory(parsed.GetRequiredValue(folder));
            foreach (var (path, text) in written)
            {
                File.WriteAllText(path, text);
                parsed.Output.WriteLine(path);
            }
        });
        return command;
    }
}
