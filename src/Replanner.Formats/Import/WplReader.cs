using System.Text.RegularExpressions;
using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>
/// The plain-text format of Mission Planner and MAVProxy: a header, then twelve numbers for each item.
/// </summary>
internal static partial class WplReader
{
    // Number, is current, frame, command, seven parameters, auto-continue.
    private const int Columns = 12;
    private const int NumberColumn = 0;
    private const int FrameColumn = 2;
    private const int CommandColumn = 3;
    private const int FirstParameterColumn = 4;
    private const double MaxWholeNumber = 1e6;

    public static bool Recognises(SourceFile file) =>
        file.Lines.Take(SourceFile.MaxTitleLines).Any(line => Header().IsMatch(line.Text));

    public static void Read(SourceFile file, MissionDraft draft)
    {
        var lines = file.DataLines.SkipWhile(line => !Header().IsMatch(line.Text)).ToList();
        var version = Header().Match(lines[0].Text).Groups[1].Value;
        if (version is not ("110" or "120"))
            throw new InvalidInputException(file.At(lines[0].Number), $"QGC WPL {version} is not known; 110 is");
        var items = lines.Skip(1).Select(line => ReadItem(file.At(line.Number), line.Text)).ToList();

        // By ArduPilot's custom item 0 is home, but other tools begin with the take-off.
        if (items is [{ Number: 0, Command: MavCommand.Waypoint or 0 } home, ..])
        {
            if (home.HasPosition)
                draft.SetHome(home.Position, file);
            items.RemoveAt(0);
        }
        MavItemReader.AddTo(draft, file, items);
    }

    private static MavItem ReadItem(string where, string line)
    {
        var cells = Split(line);

        if (cells.Length != Columns)
        {
            throw new InvalidInputException(
                where,
                $"an item has {Columns} numbers with tabs between them, but this line has {cells.Length}"
            );
        }

        double[] numbers = [.. cells.Select(cell => Numbers.Parse(cell, where, mayBeUnset: true))];
        if (
            numbers[..FirstParameterColumn]
                .Any(number => !double.IsInteger(number) || number is < 0 or > MaxWholeNumber)
        )
        {
            throw new InvalidInputException(where, "the item's number, frame and command must be whole numbers");
        }

        return new MavItem(
            where,
            (int)numbers[NumberColumn],
            (int)numbers[CommandColumn],
            (int)numbers[FrameColumn],
            numbers[FirstParameterColumn..(FirstParameterColumn + MavItem.ParameterCount)]
        );
    }

    /// <summary>Commas separate the columns only where nothing else does; otherwise they are decimal commas.</summary>
    private static string[] Split(string line)
    {
        var text = line.Split('#')[0].Replace('"', ' ');
        var cells = text.Split(['\t', ' ', ';', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
        if (cells.Length == Columns && !cells[0].EndsWith(','))
            return cells;
        var byComma = text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return byComma.Length == Columns ? byComma : cells;
    }

    [GeneratedRegex(@"^""?QGC[\s,;]+WPL[\s,;]+(\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex Header();
}
