using static System.FormattableString;

namespace Replanner.Formats.Import.Flights;

/// <summary>
/// A patrol visits each place once, so a jump is followed only where it simply passes over some items.
/// </summary>
internal static class Jumps
{
    // A jump's count of repeats, for one that is always taken.
    private const double ForEver = -1;

    // Each is compared with all the others.
    private const int MostJumps = 1000;

    /// <summary>The items without the jumps, and without those that a jump passes over.</summary>
    public static List<MavItem> Resolve(List<MavItem> items, MissionDraft draft)
    {
        var jumps = items.Index().Where(entry => entry.Item.Command == MavCommand.Jump).ToList();
        if (jumps.Count == 0)
            return items;
        if (jumps.Count > MostJumps)
        {
            throw new Planning.InvalidInputException(
                jumps[MostJumps].Item.Where,
                $"there are more than {MostJumps} jumps"
            );
        }

        var indexOf = new Dictionary<double, int>();
        foreach (var (index, item) in items.Index())
            indexOf.TryAdd(item.JumpId ?? item.Number, index);
        var ends = jumps.ConvertAll(jump => (From: jump.Index, To: indexOf.GetValueOrDefault(jump.Item.Param1, -1)));

        var isLeftOut = new bool[items.Count];
        foreach (var (from, to) in ends)
        {
            var jump = items[from];
            var repeats = jump.Parameters[1];
            isLeftOut[from] = true;
            if (repeats == 0)
                continue;

            bool IsPassedOver(int index) => index > from && index < to;
            if (to > from && !ends.Exists(other => IsPassedOver(other.From) || IsPassedOver(other.To)))
            {
                Array.Fill(isLeftOut, true, from, to - from);
                draft.NoteOneOfMany(
                    "jumps",
                    $"{jump.Where}: left out, as this jump passes over them: the items up to {items[to - 1].Number}"
                );
                continue;
            }

            var times = repeats == ForEver ? "for ever" : Invariant($"{repeats} times");
            var what = Invariant($"a jump to item {jump.Param1}, {times}");
            var repeatsRelease = to >= 0 && to < from && repeats > 0 && items[to..from].Exists(Releases);
            if (repeatsRelease)
                draft.RefuseUnlessAccepted(jump.Where, $"{what}, which repeats a release,", "write the repeats out");
            else
                draft.NoteOneOfMany("jumps", $"{jump.Where}: not carried over: {what}; each waypoint is visited once");
        }
        return [.. items.Where((_, index) => !isLeftOut[index])];
    }

    private static bool Releases(MavItem item) =>
        item.Command == MavCommand.Sprayer || PayloadChannels.MayRelease(item.Command);
}
