using System.Net;
using System.Threading.RateLimiting;
using Aftershock.Host.Hosting;
using Microsoft.AspNetCore.RateLimiting;

namespace Aftershock.Host.Api;

/// <summary>What every request passes first.</summary>
internal sealed class Guards(IMonitor monitor)
{
    private string FrameAncestors => field ??= string.Join(' ', monitor.Pipeline.Settings.CorsOrigins.Prepend("'self'"));

    /// <summary>Loopback has no limit, since behind a proxy all viewers come from there.</summary>
    public void Limit(RateLimiterOptions options)
    {
        var perSecond = monitor.Pipeline.Settings.RequestsPerSecond;
        options.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        options.OnRejected = (refused, _) =>
        {
            refused.HttpContext.Response.Headers.RetryAfter = "1";
            return ValueTask.CompletedTask;
        };
        options.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, IPAddress>(http =>
            (http.Connection.RemoteIpAddress ?? IPAddress.Loopback) is var address && IPAddress.IsLoopback(address)
                ? RateLimitPartition.GetNoLimiter(address)
                : RateLimitPartition.GetTokenBucketLimiter(address, _ => new TokenBucketRateLimiterOptions
                {
                    TokenLimit = 10 * perSecond,
                    TokensPerPeriod = perSecond,
                    ReplenishmentPeriod = TimeSpan.FromSeconds(1),
                }));
    }

    public Task CheckAsync(HttpContext http, RequestDelegate next)
    {
        // As the reply starts, since an error clears the headers.
        http.Response.OnStarting(() =>
        {
            var headers = http.Response.Headers;
            headers.XContentTypeOptions = "nosniff";
            headers["Referrer-Policy"] = "no-referrer";
            headers.ContentSecurityPolicy =
                $"default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors {FrameAncestors}";
            headers.StrictTransportSecurity = http.Request.IsHttps && !IsLocal(http.Request.Host.Host) ? "max-age=31536000" : null;
            return Task.CompletedTask;
        });
        return Objection(http.Request) is { } why ? Results.Problem(why, statusCode: 403).ExecuteAsync(http) : next(http);
    }

    private static bool IsLocal(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase);

    private string? Objection(HttpRequest request)
    {
        // A site can point its own name at this machine, and its pages then pass for the monitor's. Only the name gives that away.
        var settings = monitor.Pipeline.Settings;
        var host = request.Host.Host;
        var publicUrl = monitor.Pipeline.Alerts.Policy.Settings.PublicUrl;
        var isKnown = host.Length == 0 || IsLocal(host) || IPAddress.TryParse(host, out _)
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
