using System.Net;
using Aftershock.Host.Alerts;
using Aftershock.Host.Settings;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>Refuses what another site's page could make a browser send: DNS rebinding, and cross-site requests that change state.</summary>
internal sealed class OriginCheckMiddleware(RequestDelegate next, AlertService alerts, IOptions<ApiOptions> options)
{
    public Task InvokeAsync(HttpContext http) =>
        FindRejectionReason(http.Request) is { } reason ? Results.Problem(reason, statusCode: 403).ExecuteAsync(http) : next(http);

    public static bool IsLocalhost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase);

    private string? FindRejectionReason(HttpRequest request)
    {
        // A site can point its own name at this machine, and its pages then pass for the monitor's. Only the name gives that away.
        var settings = options.Value;
        var host = request.Host.Host;
        var publicUrl = alerts.Policy.Settings.PublicUrl;
        var isKnown = host.Length == 0 || IsLocalhost(host) || IPAddress.TryParse(host, out _)
            || settings.Hosts.Append(publicUrl?.IdnHost).Contains(host, StringComparer.OrdinalIgnoreCase);
        if (settings.IsOnLoopback && !isKnown)
        {
            return "a monitor on loopback does not answer to this name; behind a proxy, add it to api.hosts";
        }

        var isChange = request.Method is not ("GET" or "HEAD" or "OPTIONS");
        return isChange && request.Headers.Origin is [{ } origin] && !IsOwn(origin) && !settings.CorsOrigins.Contains(origin)
            ? "a page from another origin may change nothing here, unless api.corsOrigins names it"
            : null;

        bool IsOwn(string origin) => Uri.TryCreate(origin, UriKind.Absolute, out var url)
            && (string.Equals(url.Authority, request.Host.Value, StringComparison.OrdinalIgnoreCase)
                || url.Authority == publicUrl?.Authority);
    }
}
