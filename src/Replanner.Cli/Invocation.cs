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

        /// <summary>JSON lets a string hold marks that reorder text; escaped, they mean the same.</summary>
        public void PrintJson(IMessage message, bool indented = true)
        {
            var lines = MissionFiles.ToJson(message, indented).Split(Environment.NewLine);
            parsed.Output.WriteLine(string.Join(Environment.NewLine, lines.Select(Text.Safe)));
        }
    }
}
