using System.CommandLine;
using System.Globalization;

namespace Replanner.Cli.Commands;

/// <summary>Flags that several commands have.</summary>
internal static class Flags
{
    public static Option<bool> Json(string what) => new("--json") { Description = $"Print {what} as JSON" };

    public static Option<string> Vehicle() =>
        new("--vehicle") { HelpName = "ID", Description = "Which of the mission's vehicles, if it has several" };

    /// <summary>A number read the same way in every locale; "1,5" is refused where the default parser would read 15.</summary>
    public static Option<double?> Number(string name, string unit, string description) =>
        new(name)
        {
            Description = description,
            HelpName = unit,
            CustomParser = result =>
            {
                if (
                    double.TryParse(
                        result.Tokens[0].Value,
                        NumberStyles.Float,
                        CultureInfo.InvariantCulture,
                        out var value
                    )
                )
                {
                    return value;
                }

                result.AddError($"{name}: \"{result.Tokens[0].Value}\" is not a number; write it like 12.5.");
                return null;
            },
        };
}
