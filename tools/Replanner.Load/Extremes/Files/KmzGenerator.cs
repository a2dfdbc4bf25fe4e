using System.IO.Compression;
using System.Text;

namespace Replanner.Load.Extremes.Files;

internal sealed class KmzGenerator : FileGenerator
{
    public override string Name => "file-kmz";

    protected override IReadOnlyList<Func<Random, ExtremeInput>> Cases => [AnyKml, Inflating, ManyEntries];

    private static ExtremeInput AnyKml(Random random)
    {
        var kml = new KmlGenerator().Generate(random);
        return Zipped(kml.Description, kml.Files[0].Bytes, icons: 0);
    }

    private static ExtremeInput Inflating(Random random)
    {
        var length = random.Size(1_000_000, 300_000_000);
        var kml = KmlGenerator.Document(random, new string(' ', length));
        return Zipped($"{length} spaces", Encoding.UTF8.GetBytes(kml), icons: 0);
    }

    private static ExtremeInput ManyEntries(Random random)
    {
        var count = random.Size(1000, 200_000);
        return Zipped($"{count} icons", Encoding.UTF8.GetBytes(KmlGenerator.Document(random, "")), count);
    }

    private static ExtremeInput Zipped(string description, byte[] kml, int icons)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            for (var i = 0; i < icons; i++)
                zip.CreateEntry($"files/{i}.png");
            using var entry = zip.CreateEntry("doc.kml", CompressionLevel.Fastest).Open();
            entry.Write(kml);
        }
        return new ExtremeInput(description, [new InputFile("input", bytes.ToArray())]);
    }
}
