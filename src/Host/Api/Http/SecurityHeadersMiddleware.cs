using Aftershock.Host.Settings;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

internal sealed class SecurityHeadersMiddleware(RequestDelegate next, IOptions<ApiOptions> options)
{
    private readonly string _contentSecurityPolicy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; "
        + $"frame-ancestors {string.Join(' ', options.Value.CorsOrigins.Prepend("'self'"))}";

    public Task InvokeAsync(HttpContext http)
    {
        // They are set as the reply starts, since an error clears the headers.
        http.Response.OnStarting(() =>
        {
            var headers = http.Response.Headers;
            headers.XContentTypeOptions = "nosniff";
            headers["Referrer-Policy"] = "no-referrer";
            headers.ContentSecurityPolicy = _contentSecurityPolicy;
            if (http.Request.IsHttps && !OriginCheckMiddleware.IsLocalhost(http.Request.Host.Host))
            {
                headers.StrictTransportSecurity = "max-age=31536000";
            }

            return Task.CompletedTask;
        });
        return next(http);
    }
}
