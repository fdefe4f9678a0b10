using Aftershock.Host.Common;
using Aftershock.Models.Geography;
using Microsoft.AspNetCore.StaticFiles;

namespace Aftershock.Host.Api;

/// <summary>Serves the embedded page.</summary>
internal static class DashboardRoutes
{
    private const double CoastMarginKm = 800;

    public static void MapDashboard(this IEndpointRouteBuilder app, IEnumerable<Region> regions)
    {
        var types = new FileExtensionContentTypeProvider();
        foreach (var resource in EmbeddedResources.Under("dashboard").Where(name => Path.GetExtension(name) is not (".tsv" or ".bin" or ".ttf")))
        {
            var file = Path.GetFileName(resource);
            var type = types.TryGetContentType(file, out var known) ? known : null;
            app.MapGet(file == "index.html" ? "/" : $"/{file}", () => Results.Stream(EmbeddedResources.Open(resource)!, type))
                .Fixed()
                .ExcludeFromDescription();
        }

        var box = GeoBox.Around(regions.Select(region => region.Bounds)).Expand(CoastMarginKm);
        app.MapGet("/coast.json", () => new { bounds = new[] { box.West, box.South, box.East, box.North }, rings = Coastline.In(box) })
            .Fixed()
            .ExcludeFromDescription();
    }
}
