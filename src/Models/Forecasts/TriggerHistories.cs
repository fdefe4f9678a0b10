using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using Aftershock.Models.Numerics;
using Aftershock.Models.Operational;
using Aftershock.Models.Triggers;

namespace Aftershock.Models.Forecasts;

internal static class TriggerHistories
{
    /// <summary>Of those of the events that trigger in a region.</summary>
    public static ITriggerHistory HistoryOf(this RegionModel model, Region region, IEnumerable<Earthquake> events, DeterministicParallel workers)
    {
        var bounds = RegionForecaster.TriggerBounds(region.Bounds);
        var range = model.TriggerRange;
        var near = events.Where(quake => range.Includes(quake) && bounds.Contains(quake.Epicentre)).Order(Earthquake.ByTime).ToArray();
        return model.Operational is null
            ? new ClassicHistory(Array.ConvertAll(near, quake => Trigger.Classic(quake, model.Parameters, model.Range)))
            : new OperationalHistory(model, near, workers);
    }
}
