using System.CommandLine;
using System.Net;
using Microsoft.Extensions.Logging;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Daemon;
using Replanner.Daemon.Security;
using Replanner.Formats;
using Replanner.Planning;

namespace Replanner.Cli.Serving;

/// <summary>The daemon's options.</summary>
internal sealed class DaemonFlags
{
    private const string TokensVariable = "REPLANNER_TOKEN_LIST";
    private static readonly Limits Default = new();

    private readonly List<Option> _all = [];
    private readonly Option _config = new Option<string>("--config")
    {
        HelpName = "FILE",
        Description = "A JSON file of these options, without their dashes",
    };
    private readonly Option _listen,
        _dataFolder,
        _certificate,
        _key,
        _clientAuthority,
        _tokens,
        _staleAfter,
        _keepalive,
        _keepDays,
        _metrics,
        _otlp;
    private readonly Option _logLevel,
        _logFormat,
        _message,
        _missions,
        _size,
        _streams,
        _rate,
        _planning,
        _journal,
        _console,
        _consoleHosts,
        _tiles;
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
        _message = Add("--max-message-mb", "N", $"The largest request [default: {Default.MessageBytes >> 20}]");
        _missions = Add("--max-missions", "N", $"The most unfinished missions [default: {Default.Missions}]");
        _size = Add(
            "--max-total-size",
            "N",
            $"Their sizes' sum; each unit takes about 50 bytes [default: {Default.TotalSize}]"
        );
        _streams = Add("--max-streams", "N", $"The most links and watches [default: {Default.Streams}]");
        _rate = Add("--max-reports-per-second", "N", $"On one link [default: {Default.ReportsPerSecond}]");
        _planning = Add(
            "--max-planning-seconds",
            "N",
            $"The longest timeLimitSeconds [default: {Default.PlanningSeconds}]"
        );
        _journal = Add("--max-journal-mb", "N", "Treat the disk as full at this size [default: no limit]");
        _all.Append(_config).ToList().ForEach(command.Add);
    }

    public DaemonOptions Read(ParseResult parsed, Func<string, string?> environment)
    {
        var settings = new Settings(parsed, _all, _config, environment);
        var listen = settings.Text(_listen) ?? DaemonAddress.Default;
        var options = new DaemonOptions(
            listen.StartsWith(DaemonAddress.UnixPrefix, StringComparison.Ordinal)
                ? DaemonAddress.SocketAt(listen, settings.Source(_listen))
                : Address(listen, settings.Source(_listen)),
            settings.Text(_dataFolder) is ""
                ? throw new InvalidInputException(_dataFolder.Name, "is empty")
                : settings.Text(_dataFolder) ?? DaemonOptions.DefaultDataFolder
        );
        return options with
        {
            Security = ReadSecurity(settings, environment),
            Console = settings.Text(_console) is not { } console
                ? null
                : new(Address(console, settings.Source(_console)))
                {
                    HostNames = settings.Text(_consoleHosts)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
                    Tiles = ReadUrl(settings, _tiles)?.OriginalString,
                },
            Limits = ReadLimits(settings),
            StaleAfter = TimeSpan.FromSeconds(
                settings.Number(_staleAfter, 0.1, 1e6) ?? options.StaleAfter.TotalSeconds
            ),
            Keepalive = TimeSpan.FromSeconds(settings.Number(_keepalive, 1, 1e6) ?? options.Keepalive.TotalSeconds),
            KeepFinished = settings.Number(_keepDays, 0, 1e5) is { } days ? TimeSpan.FromDays(days) : null,
            Metrics = settings.Text(_metrics) is { } metrics ? Address(metrics, settings.Source(_metrics)) : null,
            Otlp = ReadUrl(settings, _otlp),
            LogLevel = Enum.Parse<LogLevel>(
                settings.Choice(_logLevel, "information", "debug", "warning", "error", "none"),
                ignoreCase: true
            ),
            LogAsJson = settings.Choice(_logFormat, "text", "json") == "json",
        };
    }

    private static Uri? ReadUrl(Settings settings, Option option) =>
        settings.Text(option) is not { } url ? null
        : Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" ? uri
        : throw new InvalidInputException(settings.Source(option), "must be an http or https URL");

    public static IPEndPoint Address(string text, string source) =>
        text.LastIndexOf(':') > Math.Max(0, text.LastIndexOf(']'))
        && IPEndPoint.TryParse(text.Replace("localhost:", "127.0.0.1:"), out var address)
            ? address
            : throw new InvalidInputException(
                source,
                $"{Fields.Quote(text)} is not an IP address with a port, like {DaemonAddress.Default}"
            );

    private SecurityOptions ReadSecurity(Settings settings, Func<string, string?> environment)
    {
        var (certificate, key) = (settings.Text(_certificate), settings.Text(_key));
        if (certificate is null && key is not null)
            throw new InvalidInputException(settings.Source(_key), "needs --tls-cert");
        var tokens =
            settings.Text(_tokens) is { } path ? SourceFile.Read(path, [])
            : environment(TokensVariable) is { Length: > 0 } lines
                ? new SourceFile(TokensVariable, lines.Replace(';', '\n'))
            : null;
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
            MessageBytes = (int?)settings.Number(_message, 1, 2000) << 20 ?? Default.MessageBytes,
            Missions = (int?)settings.Number(_missions, 1, 1e9) ?? Default.Missions,
            TotalSize = (long?)settings.Number(_size, 1, 1e15) ?? Default.TotalSize,
            Streams = (int?)settings.Number(_streams, 1, 1e9) ?? Default.Streams,
            ReportsPerSecond = (int?)settings.Number(_rate, 1, 1e9) ?? Default.ReportsPerSecond,
            PlanningSeconds = settings.Number(_planning, 1, 1e9) ?? Default.PlanningSeconds,
            JournalBytes = (long?)(settings.Number(_journal, 0.1, 1e9) * (1 << 20)),
        };

    private Option Add(string name, string value, string description)
    {
        _all.Add(new Option<string>(name) { HelpName = value, Description = description });
        return _all[^1];
    }
}
