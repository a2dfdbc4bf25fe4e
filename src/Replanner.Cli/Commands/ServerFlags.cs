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
        var token = ReadToken(parsed);
        var authorities = parsed.GetValue(_authority) is { } authority
            ? Certificates.All(authority, _authority.Name)
            : null;
        var certificate = parsed.GetValue(_certificate) is { } path
            ? Certificates.WithKey(path, parsed.GetValue(_key), _certificate.Name)
            : null;
        var credentials = new ClientCredentials(token, authorities, certificate, parsed.GetValue(_insecure));
        return DaemonAddress.Connect(
            Given(parsed) ?? Variable("REPLANNER_SERVER") ?? DaemonAddress.Default,
            credentials
        );
    }

    /// <summary>Null if the environment variable is empty or not set.</summary>
    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string CheckToken(string token, string source) =>
        Tokens.IsSendable(token)
            ? token
            : throw new InvalidInputException(source, "must hold one token, and nothing else");

    private string? ReadToken(ParseResult parsed)
    {
        if (parsed.GetValue(_tokenFile) is { } path)
            return CheckToken(SourceFile.Read(path, notes: []).Text.Trim(), path);
        var token = Variable(TokenVariable)?.Trim();
        return string.IsNullOrEmpty(token) ? null : CheckToken(token, TokenVariable);
    }
}
