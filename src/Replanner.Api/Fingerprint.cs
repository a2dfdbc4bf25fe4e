using System.IO.Hashing;
using System.Text;
using Google.Protobuf;

namespace Replanner.Api;

/// <summary>
/// Tells a retried request from a new one, without keeping the request. Nothing secret rests on the hash, so it is one
/// that need not load OpenSSL.
/// </summary>
internal static class Fingerprint
{
    private const int MissionIdDigits = 12;

    public static string Of(IMessage request) => Of(request.ToByteArray());

    /// <summary>For a mission that has no id: the same for the same request, and otherwise at random.</summary>
    public static string MissionIdFor(string requestId)
    {
        var digits = requestId.Length > 0 ? Of(Encoding.UTF8.GetBytes(requestId)) : $"{Guid.NewGuid():N}";
        return "m-" + digits[..MissionIdDigits];
    }

    private static string Of(byte[] bytes) => Convert.ToHexStringLower(XxHash128.Hash(bytes));
}
