using System.Text.RegularExpressions;
using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>The plain-text format of Mission Planner and MAVProxy: a header, then twelve numbers for each item.</summary>
internal static partial class WplReader
{
    private const int Columns = 12;
    private const int TitleLines = 20;

    public static bool Recognises(SourceFile file) =>
        file.Lines.Take(TitleLines).Any(line => Header().IsMatch(line.Text));

    public static void Read(SourceFile file, Drawing drawing)
    {
        var lines = file
            .Lines.Where(line => !line.Text.StartsWith('#'))
            .SkipWhile(line => !Header().IsMatch(line.Text))
            .ToList();
        if (Header().Match(lines[0].Text).Groups[1].Value is not ("110" or "120") and var version)
            throw new InvalidInputException(file.At(lines[0].Number), $"QGC WPL {version} is not known; 110 is");
        var items = lines.Skip(1).Select(line => ReadItem(file.At(line.Number), line.Text)).ToList();

        // By ArduPilot's custom item 0 is home, but other tools begin with the take-off.
        if (items is [{ Number: 0, Command: MavCommand.Waypoint or 0 } home, ..])
        {
            if (home.HasPosition)
                drawing.SetHome(home.Position, file);
            items.RemoveAt(0);
        }
        MavItems.AddTo(drawing, file, items);
    }

    private static MavItem ReadItem(string where, string line)
    {
        // Commas separate the columns only where nothing else does; otherwise they are decimal commas.
        var text = line.Split('#')[0].Replace('"', ' ');
        var cells = text.Split(['\t', ' ', ';', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
        if (cells.Length != Columns || cells[0].EndsWith(','))
        {
            cells = text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                is { Length: Columns } byComma
                ? byComma
                : cells;
        }

        if (cells.Length != Columns)
        {
            throw new InvalidInputException(
                where,
                $"an item has {Columns} numbers with tabs between them, but this line has {cells.Length}"
            );
        }

        double[] numbers = [.. cells.Select(cell => Numbers.Parse(cell, where, mayBeUnset: true))];
        if (numbers[..4].Any(number => !double.IsInteger(number) || number is < 0 or > 1e6))
            throw new InvalidInputException(where, "the item's number, frame and command must be whole numbers");
        return new MavItem(where, (int)numbers[0], (int)numbers[3], (int)numbers[2], numbers[4..11]);
    }

    [GeneratedRegex(@"^""?QGC[\s,;]+WPL[\s,;]+(\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex Header();
}
