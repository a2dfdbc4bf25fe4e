using System.Globalization;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using Replanner.Api;

namespace Replanner.Daemon.Operations;

/// <summary>
/// The layout of the framework's single-line log, with users' text made visible, whichever message or exception
/// holds it.
/// </summary>
internal sealed class TextLogFormatter(string timestampFormat) : ConsoleFormatter(FormatterName)
{
    public const string FormatterName = "text";

    public override void Write<TState>(
        in LogEntry<TState> logEntry,
        IExternalScopeProvider? scopeProvider,
        TextWriter textWriter
    )
    {
        var time = DateTime.UtcNow.ToString(timestampFormat, CultureInfo.InvariantCulture);
        var message = logEntry.Formatter(logEntry.State, logEntry.Exception);
        if (logEntry.Exception is { } exception)
            message += " " + exception.ToString().ReplaceLineEndings(" ");
        var source = $"{logEntry.Category}[{logEntry.EventId.Id}]";
        textWriter.WriteLine($"{time} {NameOf(logEntry.LogLevel)}: {source} {UserText.Visible(message)}");
    }

    private static string NameOf(LogLevel level) =>
        level switch
        {
            LogLevel.Trace => "trce",
            LogLevel.Debug => "dbug",
            LogLevel.Information => "info",
            LogLevel.Warning => "warn",
            LogLevel.Error => "fail",
            _ => "crit",
        };
}
