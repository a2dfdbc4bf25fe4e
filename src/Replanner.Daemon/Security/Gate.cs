using System.Globalization;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace Replanner.Daemon.Security;

/// <summary>Finds out who is calling, and turns strangers away before a byte of their request is read.</summary>
internal sealed class Gate(SecurityOptions security)
{
    public const string NeedsCredentials = "the daemon needs a valid token or client certificate";

    private const string Bearer = "Bearer ";

    public Task AdmitAsync(HttpContext http, RequestDelegate next)
    {
        // Supervisors and proxies must be able to ask for the health, which says nothing else.
        var path = http.Request.Path.Value ?? "";
        if (path.StartsWith("/grpc.health.v1.Health/", StringComparison.Ordinal))
            return next(http);

        // Connections to the daemon's own socket come with their caller set.
        var caller = http.Features.Get<Caller>() ?? Identify(http);
        if (caller is null)
            return Refuse(http, StatusCode.Unauthenticated, NeedsCredentials);
        if (!caller.MayUse(path))
        {
            var role = caller.Role == Role.Vehicle ? "vehicle" : "read-only";
            return Refuse(http, StatusCode.PermissionDenied, $"the {role} role may not make this call");
        }

        http.Features.Set(caller);
        return next(http);
    }

    public Caller? Identify(HttpContext http)
    {
        if (!security.KnowsCallers)
            return Caller.Operator;
        if (
            http.Request.Headers.Authorization is [{ } header]
            && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
        )
        {
            return security.Tokens?.Find(header[Bearer.Length..].Trim());
        }

        return http.Connection.ClientCertificate is { } certificate ? Caller.Of(certificate) : null;
    }

    /// <summary>The message must be ASCII.</summary>
    public static Task Refuse(HttpContext http, StatusCode code, string message)
    {
        if (http.Request.ContentType?.StartsWith("application/grpc", StringComparison.Ordinal) == true)
        {
            http.Response.ContentType = "application/grpc";
            http.Response.Headers.GrpcStatus = ((int)code).ToString(CultureInfo.InvariantCulture);
            http.Response.Headers.GrpcMessage = message;
            return Task.CompletedTask;
        }
        http.Response.StatusCode =
            code == StatusCode.Unauthenticated ? StatusCodes.Status401Unauthorized : StatusCodes.Status403Forbidden;
        return http.Response.WriteAsync(message + "\n");
    }
}
