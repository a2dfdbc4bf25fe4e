using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Replanner.Planning;

namespace Replanner.Api;

/// <summary>Reads PEM files, for the daemon and its clients alike.</summary>
internal static class Certificates
{
    public static X509Certificate2 WithKey(string path, string? keyPath, string field) =>
        Read(field, () => X509Certificate2.CreateFromPemFile(path, keyPath));

    public static X509Certificate2Collection All(string path, string field)
    {
        var certificates = Read(field, () => Import(path));
        if (certificates.Count == 0)
            throw new InvalidInputException(field, $"{path} holds no PEM certificate");
        return certificates;
    }

    /// <summary>Trusts these authorities alone, and fetches nothing: a field network has no way out.</summary>
    public static X509ChainPolicy Trusting(X509Certificate2Collection authorities)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    private static X509Certificate2Collection Import(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates;
    }

    private static T Read<T>(string field, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
            when (fault is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(field, fault.Message);
        }
    }
}
