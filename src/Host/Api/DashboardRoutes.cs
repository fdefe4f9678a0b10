using System.Security.Cryptography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace Aftershock.Host.Api;

/// <summary>Serves the embedded page. Its policy lets it load nothing from elsewhere, and run no script but its own.</summary>
internal static class DashboardRoutes
{
    private const string Policy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'";

    public static void MapDashboard(this IEndpointRouteBuilder app)
    {
        var types = new FileExtensionContentTypeProvider();
        foreach (var resource in Resources.Under("dashboard").Where(name => Path.GetExtension(name) is not (".tsv" or ".bin" or ".ttf")))
        {
            var file = Path.GetFileName(resource);
            var type = types.TryGetContentType(file, out var known) ? known : null;
            var tag = new Lazy<EntityTagHeaderValue>(() => Tag(resource));
            app.MapGet(file == "index.html" ? "/" : $"/{file}", (HttpResponse response) =>
            {
                response.Headers.CacheControl = "no-cache";
                response.Headers.ContentSecurityPolicy = Policy;
                return Results.Stream(Resources.Open(resource)!, type, entityTag: tag.Value);
            }).ExcludeFromDescription();
        }
    }

    private static EntityTagHeaderValue Tag(string resource)
    {
        using var content = Resources.Open(resource)!;
        return new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(content))[..16]}\"", isWeak: true);
    }
}
