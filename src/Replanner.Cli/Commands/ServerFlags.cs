using System.CommandLine;
using Grpc.Net.Client;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Daemon.Security;
using Replanner.Formats;
using Replanner.Planning;

namespace Replanner.Cli.Commands;

/// <summary>The flags that say how to reach a daemon.</summary>
internal sealed class ServerFlags
{
    private const string TokenVariable = "REPLANNER_TOKEN";

    private readonly Option<string> _server = new("--server") { HelpName = "URL" };
    private readonly Option<string> _tokenFile = new("--token-file")
    {
        HelpName = "FILE",
        Description = $"Holds your token; or put the token in {TokenVariable}",
    };
    private readonly Option<string> _authority = new("--ca")
    {
        HelpName = "FILE",
        Description = "The authority of the daemon's certificate, as PEM",
    };
    private readonly Option<string> _certificate = new("--cert")
    {
        HelpName = "FILE",
        Description = "Your client certificate, as PEM",
    };
    private readonly Option<string> _key = new("--key")
    {
        HelpName = "FILE",
        Description = "Its private key, if that is not in the same file",
    };
    private readonly Option<bool> _insecure = new("--insecure")
    {
        Description = "Send the token over a network without TLS",
    };

    public ServerFlags(Command command, string description, bool recursive = true)
    {
        _server.Description = description;
        foreach (var option in new Option[] { _server, _tokenFile, _authority, _certificate, _key, _insecure })
        {
            option.Recursive = recursive;
            command.Add(option);
        }
    }

    public string? Given(ParseResult parsed) => parsed.GetValue(_server);

    public GrpcChannel Connect(ParseResult parsed)
    {
        var (token, source) = parsed.GetValue(_tokenFile) is { } path
            ? (SourceFile.Read(path, []).Text.Trim(), path)
            : (
                Environment.GetEnvironmentVariable(TokenVariable)?.Trim() is { Length: > 0 } value ? value : null,
                TokenVariable
            );
        if (token is not null && !Tokens.IsSendable(token))
            throw new InvalidInputException(source, "must hold one token, and nothing else");
        return DaemonAddress.Connect(
            Given(parsed)
                ?? (
                    Environment.GetEnvironmentVariable("REPLANNER_SERVER") is { Length: > 0 } server
                        ? server
                        : DaemonAddress.Default
                ),
            new ClientCredentials(
                token,
                parsed.GetValue(_authority) is { } authority ? Certificates.All(authority, _authority.Name) : null,
                parsed.GetValue(_certificate) is { } certificate
                    ? Certificates.WithKey(certificate, parsed.GetValue(_key), _certificate.Name)
                    : null,
                parsed.GetValue(_insecure)
            )
        );
    }
}
