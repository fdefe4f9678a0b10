using Aftershock.Host.Common;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Refitting;

/// <summary>The models shipped for the default regions, which the starting-models command regenerates.</summary>
internal static class StartingModels
{
    /// <summary>The shipped model if the region and the range are the default ones, and a generic model otherwise.</summary>
    public static RegionModel GetModel(Region region, ModelledRange range, ModelKind kind)
    {
        var known = Regions.Indonesia.FirstOrDefault(x => x.Bounds == region.Bounds && region.Rings is [{ Count: 4 }]);
        var shipped = EmbeddedResources.ReadText($"starting-models/{known?.Name}.json") is { } json ? ModelDocument.Read(json) : null;
        if (shipped?.Range == range)
        {
            return shipped;
        }

        return kind == ModelKind.Operational ? WorldwideModel.Create(range) : RegionModel.Generic(range);
    }
}
