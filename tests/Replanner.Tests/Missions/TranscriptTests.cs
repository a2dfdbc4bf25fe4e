using Replanner.Tests.Support;

namespace Replanner.Tests.Missions;

/// <summary>
/// Each transcript is a script of inputs (lines that start with ">") and what the loop answers.
/// With REPLANNER_REWRITE=1 the answers are written anew, to be read in the diff.
/// </summary>
public class TranscriptTests
{
    private static readonly string Folder = Repository.PathOf("tests/Replanner.Tests/Missions/Transcripts");

    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(Folder).Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_loop_answers_as_written(string name)
    {
        var written = File.ReadAllLines(Path.Combine(Folder, name));
        var script = new Script();
        var actual = new List<string>();
        foreach (var line in written)
        {
            var isAnswer = line.StartsWith(' ');
            if (isAnswer)
                continue;
            actual.Add(line);
            if (line.StartsWith('>'))
                actual.AddRange(script.Run(line["> ".Length..]));
        }

        if (Environment.GetEnvironmentVariable("REPLANNER_REWRITE") == "1")
            File.WriteAllLines(Path.Combine(Folder, name), actual);
        Assert.Equal(string.Join('\n', written), string.Join('\n', actual));
    }
}
