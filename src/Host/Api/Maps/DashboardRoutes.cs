using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Models.Geography;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

/// <summary>Serves the embedded page.</summary>
internal sealed class DashboardRoutes(IOptions<MonitorSettings> options) : IRoutes
{
    private const double CoastMarginKm = 800;

    public void Map(IEndpointRouteBuilder routes)
    {
        var types = new FileExtensionContentTypeProvider();
        var resources = EmbeddedResources.ListFolder("dashboard")
            .Where(name => Path.GetExtension(name) is not (".tsv" or ".bin" or ".ttf"));
        foreach (var resource in resources)
        {
            var file = Path.GetFileName(resource);
            var type = types.TryGetContentType(file, out var known) ? known : null;
            routes.MapGet(file == "index.html" ? "/" : $"/{file}", () => Results.Stream(EmbeddedResources.Open(resource)!, type))
                .CacheOutput(OutputCacheSetup.Constant)
                .ExcludeFromDescription();
        }

        var box = GeoBox.Around(options.Value.Regions.Select(region => region.Bounds)).Expand(CoastMarginKm);
        double[] bounds = [box.West, box.South, box.East, box.North];
        routes.MapGet("/coast.json", () => new { bounds, rings = Coastline.Within(box) })
            .CacheOutput(OutputCacheSetup.Constant)
            .ExcludeFromDescription();
    }
}
