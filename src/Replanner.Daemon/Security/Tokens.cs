using System.Security.Cryptography;
using System.Text;
using Replanner.Planning;

namespace Replanner.Daemon.Security;

/// <summary>
/// The bearer tokens that the daemon accepts. Only their hashes are kept, so a look-up's time tells nothing of a token.
/// </summary>
internal sealed class Tokens
{
    private const int ShortestToken = 16;

    private readonly Dictionary<string, Caller> _callers = [];

    /// <summary>
    /// Reads lines of ROLE TOKEN, with MISSION/VEHICLE after a vehicle's. No fault quotes the line: any word may be a
    /// secret.
    /// </summary>
    public static Tokens Parse(IEnumerable<(string Where, string Text)> lines, string source)
    {
        var tokens = new Tokens();
        foreach (var (where, text) in lines.Where(line => !line.Text.StartsWith('#')))
        {
            var (token, caller) = ParseLine(where, text);
            if (!tokens._callers.TryAdd(Hash(token), caller))
                throw new InvalidInputException(where, "this token is on an earlier line too");
        }
        return tokens._callers.Count > 0 ? tokens : throw new InvalidInputException(source, "holds no token");
    }

    public static bool IsSendable(string token) => token.Length > 0 && token.All(letter => letter is > ' ' and <= '~');

    public Caller? Find(string token) => _callers.GetValueOrDefault(Hash(token));

    private static (string Token, Caller Caller) ParseLine(string where, string text)
    {
        const StringSplitOptions Trimmed = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        var words = text.Split(separator: (char[]?)null, count: 3, Trimmed);
        var name = words.ElementAtOrDefault(2);
        var caller = words.Length < 2 ? null : Caller.Parse(words[0], name);
        if (caller is null || (caller.Role != Role.Vehicle && name is not null))
        {
            throw new InvalidInputException(
                where,
                "must be \"operator TOKEN\", \"read-only TOKEN\" or \"vehicle TOKEN MISSION/VEHICLE\""
            );
        }

        var token = words[1];
        if (token.Length < ShortestToken || !IsSendable(token))
        {
            throw new InvalidInputException(
                where,
                $"a token needs at least {ShortestToken} characters, all printable ASCII; try `openssl rand -hex 24`"
            );
        }

        return (token, caller);
    }

    private static string Hash(string token) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
