using Aftershock.Host.Common;
using Aftershock.Host.Layers;
using Aftershock.Host.Refitting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Api;

internal sealed record LayerList(IReadOnlyList<LayerStatus> Layers);

internal sealed record HotspotFeature(string Type, PointGeometry Geometry, HotspotDocument Properties);

internal sealed record HotspotCollection(string Type, string Attribution, IReadOnlyList<HotspotFeature> Features);

/// <summary>The geological layers, and the cluster models that rest on them.</summary>
internal sealed class LayerRoutes(
    LayerService layerService,
    ClusterModelRefitter clusterModels,
    IOptions<MonitorSettings> options) : IRoutes
{
    public void Map(IEndpointRouteBuilder routes)
    {
        var regions = options.Value.Regions;
        routes.MapGet("/layers", () => new LayerList(layerService.Status)).WithSummary("The layers, with their credits or what is missing");
        routes.MapGet("/layers/{name}", (string name, string? bbox) => layerService.Current.ByName.TryGetValue(name, out var layer)
                ? Results.Bytes(
                    LayerConversions.ToGeoJson(layer with { Shapes = layer.Shapes.Near(Box(bbox, regions)) }), EventRoutes.GeoJson)
                : Results.Problem("there is no such layer of shapes; /api/v1/layers lists what there is", statusCode: 404))
            .CacheOutput(OutputCacheSetup.UntilForecastChanges)
            .Produces<object>(contentType: EventRoutes.GeoJson)
            .ProducesProblem(404)
            .WithSummary("A layer's points, lines and outlines in and near the regions, or in bbox=W,S,E,N, as GeoJSON");
        routes.MapGet("/regions/{name}/cluster", (string name) => Cluster(name))
            .Produces<ClusterModelDocument>()
            .ProducesProblem(404)
            .WithSummary("The region's cluster model, with its long-term hotspots and its map");
        routes.MapGet("/hotspots", () => Results.Json(Hotspots(), contentType: EventRoutes.GeoJson))
            .Produces<HotspotCollection>(contentType: EventRoutes.GeoJson)
            .WithSummary("The long-term hotspots of all regions, as GeoJSON");
    }

    private static GeoBox Box(string? text, IReadOnlyList<Region> regions) => text?.Split(',') switch
    {
        null => GeoBox.Around(regions.Select(region => region.Bounds)).Expand(300),
        { Length: 4 } edges when Array.ConvertAll(edges, edge => BoundedNumber.Parse(edge, -360, 360)) is var x =>
            Region.FromBox("bbox", x[0], x[1], x[2], x[3]).Bounds,
        _ => throw new InvalidInputException("bbox is west,south,east,north"),
    };

    private IResult Cluster(string name)
    {
        var region = options.Value.Regions.FirstOrDefault(x => x.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        var state = region is null ? new ClusterModelState(null, "there is no such region") : clusterModels.GetState(region);
        return state.Model is null ? Results.Problem($"there is no cluster model: {state.Note}", statusCode: 404) : Results.Ok(state.Model);
    }

    private HotspotCollection Hotspots()
    {
        var models = options.Value.Regions
            .Select(region => clusterModels.GetState(region).Model)
            .OfType<ClusterModelDocument>()
            .ToList();
        var features = models.SelectMany(model => model.Hotspots)
            .Select(x => new HotspotFeature("Feature", PointGeometry.At(new GeoPoint(x.Latitude, x.Longitude)), x));
        return new HotspotCollection(
            "FeatureCollection", string.Join(". ", models.SelectMany(model => model.Credits).Distinct()), [.. features]);
    }
}
