using System.CommandLine;
using System.Net;
using Microsoft.Extensions.Logging;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Daemon;
using Replanner.Daemon.Console;
using Replanner.Daemon.Security;
using Replanner.Formats;
using Replanner.Planning;

namespace Replanner.Cli.Serving;

/// <summary>The daemon's options.</summary>
internal sealed class DaemonFlags
{
    private const string TokensVariable = "REPLANNER_TOKEN_LIST";
    private const int BytesPerMegabyte = 1 << 20;

    // Upper bounds on the options' values.
    private const double MaxSeconds = 1e6;
    private const double MaxDays = 1e5;
    private const double MaxMessageMegabytes = 2000;
    private const double MaxLimit = 1e9;
    private const double MaxTotalSize = 1e15;

    private static readonly Limits Default = new();

    private readonly List<Option> _all = [];
    private readonly Option _config = new Option<string>("--config")
    {
        HelpName = "FILE",
        Description = "A JSON file of these options, without their dashes",
    };
    private readonly Option _listen;
    private readonly Option _dataFolder;
    private readonly Option _certificate;
    private readonly Option _key;
    private readonly Option _clientAuthority;
    private readonly Option _tokens;
    private readonly Option _staleAfter;
    private readonly Option _keepalive;
    private readonly Option _keepDays;
    private readonly Option _metrics;
    private readonly Option _otlp;
    private readonly Option _logLevel;
    private readonly Option _logFormat;
    private readonly Option _maxMessage;
    private readonly Option _maxMissions;
    private readonly Option _maxTotalSize;
    private readonly Option _maxStreams;
    private readonly Option _maxReportRate;
    private readonly Option _maxPlanningSeconds;
    private readonly Option _maxJournal;
    private readonly Option _console;
    private readonly Option _consoleHosts;
    private readonly Option _tiles;
    private readonly Option _insecure = new Option<bool>("--insecure")
    {
        Description = "Serve a network without TLS or without knowing the callers",
    };

    public DaemonFlags(Command command)
    {
        _listen = Add(
            "--listen",
            "HOST:PORT",
            $"Where to serve gRPC, or unix:PATH; port 0 picks a free one [default: {DaemonAddress.Default}]"
        );
        _dataFolder = Add("--data-dir", "DIR", $"Where the journal is [default: {DaemonOptions.DefaultDataFolder}]");
        _console = Add("--console", "HOST:PORT", "Serve the console for browsers here [default: off]");
        _consoleHosts = Add(
            "--console-host",
            "NAMES",
            "Names by which browsers may reach it besides its address, with commas between"
        );
        _tiles = Add("--console-tiles", "URL", "Map tiles for it, with {z}, {x} and {y} [default: none]");
        _certificate = Add("--tls-cert", "FILE", "Serve TLS with this PEM certificate");
        _key = Add("--tls-key", "FILE", "Its private key, if that is not in the same file");
        _tokens = Add(
            "--tokens",
            "FILE",
            $"Accept only callers with one of these tokens; or put the lines in {TokensVariable}"
        );
        _clientAuthority = Add(
            "--client-ca",
            "FILE",
            "Accept only callers with a certificate from this authority, or with a token"
        );
        _all.Add(_insecure);
        _staleAfter = Add(
            "--stale-after",
            "SECONDS",
            "The silence after which a vehicle is marked stale [default: 15]"
        );
        _keepalive = Add(
            "--keepalive",
            "SECONDS",
            "Ping a quiet connection after this long, and drop it after as long again [default: 10]"
        );
        _keepDays = Add("--keep-finished-days", "N", "Delete finished missions after this long [default: never]");
        _metrics = Add("--metrics", "HOST:PORT", "Serve /metrics for Prometheus here");
        _otlp = Add("--otlp", "URL", "Send metrics to this OTLP collector, over gRPC");
        _logLevel = Add("--log-level", "LEVEL", "debug, information, warning, error or none [default: information]");
        _logFormat = Add("--log-format", "FORMAT", "text or json [default: text]");
        _maxMessage = Add(
            "--max-message-mb",
            "N",
            $"The largest request [default: {Default.MessageBytes / BytesPerMegabyte}]"
        );
        _maxMissions = Add("--max-missions", "N", $"The most unfinished missions [default: {Default.Missions}]");
        _maxTotalSize = Add(
            "--max-total-size",
            "N",
            $"Their sizes' sum; each unit takes about 50 bytes [default: {Default.TotalSize}, from the memory here]"
        );
        _maxStreams = Add("--max-streams", "N", $"The most links and watches [default: {Default.Streams}]");
        _maxReportRate = Add("--max-reports-per-second", "N", $"On one link [default: {Default.ReportsPerSecond}]");
        _maxPlanningSeconds = Add(
            "--max-planning-seconds",
            "N",
            $"The longest timeLimitSeconds [default: {Default.PlanningSeconds}]"
        );
        _maxJournal = Add("--max-journal-mb", "N", "Treat the disk as full at this size [default: no limit]");
        foreach (var option in _all.Append(_config))
            command.Add(option);
    }

