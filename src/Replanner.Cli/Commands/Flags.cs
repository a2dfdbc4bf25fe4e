using System.CommandLine;
using System.Globalization;
using Replanner.Planning;

namespace Replanner.Cli.Commands;

/// <summary>Flags that several commands have.</summary>
internal static class Flags
{
    private const double MaxPaceSeconds = 3600;

    public static void AddTo(Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
            command.Add(option);
    }

    /// <summary>Reads --pace: the real time that a simulated hop takes.</summary>
    public static TimeSpan Pace(ParseResult parsed, Option<double?> flag, double defaultSeconds) =>
        TimeSpan.FromSeconds(Require.Between(parsed.GetValue(flag) ?? defaultSeconds, 0, MaxPaceSeconds, flag.Name));

    public static Option<bool> Json(string what) => new("--json") { Description = $"Print {what} as JSON" };

    public static Option<string> Vehicle() =>
        new("--vehicle") { HelpName = "ID", Description = "Which of the mission's vehicles, if it has several" };

    /// <summary>
    /// A number read the same way in every locale; "1,5" is refused where the default parser would read 15.
    /// </summary>
    public static Option<double?> Number(string name, string unit, string description) =>
        new(name)
        {
            Description = description,
            HelpName = unit,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
                    return value;
                result.AddError($"{name}: \"{text}\" is not a number; write it like 12.5.");
                return null;
            },
        };
}
