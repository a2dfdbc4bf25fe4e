using Replanner.Formats;
using Replanner.Planning;

namespace Replanner.Tests.Support;

/// <summary>Loads missions from text, by way of real files named f0, f1, ...</summary>
internal static class Files
{
    public static LoadedMission Load(params string[] texts) => Load(new ImportOptions(), texts);

    public static LoadedMission Load(ImportOptions options, params string[] texts)
    {
        using var folder = new TemporaryFolder();
        return MissionFiles.Load([.. texts.Select((text, i) => folder.Write($"f{i}", text))], options);
    }

    public static LoadedMission Load(byte[] bytes)
    {
        using var folder = new TemporaryFolder();
        return MissionFiles.Load([folder.Write("f0", bytes)], new ImportOptions());
    }

    public static string Refusal(params string[] texts) =>
        Assert.Throws<InvalidInputException>(() => Load(texts)).Message;
}
