using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>A table with named columns, Litchi's included.</summary>
internal static class CsvReader
{
    private static readonly Dictionary<string, string> Columns = Sheet.Meanings(
        ("latitude", "latitude lat latitudedeg"),
        ("longitude", "longitude lon lng long longitudedeg"),
        ("altitude", "altitude alt altitudem altm height heightm"),
        ("feet", "altitudeft altft heightft"),
        ("name", "name id label"),
        ("reward", "reward priority weight"),
        ("role", "role"),
        ("mode", "altitudemode")
    );

    public static bool TryRead(SourceFile file, Drawing drawing)
    {
        if (
            Sheet.Read(file, Columns, header => header.Contains("latitude") && header.Contains("longitude"))
            is not var (header, rows)
        )
        {
            return false;
        }

        foreach (var (where, cell) in rows)
            ReadRow(file, where, header, cell, drawing);
        if (
            header
                .Where(name =>
                    name.Length > 0
                    && !Columns.ContainsValue(name)
                    && !name.StartsWith("action", StringComparison.Ordinal)
                )
                .ToList() is
            { Count: > 0 } unused
        )
        {
            drawing.Notes.Add($"{file.Name}: columns not carried over: {string.Join(", ", unused)}");
        }

        return true;
    }

    private static void ReadRow(
        SourceFile file,
        string where,
        string[] header,
        Func<string, string?> cell,
        Drawing drawing
    )
    {
        double? Number(string name) => Numbers.Optional(cell(name), $"{where}: {name}");

        var point = Drawing.Point(
            where,
            Numbers.Parse(cell("latitude"), $"{where}: latitude"),
            Numbers.Parse(cell("longitude"), $"{where}: longitude"),
            Number("altitude") ?? Number("feet") * 0.3048,
            Number("mode") == 1 ? AltitudeFrame.Terrain : AltitudeFrame.Home
        );
        var node = drawing.AddPlace(file, where, cell("role"), cell("name"), point, Number("reward"));
        for (var i = 1; node is not null && header.Contains($"actiontype{i}"); i++)
        {
            // Litchi's actions: stay (in milliseconds), photograph, start and stop recording.
            var action = Number($"actiontype{i}") ?? -1;
            node.HoldSeconds += action == 0 ? Number($"actionparam{i}") / 1000 ?? 0 : 0;
            if (action is 1 or 2 or 3)
            {
                node.Actions.Add(
                    action == 1
                        ? new NodeAction { Command = 2000, Parameters = { [3] = 1 } }
                        : new NodeAction { Command = action == 2 ? 2500u : 2501u }
                );
            }
            else if (action > 0)
                drawing.Notes.Add($"{where}: not carried over: action {action}");
        }
    }
}
