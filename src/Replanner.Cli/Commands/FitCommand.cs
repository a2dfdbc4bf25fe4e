using System.CommandLine;
using Replanner.Formats;
using Replanner.Planning;
using Replanner.V1;
using Replanner.Vehicles.Mavlink;
using static System.FormattableString;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

/// <summary>`bridge fit`: an aircraft's figures, from its logs.</summary>
internal sealed class FitCommand : Command
{
    private const double KmPerHourPerMps = 3.6;

    private readonly Argument<string[]> _logs = new("LOG")
    {
        Description = "The .tlog files of one aircraft with one payload, a flight in each",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<double?> _capacity = Flags.Number(
        "--capacity-wh",
        "N",
        "The battery's capacity; needed only if the logs have no current"
    );
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "FILE",
        Description = "Also write a vehicle profile, for --profile",
    };
    private readonly Option<bool> _json = Flags.Json("the EnergyModel");

    private FitCommand()
        : base("fit", "Measure the energy model from logged flights")
    {
        Add(_logs);
        Flags.AddTo(this, _capacity, _out, _json);
        SetAction(Run);
    }

    public static Command Create() => new FitCommand();

    /// <summary>The figures that were measured, as the flags that the other commands take.</summary>
    private static string AsFlags(VehicleProfile profile)
    {
        var numbers = ProfileFile.NumbersOf(profile).Select(number => Invariant($"{number.Key} {number.Value}"));
        return string.Join(
            ' ',
            ProfileFile.SpeedHeldOf(profile) is { } held ? numbers.Append($"--speed-held {held}") : numbers
        );
    }

    private void Run(ParseResult parsed)
    {
        var capacity = parsed.GetValue(_capacity) is { } given
            ? Require.Positive(given, _capacity.Name)
            : (double?)null;
        var paths = parsed.GetRequiredValue(_logs);
        var fit = EnergyFit.Of(
            [.. paths.Select(path => LoggedFlight.Of(BridgeCommand.ReadLog(parsed, path)))],
            capacity
        );
        var whPerKm = fit.Model.CruisePowerW / fit.Model.CruiseSpeedMps / KmPerHourPerMps;
        parsed.Note(
            Invariant($"{fit.AirborneSeconds:0} s airborne, {fit.CruiseSeconds:0} s of it in level cruise ")
                + Invariant($"at {whPerKm:0.0} Wh/km over the ground")
        );
        if (fit.Model.SharedUncertainty == 0)
        {
            parsed.Note(
                $"note: --shared-uncertainty is not fitted; that takes {EnergyFit.MinFlights} logs with a current"
            );
        }

        var profile = new VehicleProfile { Capacity = capacity ?? fit.CapacityWh ?? 0, EnergyModel = fit.Model };
        if (parsed.GetValue(_out) is { } file)
        {
            if (paths.Any(path => Path.GetFullPath(path) == Path.GetFullPath(file)))
                throw new InvalidInputException(_out.Name, "is one of the logs");
            File.WriteAllText(file, MissionFiles.ToJson(profile) + Environment.NewLine);
            parsed.Note($"wrote {file}; use it with --profile {file}");
        }

        if (parsed.GetValue(_json))
            parsed.PrintJson(fit.Model);
        else
            parsed.Output.WriteLine(AsFlags(profile));
    }
}
