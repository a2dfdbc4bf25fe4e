using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import;

/// <summary>A probability map: a table of numbers or an ESRI ASCII grid. The first row is y = 0, in the north.</summary>
internal static class MapReader
{
    private static readonly char[] Gaps = [' ', '\t', ';', '\u00A0'];

    public static bool IsEsri(SourceFile file) =>
        file.Lines.Take(20).Any(line => line.Text.StartsWith("ncols", StringComparison.OrdinalIgnoreCase));

    /// <summary>The grid and its probabilities; the ground too, if the file says where it is.</summary>
    public static Search Read(SourceFile file, List<string> notes)
    {
        if (IsEsri(file))
            return ReadEsri(file, notes);
        var rows = Cells.Probabilities(file, notes);
        return new Search
        {
            Width = (uint)rows[0].Length,
            Height = (uint)rows.Count,
            Probabilities = { rows.SelectMany(row => row) },
        };
    }

    private static Search ReadEsri(SourceFile file, List<string> notes)
    {
        var lines = file
            .Lines.Where(line => !line.Text.StartsWith('#'))
            .Select(line =>
                (Where: file.At(line.Number), Words: line.Text.Split(Gaps, StringSplitOptions.RemoveEmptyEntries))
            )
            .ToList();
        bool IsHeading(string[] words) =>
            char.IsLetter(words[0][0]) && !words[0].Equals("nan", StringComparison.OrdinalIgnoreCase);
        var head = lines.TakeWhile(line => IsHeading(line.Words)).ToList();
        double? Setting(string name) =>
            head.Find(line => line.Words.Length == 2 && Cells.Key(line.Words[0]) == name) is ({ } where, var words)
                ? Numbers.Parse(words[1], where, mayBeUnset: true)
                : null;
        double Needed(string name) => Setting(name) ?? throw file.Fault($"its header has no {name}");

        var (width, height, missing) = (
            Require.Between(Needed("ncols"), 1, 1e6, $"{file.Name}: ncols"),
            Require.Between(Needed("nrows"), 1, 1e6, $"{file.Name}: nrows"),
            Setting("nodatavalue") ?? -9999
        );
        var search = new Search { Width = (uint)width, Height = (uint)height };
        foreach (var (where, words) in lines.Skip(head.Count))
        {
            search.Probabilities.Add(
                words.Select(word =>
                    Numbers.Parse(word, where, mayBeUnset: true) is var value && value.Equals(missing)
                        ? 0
                        : Require.Between(value, 0, 1, where)
                )
            );
        }

        if (search.Probabilities.Count != width * height)
            throw file.Fault($"has {search.Probabilities.Count} values, and its header promises {width} by {height}");

        // The format does not say its units. No cell of a search is a tenth of a degree wide, or a tenth of a metre.
        var (wide, tall) = (
            Require.Positive(Setting("dx") ?? Needed("cellsize"), $"{file.Name}: cellsize"),
            Setting("dy") ?? Setting("dx") ?? Needed("cellsize")
        );
        var (west, north) = (
            Setting("xllcorner") ?? Needed("xllcenter") - wide / 2,
            (Setting("yllcorner") ?? Needed("yllcenter") - tall / 2) + height * tall
        );
        if (wide >= 0.1 || Math.Abs(west) > 180 || Math.Abs(north) > 90)
        {
            notes.Add($"{file.Name}: its coordinates are not degrees, so only --origin can tie it to the ground");
            search.Ground = new GridGround { CellSizeM = wide, CellHeightM = tall };
            return search;
        }
        var middle = new GeoPosition(north - height * tall / 2, west);
        search.Ground = new GridGround
        {
            Origin = Drawing.Point(file.Name, north, west),
            CellSizeM = middle.MetresTo(new GeoPosition(middle.LatitudeDeg, Math.IEEERemainder(west + wide, 360))),
            CellHeightM = middle.MetresTo(new GeoPosition(middle.LatitudeDeg - tall, west)),
        };
        return search;
    }
}
