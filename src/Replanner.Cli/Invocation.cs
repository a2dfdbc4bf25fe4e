using System.CommandLine;
using Google.Protobuf;
using Replanner.Cli.Output;
using Replanner.Formats;

namespace Replanner.Cli;

/// <summary>Where a running command writes: results to standard output, everything else to standard error.</summary>
internal static class Invocation
{
    extension(ParseResult parsed)
    {
        public TextWriter Output => parsed.InvocationConfiguration.Output;

        public void Note(string message) => parsed.InvocationConfiguration.Error.WriteLine(Text.Safe(message));

        public void PrintJson(IMessage message, bool indented = true) =>
            parsed.Output.WriteLine(MissionFiles.ToJson(message, indented));
    }
}
