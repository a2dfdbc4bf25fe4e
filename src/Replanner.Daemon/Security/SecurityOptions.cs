using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Daemon.Security;

/// <summary>
/// How the daemon proves who it is, and knows its callers. With neither tokens nor client authorities, everyone is an
/// operator.
/// </summary>
internal sealed record SecurityOptions
{
    public X509Certificate2? Certificate { get; init; }

    /// <summary>The certificates between the daemon's own and its root.</summary>
    public X509Certificate2Collection? Chain { get; init; }

    public X509Certificate2Collection? ClientAuthorities { get; init; }

    public Tokens? Tokens { get; init; }

    /// <summary>Whether to serve a network without TLS or without knowing the callers.</summary>
    public bool Insecure { get; init; }

    public bool KnowsCallers => Tokens is not null || ClientAuthorities is not null;

    /// <summary>Whether serving there would reach a network without TLS or without knowing the callers.</summary>
    public bool Exposes(EndPoint? endpoint)
    {
        var isOnNetwork = endpoint is IPEndPoint address && !IPAddress.IsLoopback(address.Address);
        var isProtected = Certificate is not null && KnowsCallers;
        return isOnNetwork && !isProtected;
    }

    public void Check(EndPoint? endpoint, string field)
    {
        if (ClientAuthorities is not null && Certificate is null)
            throw new InvalidInputException("--client-ca", "needs --tls-cert");
        if (Exposes(endpoint) && !Insecure)
        {
            throw new InvalidInputException(
                field,
                $"{endpoint} is not loopback, so it needs --tls-cert with --tokens or --client-ca; or else --insecure"
            );
        }
    }

    public void ApplyTo(ListenOptions listener)
    {
        if (Certificate is null)
            return;
        var https = new HttpsConnectionAdapterOptions
        {
            ServerCertificate = Certificate,
            ServerCertificateChain = Chain,
            CheckCertificateRevocation = false,
        };
        if (ClientAuthorities is { } authorities)
        {
            https.ClientCertificateMode = ClientCertificateMode.AllowCertificate;
            https.OnAuthenticate = (_, tls) => tls.CertificateChainPolicy = Certificates.Trusting(authorities);
        }
        listener.UseHttps(https);
    }
}
