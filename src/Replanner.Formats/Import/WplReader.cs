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
        file.Beginning().Lines.Take(SourceFile.MaxTitleLines).Any(line => Header().IsMatch(line.Beginning));

    public static void Read(SourceFile file, MissionDraft draft)
    {
        var header = file.Lines.First(line => Header().IsMatch(line.Beginning));
        var version = Header().Match(file.RequireShort(header).Text).Groups[1].Value;
        if (version is not ("110" or "120"))
        {
            var cause = $"QGC WPL {Api.Fields.Shorten(version)} is not known; 110 is";
            throw new InvalidInputException(file.At(header.Number), cause);
        }

        var reader = new MavItemReader(draft, file);
        foreach (var (index, line) in file.DataLines.SkipWhile(line => line.Number <= header.Number).Index())
        {
            var item = ReadItem(file.At(line.Number), file.RequireShort(line).Text);

            // PX4 knows no such turn, and a waypoint's own heading is what it has in its place.
            if (item.Command == MavCommand.Yaw)
                draft.Flight.Firmware ??= MavFirmware.ArduPilot;

            // By ArduPilot's custom item 0 is home, but other tools begin with the take-off.
            var isHome = index == 0 && item is { Number: 0, Command: MavCommand.Waypoint or 0 };
            if (!isHome)
                reader.Add(item);
            else if (item.HasPosition)
                draft.SetHome(item.Position, file);
        }
        reader.Finish();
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
        var text = (line.IndexOf('#') is var comment and >= 0 ? line[..comment] : line).Replace('"', ' ');
        var cells = text.Split(['\t', ' ', ';', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
        if (cells.Length == Columns && !cells[0].EndsWith(','))
            return cells;
        var byComma = text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return byComma.Length == Columns ? byComma : cells;
    }

    [GeneratedRegex(@"^""?QGC[\s,;]+WPL[\s,;]+(\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex Header();
}
