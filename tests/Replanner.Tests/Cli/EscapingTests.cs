using System.Xml.Linq;
using Replanner.Api;
using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Cli;

public class EscapingTests
{
    // A character that XML cannot hold, a right-to-left override, and an isolate that protobuf's JSON lets through.
    private const string Awkward = "a\uFFFF\u202E\u2067<&b";
    private const string Escaped = @"a\uffff\u202e\u2067<&b";

    [Fact]
    public void What_hides_or_reorders_text_is_escaped_and_ordinary_writing_is_not()
    {
        Assert.Equal(Escaped, UserText.Visible(Awkward));
        Assert.Equal(@"\u001b\u000a\u0085\u061c\u200f\u2028", UserText.Visible("\e\n\u0085\u061C\u200F\u2028"));
        Assert.Equal(@"\udb40\udc41 \ud800 \udc00", UserText.Visible("\U000E0041 \uD800 \uDC00"));

        const string Ordinary = "Zürich 東京 \u0645\u06CC\u200C\u0631\u0648\u0645 \U0001F681";
        Assert.Equal(Ordinary, UserText.Visible(Ordinary));
        Assert.Equal("\\u0001\t\u202E\\ufffe\\ud800", UserText.ForXml("\u0001\t\u202E\uFFFE\uD800"));
        Assert.Equal("a", UserText.Cut("a\U0001F681", 2));
    }

    [Theory]
    [InlineData("kml", "a\\uffff\u202E\u2067<&b")]
    [InlineData("svg", Escaped)]
    public async Task An_export_is_well_formed_whatever_the_names(string format, string expected)
    {
        using var folder = new TemporaryFolder();
        var path = await Terminal.OutputAsync("export", Mission(folder), "--format", format, "--out", folder["out"]);
        Assert.Contains(XElement.Load(path.Trim()).Descendants(), element => element.Value == expected);
    }

    [Fact]
    public async Task Printed_json_holds_no_such_character_and_means_the_same()
    {
        using var folder = new TemporaryFolder();
        var json = await Terminal.OutputAsync("import", Mission(folder));
        Assert.True(System.Text.Ascii.IsValid(json));
        Assert.Equal(Awkward, MissionSpec.Parser.ParseJson(json).Id);
    }

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    public async Task The_log_holds_no_such_character(string format)
    {
        using var folder = new TemporaryFolder();
        using var serve = ChildProcess.Replanner([
            "serve",
            "--listen",
            "127.0.0.1:0",
            "--data-dir",
            folder["data"],
            "--log-format",
            format,
        ]);
        await Terminal.OutputAsync("mission", "create", Mission(folder), "--server", await serve.ListeningAsync());
        await serve.TerminateAsync();

        var (_, _, log) = await serve.FinishAsync();
        Assert.Contains(@"mission a\uffff\u202e\u2067", log, StringComparison.OrdinalIgnoreCase);
        Assert.True(System.Text.Ascii.IsValid(log), log);
    }

    private static string Mission(TemporaryFolder folder)
    {
        var spec = Files.Load($"name,lat,lon,alt\nhome,47.4,8.55,0\n{Awkward},47.401,8.55,30").Spec;
        spec.Id = Awkward;
        spec.Patrol.Vehicles[0].Id = Awkward;
        return folder.Write("mission.json", MissionFiles.ToJson(spec));
    }
}
