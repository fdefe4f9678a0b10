using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Aftershock.Host.Hosting;
using Microsoft.AspNetCore.OutputCaching;
using Microsoft.Net.Http.Headers;

namespace Aftershock.Host.Api;

/// <summary>Saves viewers what they already have, and the monitor what it has just written for another viewer.</summary>
internal static class Caching
{
    private const string SharedPolicy = "shared";
    private const string FixedPolicy = "fixed";

    /// <summary>For a reply that rests on the catalogue and the forecasts alone.</summary>
    public static RouteHandlerBuilder Shared(this RouteHandlerBuilder route) => route.CacheOutput(SharedPolicy);

    /// <summary>For one that never changes while the program runs.</summary>
    public static RouteHandlerBuilder Fixed(this RouteHandlerBuilder route) => route.CacheOutput(FixedPolicy);

    public static void Configure(OutputCacheOptions options, IMonitor monitor)
    {
        options.SizeLimit = 16 << 20;
        options.AddPolicy(FixedPolicy, policy => ByRequest(policy).Expire(TimeSpan.FromDays(1)));
        options.AddPolicy(SharedPolicy, policy => ByRequest(policy)
            .Expire(TimeSpan.FromSeconds(5))
            .VaryByValue(http => new("state", State(monitor, http.GetRouteValue("name") as string))));

        static OutputCachePolicyBuilder ByRequest(OutputCachePolicyBuilder policy) =>
            policy.SetVaryByQuery("*").SetVaryByHeader(HeaderNames.AcceptEncoding, HeaderNames.Origin);
    }

    /// <summary>Gives every reply but the stream an ETag from its content, and answers 304 to whoever has that.</summary>
    public static async Task TagAsync(HttpContext http, RequestDelegate next)
    {
        if (!HttpMethods.IsGet(http.Request.Method) || http.GetEndpoint()?.Metadata.GetMetadata<StreamRoutes.Endless>() is not null)
        {
            await next(http);
            return;
        }

        var response = http.Response;
        var body = http.Response.Body;
        using var content = new MemoryStream();
        response.Body = content;
        try
        {
            await next(http);
            await response.BodyWriter.FlushAsync();
        }
        finally
        {
            response.Body = body;
        }

        var bytes = content.GetBuffer().AsMemory(0, (int)content.Length);
        if (response.StatusCode == StatusCodes.Status200OK)
        {
            var tag = new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes.Span))[..20]}\"", isWeak: true);
            response.Headers.ETag = tag.ToString();
            response.Headers.CacheControl = "no-cache";
            if (http.Request.GetTypedHeaders().IfNoneMatch.Any(held => held.Compare(tag, useStrongComparison: false)))
            {
                response.StatusCode = StatusCodes.Status304NotModified;
                response.ContentLength = null;
                response.ContentType = null;
                return;
            }
        }

        // An empty error is left unstarted, so that it can still be given its problem details.
        if (!bytes.IsEmpty)
        {
            await body.WriteAsync(bytes, http.RequestAborted);
        }
    }

    /// <summary>An earthquake in one region leaves the others' maps as they are.</summary>
    private static string State(IMonitor monitor, string? region)
    {
        var outlook = monitor.Pipeline.Latest;
        var shaking = RuntimeHelpers.GetHashCode(monitor.Shaking?.Latest);
        return outlook.Named(region ?? "") is { } forecast
            ? $"{RuntimeHelpers.GetHashCode(forecast)} {shaking} {monitor.Clusters.State(forecast.Grid.Region).Model?.Version}"
            : $"{RuntimeHelpers.GetHashCode(outlook)} {shaking} {monitor.Pipeline.Events.Revision}";
    }
}
