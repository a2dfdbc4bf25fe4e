using System.Net;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Security;
using Replanner.Daemon.Services;

namespace Replanner.Daemon.Console;

/// <summary>
/// The console's port: its embedded files for anyone, and its calls for those whom the daemon knows. Any page that the
/// operator's browser has open can send requests here, so those that name another host, or come from another origin,
/// are refused first.
/// </summary>
internal sealed class ConsoleSite(ConsoleCalls calls, HostServices services)
{
    private const string CallPrefix = "/api/";

    private readonly ConsoleOptions _options = services.Options.Console!;
    private readonly Gate _gate = new(services.Options.Security);

    public async Task ServeAsync(HttpContext http)
    {
        SetSecurityHeaders(http.Response.Headers);
        try
        {
            await FaultInterceptor.Translate(() => AnswerAsync(http, http.Request.Path.Value ?? ""), services.Stopping);
        }
        catch (RpcException refusal) when (!http.Response.HasStarted)
        {
            http.Response.StatusCode = StatusOf(refusal.StatusCode);
            Refusal.CopyTrailers(refusal, http.Response);
            http.Response.ContentType = "text/plain; charset=utf-8";
            await http.Response.WriteAsync(refusal.Status.Detail, CancellationToken.None);
        }
        catch (RpcException)
        {
            // The page would take a stream that ends cleanly to mean that the mission is over.
            http.Abort();
        }
    }

    private void SetSecurityHeaders(IHeaderDictionary headers)
    {
        var tiles = _options.Tiles is null ? "" : " " + new Uri(_options.Tiles).GetLeftPart(UriPartial.Authority);
        headers.ContentSecurityPolicy =
            $"default-src 'self'; img-src 'self'{tiles}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "strict-origin";
    }

    private Task AnswerAsync(HttpContext http, string path)
    {
        var request = http.Request;
        if (!IsOurs(request.Host.Host, http.Connection.LocalIpAddress!))
        {
            throw Refusal.Of(
                StatusCode.PermissionDenied,
                "the console is not known by this name; add it with --console-host"
            );
        }

        if (IsFromAnotherOrigin(request))
            throw Refusal.Of(StatusCode.PermissionDenied, "the console takes no requests from other origins");

        if (!path.StartsWith(CallPrefix, StringComparison.Ordinal))
            return SendFileAsync(http, path == "/" ? "/index.html" : path);

        // No form and no plain link can send this, so a browser that leaves out the origin is stopped too.
        if (!HttpMethods.IsPost(request.Method) || !request.HasJsonContentType())
            throw Refusal.Of(StatusCode.PermissionDenied, "a call is a POST of JSON");
        var caller = _gate.Identify(http) ?? throw Refusal.Of(StatusCode.Unauthenticated, Gate.NeedsCredentials);
        return calls.RunAsync(path[CallPrefix.Length..], caller, http);
    }

    private bool IsOurs(string host, IPAddress local)
    {
        if (_options.HostNames.Contains(host, StringComparer.OrdinalIgnoreCase))
            return true;
        if (IPAddress.TryParse(host, out var address))
            return address.MapToIPv6().Equals(local.MapToIPv6());
        return host == "localhost" && IPAddress.IsLoopback(local);
    }

    private static bool IsFromAnotherOrigin(HttpRequest request)
    {
        var origin = request.Headers.Origin;
        var ownOrigin = $"{request.Scheme}://{request.Host}";
        return origin.Count > 0 && !string.Equals(origin, ownOrigin, StringComparison.OrdinalIgnoreCase);
    }

    private static async Task SendFileAsync(HttpContext http, string path)
    {
        await using var file = typeof(ConsoleSite).Assembly.GetManifestResourceStream("console" + path)
            ?? throw Refusal.Of(StatusCode.NotFound, "there is no such page");
        var mediaType = Path.GetExtension(path) switch
        {
            ".html" => "text/html",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/javascript",
        };
        http.Response.ContentType = mediaType + "; charset=utf-8";
        await file.CopyToAsync(http.Response.Body, http.RequestAborted);
    }

    private static int StatusOf(StatusCode code) =>
        code switch
        {
            StatusCode.InvalidArgument => StatusCodes.Status400BadRequest,
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
            StatusCode.NotFound => StatusCodes.Status404NotFound,
            StatusCode.AlreadyExists or StatusCode.Aborted or StatusCode.FailedPrecondition =>
                StatusCodes.Status409Conflict,
            StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
            _ => StatusCodes.Status503ServiceUnavailable,
        };
}
