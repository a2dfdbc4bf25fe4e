namespace Replanner.Formats.Import.Tables;

/// <summary>Tells an INAV mission from a table of places, by what its column of actions holds.</summary>
internal static class InavActions
{
    public static InavAction Parse(string text) =>
        CsvLine.Key(text) switch
        {
            _ when IsCode(text) => (InavAction)(text[0] - '0'),
            "waypoint" or "wp" => InavAction.Waypoint,
            "posholdunlim" => InavAction.HoldForEver,
            "posholdtime" or "phtime" => InavAction.HoldForTime,
            "rth" or "rtl" => InavAction.ReturnToHome,
            "setpoi" => InavAction.SetPointOfInterest,
            "jump" => InavAction.Jump,
            "sethead" => InavAction.SetHeading,
            "land" => InavAction.Land,
            "takeoff" => InavAction.TakeOff,
            _ => InavAction.Unknown,
        };

    /// <summary>Null if the table is no such mission.</summary>
    public static Column? FindColumn(CsvTable table)
    {
        Column[] candidates = [.. table.Columns.All(Meaning.Action), .. table.Columns.All(Meaning.Type)];
        if (candidates.Length == 0)
            return null;

        var rows = table
            .Rows.Take(MissionDraft.MostItems)
            .Select(row => Array.ConvertAll(candidates, row.Peek))
            .ToList();
        var hasParameters = table.Columns.Has(Meaning.P1);
        return candidates
            .Where((_, i) => HoldsActions([.. rows.Select(row => row[i])], hasParameters))
            .FirstOrDefault();
    }

    private static bool IsCode(string text) => text is [>= '1' and <= '8'];

    /// <summary>
    /// A column that only counts 1, 2, 3 holds no codes, and "land" or "jump" alone may be a kind of place.
    /// </summary>
    private static bool HoldsActions(List<string> cells, bool hasParameters)
    {
        if (hasParameters && cells.TrueForAll(IsCode))
            return cells.Index().Any(cell => cell.Item != $"{cell.Index + 1}");

        var actions = cells.Where(cell => !IsCode(cell)).Select(Parse).ToHashSet();
        actions.Remove(InavAction.Unknown);
        if (actions.Contains(InavAction.Waypoint))
            return hasParameters || actions.Count > 1;
        return actions.Any(action =>
            hasParameters || action is not (InavAction.Land or InavAction.Jump or InavAction.TakeOff)
        );
    }
}
