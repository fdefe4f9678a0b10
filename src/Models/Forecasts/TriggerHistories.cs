using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

internal static class TriggerHistories
{
    /// <summary>Returns the history of those events that trigger in a region.</summary>
    public static ITriggerHistory CreateHistory(
        this RegionModel model, Region region, IEnumerable<Earthquake> events, DeterministicParallel workers)
    {
        var bounds = TriggerRegion.Bounds(region.Bounds);
        var range = model.TriggerRange;
        var near = events.Where(quake => range.Includes(quake) && bounds.Contains(quake.Epicentre)).Order(Earthquake.ByTime).ToArray();
        return model.Operational is null
            ? new ClassicHistory(Array.ConvertAll(near, quake => Trigger.Classic(quake, model.Parameters, model.Range)))
            : new OperationalHistory(model, near, workers);
    }
}
