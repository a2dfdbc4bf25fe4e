using static System.FormattableString;

namespace Replanner.Formats.Import.Flights;

/// <summary>
/// Servos and actuators. No file says what is on one, or which of its values is off, so that is told from the values
/// that it is given, and noted.
/// </summary>
internal sealed class Outputs
{
    private const double ServoCentre = 1500;
    private const int ActuatorsPerCommand = 6;

    // An output that is only ever given one value is on if that is so far above its centre.
    private const double ServoOnAbove = 1600;
    private const double ActuatorOnAbove = 0.2;

    private readonly Dictionary<string, Reading> _readings = [];

    public Outputs(AuthoredPath path, MissionDraft draft)
    {
        var uses = path
            .Commands.SelectMany(command => Split(command.Item), (command, item) => (command.Stop, Item: item))
            .Where(use => IsOutput(use.Item));
        foreach (var output in uses.GroupBy(use => NameOf(use.Item)))
        {
            var reading = Read([.. output]);
            _readings[output.Key] = reading;
            draft.NoteOneOfMany("outputs", $"{path.Source}: {output.Key} {reading.Explanation}");
        }
    }

    public static bool IsOutput(MavItem item) =>
        item.Command is MavCommand.SetServo or MavCommand.SetActuator && double.IsFinite(ValueOf(item));

    /// <summary>A command for several actuators as one for each; any other as it is.</summary>
    public static IEnumerable<MavItem> Split(MavItem item)
    {
        if (item.Command != MavCommand.SetActuator)
            return [item];

        MavItem Only(int kept) =>
            item with
            {
                Parameters =
                [
                    .. item.Parameters.Select((value, i) => i == kept || i == ActuatorsPerCommand ? value : double.NaN),
                ],
            };
        return Enumerable.Range(0, ActuatorsPerCommand).Where(i => double.IsFinite(item.Parameters[i])).Select(Only);
    }

    public (string Channel, Effect Effect) Of(MavItem item)
    {
        var reading = _readings[NameOf(item)];
        if (reading.Off is { } off)
            return (NameOf(item), ValueOf(item) == off ? Effect.SwitchesOff : Effect.SwitchesOn);
        return reading.IsSetting ? (NameOf(item), Effect.Sets) : ("", Effect.None);
    }

    public MavItem OffFor(MavItem on)
    {
        double[] parameters = [.. on.Parameters];
        parameters[ValueIndexOf(on)] = _readings[NameOf(on)].Off!.Value;
        return on with { Parameters = parameters };
    }

    private static Reading Read(List<(int Stop, MavItem Item)> uses)
    {
        var isServo = uses[0].Item.Command == MavCommand.SetServo;
        var values = uses.ConvertAll(use => ValueOf(use.Item));
        if (values.Distinct().Count() > 1)
        {
            // A reversed output is first pulled low in flight, and ends high.
            var isReversed =
                uses[0].Stop >= 0 && values[0] == values.Min() && values[^1] == values.Max() && values.Count % 2 == 0;
            var off = isReversed ? values[^1] : values.Min();
            return new Reading(off, Invariant($"is taken to be off at {off}, and on at any other value"));
        }

        var only = values[0];
        if (only >= (isServo ? ServoOnAbove : ActuatorOnAbove))
        {
            var off = isServo ? 2 * ServoCentre - only : -1;
            return new Reading(off, Invariant($"is set to {only} and never back; {off} is taken to switch it off"));
        }
        return uses[0].Stop < 0
            ? new Reading(Off: null, Invariant($"is set to {only} for every sortie")) { IsSetting = true }
            : new Reading(Off: null, Invariant($"is set to {only} where the file does so, and never back"));
    }

    private static int ValueIndexOf(MavItem item) =>
        item.Command == MavCommand.SetServo ? 1 : Math.Max(0, Array.FindIndex(item.Parameters, double.IsFinite));

    private static double ValueOf(MavItem item) => item.Parameters[ValueIndexOf(item)];

    private static string NameOf(MavItem item)
    {
        if (item.Command == MavCommand.SetServo)
            return Invariant($"servo {item.Param1}");
        var set = double.IsFinite(item.Altitude) ? item.Altitude : 0;
        return Invariant($"actuator {set * ActuatorsPerCommand + ValueIndexOf(item) + 1}");
    }

    /// <param name="Off">Null if it is not switched.</param>
    /// <param name="Explanation">Follows the output's name in a note.</param>
    private sealed record Reading(double? Off, string Explanation)
    {
        public bool IsSetting { get; init; }
    }
}
