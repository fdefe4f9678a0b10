using System.Security.Cryptography;
using Microsoft.Net.Http.Headers;

namespace Aftershock.Host.Api;

/// <summary>Gives every reply but the stream an ETag from its content, and answers 304 to whoever has that.</summary>
internal sealed class ETagMiddleware(RequestDelegate next)
{
    public async Task InvokeAsync(HttpContext http)
    {
        var isEndless = http.GetEndpoint()?.Metadata.GetMetadata<StreamRoutes.EndlessResponse>() is not null;
        if (!HttpMethods.IsGet(http.Request.Method) || isEndless)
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
}
