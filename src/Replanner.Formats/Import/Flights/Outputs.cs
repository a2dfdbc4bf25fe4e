using Replanner.Planning;
using static System.FormattableString;

namespace Replanner.Formats.Import.Flights;

/// <summary>
/// Servos, actuators and relays. No file says what is on one, or which of its values is off, so unless a flag says it,
/// that is told from the values that it is given, and noted.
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
            var reading = draft.Options.OffValues.TryGetValue(FlagNameOf(output.Key), out var off)
                ? new Reading(off, Explanation: null)
                : Read([.. output], lastStop: path.Stops.Count - 1);
            _readings[output.Key] = reading;
            if (reading.Explanation is { } explanation)
            {
                var advice = $"{ImportOptions.OffValueFlag} {FlagNameOf(output.Key)}=VALUE says otherwise";
                draft.NoteOneOfMany("outputs", $"{path.Source}: {output.Key} {explanation}; {advice}");
            }
        }
    }

    public static bool IsOutput(MavItem item) =>
        item.Command switch
        {
            MavCommand.SetServo or MavCommand.SetActuator => double.IsFinite(ValueOf(item)),
            MavCommand.SetRelay => ValueOf(item) >= 0,
            _ => false,
        };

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

    private static string FlagNameOf(string output) => output.Replace(" ", "");

    /// <summary>
    /// By custom the lowest is off. What an author sets before the flight and again at its end says more.
    /// </summary>
    private static double OffAmong(List<(int Stop, MavItem Item)> uses, List<double> values, int lastStop)
    {
        var isSetBeforehand = uses[0].Stop < 0;
        if (isSetBeforehand && values[0] == values[^1])
            return values[0];

        var lowest = values.Min();
        if (isSetBeforehand || values[0] != lowest || values[^1] == lowest || uses[^1].Stop < lastStop)
            return lowest;

        // Either a reversed pump is stopped there, or a load is dropped.
        var name = NameOf(uses[0].Item);
        throw new InvalidInputException(
            uses[^1].Item.Where,
            Invariant($"{name} begins at {lowest} and ends at {values[^1]}, and either could be off; say which, as in ")
                + Invariant($"{ImportOptions.OffValueFlag} {FlagNameOf(name)}={lowest}")
        );
    }

    private static Reading Read(List<(int Stop, MavItem Item)> uses, int lastStop)
    {
        if (uses[0].Item.Command == MavCommand.SetRelay)
            return new Reading(Off: 0, Explanation: null);

        var isServo = uses[0].Item.Command == MavCommand.SetServo;
        var values = uses.ConvertAll(use => ValueOf(use.Item));
        if (values.Distinct().Count() > 1)
        {
            var off = OffAmong(uses, values, lastStop);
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
        item.Command == MavCommand.SetActuator ? Math.Max(0, Array.FindIndex(item.Parameters, double.IsFinite)) : 1;

    private static double ValueOf(MavItem item) => item.Parameters[ValueIndexOf(item)];

    private static string NameOf(MavItem item)
    {
        if (item.Command == MavCommand.SetServo)
            return Invariant($"servo {item.Param1}");
        if (item.Command == MavCommand.SetRelay)
            return Invariant($"relay {item.Param1}");
        var set = double.IsFinite(item.Altitude) ? item.Altitude : 0;
        return Invariant($"actuator {set * ActuatorsPerCommand + ValueIndexOf(item) + 1}");
    }

    /// <param name="Off">Null if it is not switched.</param>
    /// <param name="Explanation">Follows the output's name in a note; null if there is nothing to say.</param>
    private sealed record Reading(double? Off, string? Explanation)
    {
        public bool IsSetting { get; init; }
    }
}
