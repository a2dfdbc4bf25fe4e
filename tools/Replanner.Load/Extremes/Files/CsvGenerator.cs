using System.Text;

namespace Replanner.Load.Extremes.Files;

internal sealed class CsvGenerator : FileGenerator
{
    public override string Name => "file-csv";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases =>
        [OneName, Wide, LongCells, Filler, Homes, Litchi, OtherEncoding, ManyFiles];

    private static string Rows(Random random, int count, string rest) =>
        Join(count, "\n", _ => $"{Latitude(random)},{Longitude(random)},{rest}");

    private static ExtremeInput OneName(Random random)
    {
        var count = PlaceCount(random);
        return Input($"{count} rows with one name", "lat,lon,name\n" + Rows(random, count, "tree"));
    }

    private static ExtremeInput Wide(Random random)
    {
        var columns = random.Size(100, 14_000);
        var rows = Math.Min(4_900_000 / columns, 2000);
        var header = "lat,lon," + Join(columns, ",", i => $"c{i}");
        return Input(
            $"{rows} rows of {columns} columns",
            $"{header}\n{Rows(random, rows, Join(columns, ",", _ => "7"))}"
        );
    }

    private static ExtremeInput LongCells(Random random)
    {
        var length = random.Size(1000, LongestText);
        var rows = Math.Min(LongestText / length, 1000);
        var name = $"\"{new string(random.Pick('x', ' ', '\u0001'), length)}\"";
        return Input($"{rows} names of {length} characters", "lat,lon,name\n" + Rows(random, rows, name));
    }

    private static ExtremeInput Filler(Random random)
    {
        var count = random.Size(1000, 4_900_000);
        var line = random.Pick("\n", "\r", "#\n", " \n");
        return Input($"{count} lines with no data", $"{Repeat(line, count)}lat,lon,name\n{Rows(random, 10, "")}");
    }

    private static ExtremeInput Homes(Random random)
    {
        var count = random.Size(1000, VeryMany);
        return Input($"{count} homes", $"lat,lon,name\n{Rows(random, 10, "")}\n{Rows(random, count, "home")}");
    }

    private static ExtremeInput Litchi(Random random)
    {
        const int Actions = 15;
        var count = random.Size(100, 50_000);
        var header = "lat,lon," + Join(Actions, ",", i => $"actiontype{i + 1},actionparam{i + 1}");
        var type = random.Pick(-1, 1, 5);
        var actions = Join(Actions, ",", _ => $"{type},0");
        return Input($"{count} rows with actions of type {type}", $"{header}\n{Rows(random, count, actions)}");
    }

    private static ExtremeInput OtherEncoding(Random random)
    {
        var encoding = random.Pick(Encoding.Unicode, Encoding.Latin1);
        var length = random.Size(100, 30_000);
        var text = "lat,lon,name\n" + Rows(random, 1000, new string('é', length));
        return new($"names of {length} characters in {encoding.WebName}", [new("input", encoding.GetBytes(text))]);
    }

    private static ExtremeInput ManyFiles(Random random)
    {
        var count = random.Size(10, 1000);
        var files = Enumerable
            .Range(0, count)
            .Select(i => new InputFile($"{i}", "lat,lon,name\n" + Rows(random, 4, "a")));
        return new($"{count} files", [.. files]);
    }
}
