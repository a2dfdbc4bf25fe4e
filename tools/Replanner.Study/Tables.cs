namespace Replanner.Study;

/// <summary>The papers' figures, which are embedded in this tool.</summary>
internal static class Tables
{
    public static List<string[]> Rows(string name)
    {
        using var reader = new StreamReader(typeof(Tables).Assembly.GetManifestResourceStream(name)!);
        return
        [
            .. reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split('\t')),
        ];
    }
}