    public DaemonOptions Read(ParseResult parsed, Func<string, string?> environment)
    {
        var settings = new Settings(parsed, _all, _config, environment);
        var options = new DaemonOptions(ReadListenAddress(settings), ReadDataFolder(settings));
        return options with
        {
            Security = ReadSecurity(settings, environment),
            Console = ReadConsole(settings),
            Limits = ReadLimits(settings),
            StaleAfter = TimeSpan.FromSeconds(
                settings.Number(_staleAfter, 0.1, MaxSeconds) ?? options.StaleAfter.TotalSeconds
            ),
            Keepalive = TimeSpan.FromSeconds(
                settings.Number(_keepalive, 1, MaxSeconds) ?? options.Keepalive.TotalSeconds
            ),
            KeepFinished = settings.Number(_keepDays, 0, MaxDays) is { } days ? TimeSpan.FromDays(days) : null,
            Metrics = settings.Text(_metrics) is { } metrics ? Address(metrics, settings.Source(_metrics)) : null,
            Otlp = ReadUrl(settings, _otlp),
            LogLevel = Enum.Parse<LogLevel>(
                settings.Choice(_logLevel, "information", "debug", "warning", "error", "none"),
                ignoreCase: true
            ),
            LogAsJson = settings.Choice(_logFormat, "text", "json") == "json",
        };
    }

    public static IPEndPoint Address(string text, string source)
    {
        // The colons inside an IPv6 address's brackets begin no port.
        var hasPort = text.LastIndexOf(':') > Math.Max(0, text.LastIndexOf(']'));
        if (hasPort && IPEndPoint.TryParse(text.Replace("localhost:", "127.0.0.1:"), out var address))
            return address;
        throw new InvalidInputException(
            source,
            $"{Fields.Quote(text)} is not an IP address with a port, like {DaemonAddress.Default}"
        );
    }

    private static Uri? ReadUrl(Settings settings, Option option)
    {
        if (settings.Text(option) is not { } text)
            return null;
        if (Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
            return url;
        throw new InvalidInputException(settings.Source(option), "must be an http or https URL");
    }

    private EndPoint ReadListenAddress(Settings settings)
    {
        var text = settings.Text(_listen) ?? DaemonAddress.Default;
        if (text.StartsWith(DaemonAddress.UnixPrefix, StringComparison.Ordinal))
            return DaemonAddress.SocketAt(text, settings.Source(_listen));
        return Address(text, settings.Source(_listen));
    }

    private string ReadDataFolder(Settings settings) =>
        settings.Text(_dataFolder) switch
        {
            null => DaemonOptions.DefaultDataFolder,
            "" => throw new InvalidInputException(_dataFolder.Name, "is empty"),
            var folder => folder,
        };

    private ConsoleOptions? ReadConsole(Settings settings)
    {
        if (settings.Text(_console) is not { } text)
            return null;
        return new(Address(text, settings.Source(_console)))
        {
            HostNames = settings.Text(_consoleHosts)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Tiles = ReadUrl(settings, _tiles)?.OriginalString,
        };
    }

    /// <summary>The file of tokens, or else the variable, in which semicolons may end the lines.</summary>
    private SourceFile? ReadTokenList(Settings settings, Func<string, string?> environment)
    {
        if (settings.Text(_tokens) is { } path)
            return SourceFile.Read(path, []);
        if (environment(TokensVariable) is { Length: > 0 } lines)
            return new SourceFile(TokensVariable, lines.Replace(';', '\n'));
        return null;
    }

    private SecurityOptions ReadSecurity(Settings settings, Func<string, string?> environment)
    {
        var certificate = settings.Text(_certificate);
        var key = settings.Text(_key);
        if (certificate is null && key is not null)
            throw new InvalidInputException(settings.Source(_key), "needs --tls-cert");
        var tokens = ReadTokenList(settings, environment);
        return new SecurityOptions
        {
            Certificate = certificate is null
                ? null
                : Certificates.WithKey(certificate, key, settings.Source(_certificate)),
            Chain = certificate is null ? null : Certificates.All(certificate, settings.Source(_certificate)),
            ClientAuthorities = settings.Text(_clientAuthority) is { } authority
                ? Certificates.All(authority, settings.Source(_clientAuthority))
                : null,
            Tokens = tokens is null
                ? null
                : Tokens.Parse(tokens.Lines.Select(line => (tokens.At(line.Number), line.Text)), tokens.Name),
            Insecure = settings.Choice(_insecure, "false", "true", "0", "1") is "true" or "1",
        };
    }

    private Limits ReadLimits(Settings settings) =>
        new()
        {
            MessageBytes =
                (int?)settings.Number(_maxMessage, 1, MaxMessageMegabytes) * BytesPerMegabyte ?? Default.MessageBytes,
            Missions = (int?)settings.Number(_maxMissions, 1, MaxLimit) ?? Default.Missions,
            TotalSize = (long?)settings.Number(_maxTotalSize, 1, MaxTotalSize) ?? Default.TotalSize,
            Streams = (int?)settings.Number(_maxStreams, 1, MaxLimit) ?? Default.Streams,
            ReportsPerSecond = (int?)settings.Number(_maxReportRate, 1, MaxLimit) ?? Default.ReportsPerSecond,
            PlanningSeconds = settings.Number(_maxPlanningSeconds, 1, MaxLimit) ?? Default.PlanningSeconds,
            JournalBytes = (long?)(settings.Number(_maxJournal, 0.1, MaxLimit) * BytesPerMegabyte),
        };

    private Option Add(string name, string value, string description)
    {
        _all.Add(new Option<string>(name) { HelpName = value, Description = description });
        return _all[^1];
    }
}
